using System.Numerics.Tensors;
using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Kernels;

namespace Pushbroom.Stages;

/// <summary>Top-of-atmosphere reflectance = π × radiance × d² / (solar irradiance × cos solar zenith), with d in au.</summary>
public sealed record Reflectance : IStage
{
    internal static readonly OptionKey SwitchKey = new(
        "reflectance", nameof(Reflectance), placeholder: null, "Turn radiance into top-of-atmosphere reflectance.");

    private static readonly OptionKey SpectrumKey = new(
        "solar_spectrum", "Reflectance.Spectrum", "FILE", "A table of wavelength and solar irradiance. Default: ASTM E490.");

    internal static readonly OptionKey ZenithKey = new(
        "solar_zenith", "Reflectance.SolarZenithDeg", "DEG",
        "One solar zenith angle, for a cube with no geometry. Default: each pixel's own.")
    {
        Range = (0, 89.9),
    };

    internal static readonly OptionKey UnitsKey = new(
        "radiance_units", "Reflectance.RadianceUnits", "UNIT", "The unit of a cube that states none, such as uW/cm2/nm/sr.");

    /// <summary>The Sun's spectrum. Without it, ASTM E490.</summary>
    public SolarSpectrum? Spectrum { get; init; }

    /// <summary>One solar zenith angle for all pixels, in place of each pixel's own: for a cube with no geometry.</summary>
    public double? SolarZenithDeg { get; init; }

    /// <summary>The unit of a cube that does not state its own, such as <c>uW/cm2/nm/sr</c>.</summary>
    public string? RadianceUnits { get; init; }

    /// <summary>Whether a cube without wavelengths, geometry or daylight stays radiance, with a warning, or is refused.</summary>
    public bool IsOptional { get; init; }

    /// <inheritdoc/>
    public string Description => $"reflectance with {Sunlight.Name}"
        + (SolarZenithDeg is { } zenithDeg ? Invariant($" at a solar zenith of {zenithDeg} deg") : "")
        + (RadianceUnits is null ? "" : $" from {RadianceUnits}");

    private SolarSpectrum Sunlight => Spectrum ?? SolarSpectrum.E490;

    /// <inheritdoc/>
    public Cube Apply(Cube input)
    {
        Validate();
        CubeInfo info = input.Info;
        if (info.Quantity is Quantity.Reflectance or Quantity.Rhorc)
        {
            return input.With(
                info.WithWarning("already-reflectance", "The cube already holds reflectance, and is left as it is."));
        }

        var warnings = new List<Warning>(Sunlight.Warnings);
        double toStandardUnits = UnitFactor(info, warnings);
        Illumination? light = Illumination.Of(info, SolarZenithDeg);
        double[] irradiances = BandIrradiances(info, warnings);
        if (Obstacle(info, light, irradiances) is (string cause, string remedy))
        {
            return IsOptional
                ? input.With(info.WithWarning("no-reflectance", $"No reflectance: {cause}. {remedy}"))
                : throw info.Refusal(cause, remedy);
        }

        double scale = Math.PI * toStandardUnits * light!.DistanceAu * light.DistanceAu;
        float[] gains = Array.ConvertAll(irradiances, irradiance => irradiance > 0 ? (float)(scale / irradiance) : float.NaN);
        CubeInfo result = info with
        {
            Quantity = Quantity.Reflectance,
            Units = "1",
            DarkLevel = 0,
            SaturationLevel = null,
            Bands = [.. info.Bands.Select((band, index) => band with { IsBad = band.IsBad || float.IsNaN(gains[index]) })],
            TypedWarnings = [.. info.TypedWarnings, .. warnings, .. light.Warnings()],
            InputFiles = [.. info.InputFiles, .. Sunlight.Files],
        };
        return DerivedCube.InPlace(this, input, result, block => Convert(block, light, (float)info.DarkLevel, gains));
    }

    /// <inheritdoc/>
    public void Validate()
    {
        ZenithKey.Check(SolarZenithDeg);
        if (RadianceUnits is not null && RadianceUnit.InStandardUnits(RadianceUnits) is null)
        {
            throw UnitsKey.Refusal($"takes a unit of radiance such as W/m2/um/sr or uW/cm2/nm/sr, not '{RadianceUnits}'.");
        }
    }

    internal static StageKind Kind(Func<string, SolarSpectrum> readSpectrum) => StageKind.Of(
        SwitchKey,
        [SpectrumKey, ZenithKey, UnitsKey],
        values => new Reflectance
        {
            Spectrum = values.Location(SpectrumKey) is { } file ? readSpectrum(file) : null,
            SolarZenithDeg = values.Number(ZenithKey),
            RadianceUnits = values.Text(UnitsKey),
            IsOptional = values.IsForBatch,
        });

    private static void Convert(LineBlock block, Illumination light, float dark, float[] gains)
    {
        var navigation = new NavigationLine(block.Samples);
        for (int line = 0; line < block.Lines; line++)
        {
            ReadOnlySpan<double> zenithsDeg = light.ZenithsDeg(block.FirstLine + line, navigation, keeper: block);
            Span<PixelQuality> quality = block.LineQuality(line);
            for (int sample = 0; sample < block.Samples; sample++)
            {
                Span<float> spectrum = block.Pixel(line, sample);
                if (zenithsDeg[sample] < 90)
                {
                    Radiometric.Apply(spectrum, dark, gains);
                    TensorPrimitives.Multiply(spectrum, (float)(1 / double.CosPi(zenithsDeg[sample] / 180)), spectrum);
                }
                else
                {
                    spectrum.Fill(float.NaN);
                    quality[sample] |= PixelQuality.Invalid;
                }
            }
        }
    }

    private static (string Cause, string Remedy)? Obstacle(CubeInfo info, Illumination? light, double[] solar) => light switch
    {
        _ when info.Bands.All(band => band.WavelengthNm is null) => ("the cube has no wavelengths", "Add them to the file."),
        _ when !solar.Any(irradiance => irradiance > 0) =>
            ("the solar spectrum covers none of the cube's bands", $"Give one that does with {SpectrumKey}."),
        null => (
            $"the cube has no {(info.Geolocation is null ? "geolocation" : "time")} to find the Sun's height from",
            $"Give {InputKeys.Telemetry}, or one angle with {ZenithKey}."),
        { LeastZenithDeg: >= 90 } => ("the Sun is below the horizon throughout the capture", "Check its time, or use radiance."),
        _ => null,
    };

    private static double NearestNeighbourNm(CubeInfo info, double centreNm) => info.Bands
        .Select(band => Math.Abs((band.WavelengthNm ?? centreNm) - centreNm))
        .Where(distanceNm => distanceNm > 0)
        .DefaultIfEmpty(0)
        .Min();

    private double UnitFactor(CubeInfo info, List<Warning> warnings)
    {
        if (info.Quantity == Quantity.Counts)
        {
            throw info.Refusal("it holds counts, and reflectance is made from radiance", $"Give {InputKeys.Calibration} too.");
        }

        if (RadianceUnit.InStandardUnits(info.Units ?? "") is { } stated)
        {
            return stated;
        }

        if (RadianceUnits is null && info is { Quantity: Quantity.Radiance, Units: null or "" })
        {
            warnings.Add(
                "radiance-unit-assumed", $"The cube states no unit, so its radiance is taken to be in {CubeInfo.RadianceUnits}.");
            return 1;
        }

        return RadianceUnit.InStandardUnits(RadianceUnits ?? "") ?? throw info.Refusal(
            info.Units is null ? "it does not say what its values measure" : $"its unit '{info.Units}' is not one of radiance",
            $"If it holds radiance, name the unit with {UnitsKey}, such as uW/cm2/nm/sr.");
    }

    private double[] BandIrradiances(CubeInfo info, List<Warning> warnings)
    {
        double[] irradiances = [.. info.Bands.Select(band => band.WavelengthNm is { } centreNm
            ? Sunlight.BandIrradiance(centreNm, band.FwhmNm ?? NearestNeighbourNm(info, centreNm))
            : double.NaN)];
        if (info.Bands.Any(band => band is { WavelengthNm: not null, FwhmNm: null }))
        {
            warnings.Add(
                "band-widths-assumed",
                "The cube gives no band widths, so each band is taken to be as wide as the step to the nearest.");
        }

        if (irradiances.Count(irradiance => !(irradiance > 0)) is > 0 and var dark)
        {
            warnings.Add(
                "bands-without-sunlight",
                Invariant($"The solar spectrum does not cover {dark} of {irradiances.Length} bands; they are no-data."));
        }

        return irradiances;
    }
}
