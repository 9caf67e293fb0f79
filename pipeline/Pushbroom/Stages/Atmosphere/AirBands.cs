using Pushbroom.Cubes;

namespace Pushbroom.Stages;

/// <summary>What the air does to each band. NaN for a band without a wavelength, or too far into the ultraviolet.</summary>
internal sealed class AirBands
{
    /// <summary>Below it lies ozone's ultraviolet absorption, for which there is no table.</summary>
    public const double ShortestNm = 350;

    public AirBands(IReadOnlyList<Band> bands, double ozoneDu)
    {
        RootDepths = new float[bands.Count];
        OzoneDepths = new float[bands.Count];
        for (int index = 0; index < bands.Count; index++)
        {
            Band band = bands[index];
            bool isCovered = band.WavelengthNm >= ShortestNm;
            RootDepths[index] = isCovered ? ScatteringTable.RootDepth(Mean(band, StandardAir.OpticalDepth)) : float.NaN;
            OzoneDepths[index] = isCovered ? (float)(ozoneDu * Mean(band, Gases.OzoneDepthPerDu)) : float.NaN;
        }
    }

    /// <summary>The molecules' optical depth over sea level, as <see cref="ScatteringTable.RootDepth"/> gives it.</summary>
    public float[] RootDepths { get; }

    /// <summary>Ozone's optical depth, straight up.</summary>
    public float[] OzoneDepths { get; }

    /// <summary>The mean of a spectrum under a band's Gaussian response, or at its centre if it has no width.</summary>
    public static double Mean(Band band, Func<double, double> atNm)
    {
        const int StepsPerSigma = 8, Reach = 3 * StepsPerSigma;
        double centreNm = band.WavelengthNm!.Value;
        double sigmaNm = Math.Min(band.FwhmNm ?? 0, centreNm / 4) / Gaussian.FwhmPerSigma;
        double sum = 0, total = 0;
        for (int step = -Reach; step <= Reach; step++)
        {
            double sigmas = (double)step / StepsPerSigma;
            double weight = Gaussian.Density(sigmas, 1);
            sum += weight * atNm(centreNm + sigmas * sigmaNm);
            total += weight;
        }

        return sum / total;
    }
}
