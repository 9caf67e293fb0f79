using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Stages;

/// <summary>Tells water, land and cloud apart by each pixel's reflectance in blue, green, red and the near infrared.</summary>
internal sealed class SurfaceTest
{
    // Clear ground is less than half as bright in blue as in red, or little more. Cloud is white, so it lies above that line.
    private const float LeastBlueExcess = 0.05f;

    // Turbid water can be blue enough for that, but is dark in the infrared.
    private const float LeastCloudInfrared = 0.05f;

    private const float MostWaterInfraredPerGreen = 0.9f;
    private const float InfraredOfDarkWater = 0.025f;

    // The air's own light changes slowly along a line.
    private const int SamplesPerGeometry = 16;
    private const double AssumedSunZenithDeg = 45;

    /// <summary>For each colour, the wavelengths that serve, best first. The infrared keeps off the oxygen band.</summary>
    private static readonly double[][] ColoursNm = [[470, 490, 450], [560, 545], [665, 645], [780, 800, 750, 865, 840]];

    private readonly CubeInfo info;
    private readonly Illumination? light;
    private readonly int[] bands;
    private readonly float[] gains;
    private readonly float[] opticalDepths;

    private SurfaceTest(CubeInfo info, Illumination? light, int[] bands, double[] gains)
    {
        (this.info, this.light, this.bands) = (info, light, bands);
        this.gains = Array.ConvertAll(gains, gain => (float)gain);
        double Depth(Band band) => info.Quantity == Quantity.Rhorc ? 0 : StandardAir.OpticalDepth(band.WavelengthNm!.Value);
        opticalDepths = Array.ConvertAll(bands, band => (float)Depth(info.Bands[band]));
    }

    /// <exception cref="BadFileException">The cube's reflectance in the four colours cannot be known.</exception>
    public static SurfaceTest For(CubeInfo info)
    {
        const string Need = "which telling water from cloud needs";
        double? toStandardUnits = IsReflectance(info) ? 1 : RadianceUnit.InStandardUnits(info.Units ?? "");
        if (toStandardUnits is null)
        {
            string remedy = info.Quantity == Quantity.Counts
                ? $"Give {InputKeys.Calibration}."
                : $"If it holds radiance, give {Reflectance.SwitchKey} with {Reflectance.UnitsKey}.";
            throw info.Refusal($"it holds neither reflectance nor radiance in a known unit, {Need}", remedy);
        }

        int[] bands = Array.ConvertAll(ColoursNm, choicesNm =>
            choicesNm.Select(nm => BandList.TryBandAt(info, nm)).FirstOrDefault(band => band is not null)
            ?? throw info.Refusal(Invariant($"it has no band near {choicesNm[0]} nm, {Need}"), "Use a cube that has one."));
        Illumination? light = Illumination.Of(info, givenZenithDeg: null);
        if (IsReflectance(info))
        {
            return new SurfaceTest(info, light, bands, gains: [1, 1, 1, 1]);
        }

        double distanceAu = light?.DistanceAu ?? throw info.Refusal(
            $"it has no place and time to find the Sun's height from, {Need}",
            $"Give {InputKeys.Telemetry}, or {Reflectance.SwitchKey} with {Reflectance.ZenithKey}.");
        double Gain(Band band) => Math.PI * toStandardUnits.Value * distanceAu * distanceAu
            / SolarSpectrum.E490.BandIrradiance(band.WavelengthNm!.Value, band.FwhmNm ?? Hypso.BandWidthNm);
        return new SurfaceTest(info, light, bands, Array.ConvertAll(bands, band => Gain(info.Bands[band])));
    }

    /// <summary>Judges one line of a block, counted from its first.</summary>
    public Surface[] Judge(LineBlock block, int line)
    {
        var navigation = new NavigationLine(block.Samples);
        ReadOnlySpan<double> sunZenithsDeg = light is null ? [] : light.ZenithsDeg(block.FirstLine + line, navigation);
        var surfaces = new Surface[block.Samples];
        Span<float> colours = stackalloc float[bands.Length];
        float perCosine = 1, air = float.NaN;
        for (int sample = 0; sample < surfaces.Length; sample++)
        {
            if (sample % SamplesPerGeometry == 0 || float.IsNaN(air * perCosine))
            {
                double sunDeg = sunZenithsDeg.IsEmpty ? double.NaN : sunZenithsDeg[sample];
                perCosine = IsReflectance(info) ? 1 : sunDeg < 90 ? (float)(1 / double.CosPi(sunDeg / 180)) : float.NaN;
                air = AirPerDepth(sunDeg < 90 ? sunDeg : AssumedSunZenithDeg, navigation, sample);
            }

            ReadOnlySpan<float> spectrum = block.Pixel(line, sample);
            for (int colour = 0; colour < colours.Length; colour++)
            {
                colours[colour] = (spectrum[bands[colour]] - (float)info.DarkLevel) * gains[colour] * perCosine;
            }

            surfaces[sample] = Judge(colours, air);
        }

        return surfaces;
    }

    private static bool IsReflectance(CubeInfo info) => info.Quantity is Quantity.Reflectance or Quantity.Rhorc;

    private Surface Judge(ReadOnlySpan<float> colours, float air)
    {
        (float blue, float green, float red, float infrared) = (colours[0], colours[1], colours[2], colours[3]);
        if (float.IsNaN(blue + green + red + infrared))
        {
            return Surface.Unknown;
        }

        float blueExcess = blue - air * opticalDepths[0] - (red - air * opticalDepths[2]) / 2;
        if (blueExcess > LeastBlueExcess && infrared - air * opticalDepths[3] > LeastCloudInfrared)
        {
            return Surface.Cloud;
        }

        return infrared < Math.Max(MostWaterInfraredPerGreen * green, InfraredOfDarkWater) ? Surface.Water : Surface.Land;
    }

    /// <summary>Thin air's reflectance per optical depth, by single scattering. The view is down unless known.</summary>
    private float AirPerDepth(double sunZenithDeg, NavigationLine navigation, int sample)
    {
        bool hasView = info.Geolocation is { HasAngles: true } && navigation.SensorZenithDeg[sample] < 90;
        (double sunSine, double sunCosine) = double.SinCosPi(sunZenithDeg / 180);
        (double viewSine, double viewCosine) = double.SinCosPi(hasView ? navigation.SensorZenithDeg[sample] / 180 : 0);
        double apartDeg = hasView ? navigation.SensorAzimuthDeg[sample] - navigation.SolarAzimuthDeg[sample] : 0;
        double cosine = sunCosine * viewCosine + sunSine * viewSine * double.CosPi(apartDeg / 180);
        return (float)(0.75 * (1 + cosine * cosine) / (4 * sunCosine * viewCosine));
    }
}
