using System.Globalization;

namespace Pushbroom.Stages;

/// <summary>The Sun's spectral irradiance above the atmosphere at 1 au, linear between its rows.</summary>
public sealed class SolarSpectrum
{
    private const int StepsPerSigma = 100;
    private const int ReachSigmas = 4;

    private static readonly Lazy<SolarSpectrum> BuiltIn = new(LoadE490);

    private readonly double[] wavelengthsNm;
    private readonly double[] irradiances;

    /// <summary>From rising wavelengths and irradiances in W m⁻² µm⁻¹. Products record <paramref name="name"/>.</summary>
    public SolarSpectrum(string name, IEnumerable<double> wavelengthsNm, IEnumerable<double> irradiances)
    {
        Name = name;
        this.wavelengthsNm = [.. wavelengthsNm];
        this.irradiances = [.. irradiances];
        bool isRising = this.wavelengthsNm.Length > 1 && this.wavelengthsNm.Skip(1).Zip(this.wavelengthsNm).All(
            pair => pair.First > pair.Second);
        if (!isRising || this.irradiances.Length != this.wavelengthsNm.Length)
        {
            throw new OptionException("A solar spectrum needs two or more rising wavelengths, and an irradiance for each.");
        }
    }

    /// <summary>The ASTM E490-00a zero air mass spectrum, from 200 nm to 20 µm.</summary>
    public static SolarSpectrum E490 => BuiltIn.Value;

    /// <summary>What products call it.</summary>
    public string Name { get; }

    internal IReadOnlyList<string> Files { get; init; } = [];

    internal IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>
    /// The mean in W m⁻² µm⁻¹ under a Gaussian response; NaN unless the table reaches a full width to each side.
    /// </summary>
    public double BandIrradiance(double centreNm, double fwhmNm)
    {
        if (!(centreNm - fwhmNm >= wavelengthsNm[0] && centreNm + fwhmNm <= wavelengthsNm[^1]))
        {
            return double.NaN;
        }

        double sum = 0, total = 0;
        for (int step = -ReachSigmas * StepsPerSigma; step <= ReachSigmas * StepsPerSigma; step++)
        {
            double sigmas = (double)step / StepsPerSigma;
            double irradiance = At(centreNm + sigmas * fwhmNm / Gaussian.FwhmPerSigma);
            if (!double.IsNaN(irradiance))
            {
                double weight = Gaussian.Density(sigmas, 1);
                (sum, total) = (sum + weight * irradiance, total + weight);
            }
        }

        return sum / total;
    }

    /// <summary>NaN outside the table.</summary>
    internal double At(double wavelengthNm)
    {
        int found = Array.BinarySearch(wavelengthsNm, wavelengthNm);
        if (found >= 0)
        {
            return irradiances[found];
        }

        int above = ~found;
        if (above == 0 || above == wavelengthsNm.Length)
        {
            return double.NaN;
        }

        double fraction = (wavelengthNm - wavelengthsNm[above - 1]) / (wavelengthsNm[above] - wavelengthsNm[above - 1]);
        return double.Lerp(irradiances[above - 1], irradiances[above], fraction);
    }

    private static SolarSpectrum LoadE490()
    {
        using var reader = new StreamReader(typeof(SolarSpectrum).Assembly.GetManifestResourceStream("astm-e490.txt")!);
        (List<double> wavelengthsNm, List<double> irradiances) = ([], []);
        while (reader.ReadLine() is { } line)
        {
            if (!line.StartsWith('#') && line.Split(' ') is [var wavelengthNm, var irradiance])
            {
                wavelengthsNm.Add(double.Parse(wavelengthNm, CultureInfo.InvariantCulture));
                irradiances.Add(double.Parse(irradiance, CultureInfo.InvariantCulture));
            }
        }

        return new SolarSpectrum("ASTM E490", wavelengthsNm, irradiances);
    }
}
