using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Stages;

/// <summary>
/// Reflectance with molecular scattering and ozone removed, for each pixel's own angles and height. It takes top-of-atmosphere
/// reflectance, or radiance, which it first turns into that. Aerosol, oxygen and water vapour are left in.
/// </summary>
public sealed record Rayleigh : IStage
{
    private const double UsualOzoneDu = 300;
    private const double StandardPressureHPa = 1013.25;
    private const double MostTestedSolarZenithDeg = 75;

    internal static readonly OptionKey SwitchKey = new(
        "rayleigh", nameof(Rayleigh), placeholder: null, "Give reflectance with molecular scattering and ozone removed.");

    private static readonly OptionKey OzoneKey = new(
        "ozone", "Rayleigh.OzoneDu", "DU", "The day's ozone, in Dobson units. Default: 300.")
    {
        Range = (0, 700),
    };

    private static readonly OptionKey PressureKey = new(
        "pressure", "Rayleigh.SeaLevelPressureHPa", "HPA", "The day's air pressure at sea level. Default: 1013.25.")
    {
        Range = (850, 1100),
    };

    /// <summary>The ozone above the ground, in Dobson units.</summary>
    public double OzoneDu { get; init; } = UsualOzoneDu;

    /// <summary>The pressure at sea level, as weather charts give it. That at each pixel's height follows from it.</summary>
    public double SeaLevelPressureHPa { get; init; } = StandardPressureHPa;

    /// <summary>Whether a cube without wavelengths, angles or daylight stays as it is, with a warning, or is refused.</summary>
    public bool IsOptional { get; init; }

    /// <inheritdoc/>
    public string Description => Invariant($"rayleigh correction with {OzoneDu} DU of ozone at {SeaLevelPressureHPa} hPa");

    internal static StageKind Kind => StageKind.Of(
        SwitchKey,
        [OzoneKey, PressureKey],
        values => new Rayleigh
        {
            OzoneDu = values.Number(OzoneKey) ?? UsualOzoneDu,
            SeaLevelPressureHPa = values.Number(PressureKey) ?? StandardPressureHPa,
            IsOptional = values.IsForBatch,
        });

    /// <inheritdoc/>
    public Cube Apply(Cube input)
    {
        Validate();
        if (input.Info.Quantity == Quantity.Rhorc)
        {
            return input.With(input.Info.WithWarning(
                "already-rayleigh-corrected", "The air's own light is already removed from the cube, which is left as it is."));
        }

        Illumination? light = Illumination.Of(input.Info, givenZenithDeg: null);
        if (Obstacle(input.Info, light) is (string cause, string remedy))
        {
            return IsOptional
                ? input.With(input.Info.WithWarning("no-rayleigh", $"No Rayleigh correction: {cause}. {remedy}"))
                : throw input.Info.Refusal(cause, remedy);
        }

        Cube above = input.Info.Quantity == Quantity.Reflectance ? input : input.Then(new Reflectance());
        CubeInfo info = above.Info;
        var bands = new AirBands(info.Bands, OzoneDu);
        CubeInfo result = info with
        {
            Quantity = Quantity.Rhorc,
            Units = "1",
            Bands = [.. info.Bands.Select((band, i) => band with { IsBad = band.IsBad || float.IsNaN(bands.RootDepths[i]) })],
            TypedWarnings = [.. info.TypedWarnings, .. Warnings(info, light!, bands)],
        };
        return DerivedCube.InPlace(this, above, result, block => Correct(block, info.Geolocation!, bands));
    }

    /// <inheritdoc/>
    public void Validate()
    {
        OzoneKey.Check(OzoneDu);
        PressureKey.Check(SeaLevelPressureHPa);
    }

    private static (string Cause, string Remedy)? Obstacle(CubeInfo info, Illumination? light) => info switch
    {
        { Quantity: Quantity.Reflectance, Reflectance: not ReflectanceKind.TopOfAtmosphere } =>
            ("the cube holds the surface's reflectance, so the air is already removed", "Use the capture's radiance."),
        { Geolocation: not { HasAngles: true } } =>
            ("the cube has no angles of the Sun and the sensor", $"Give {InputKeys.Telemetry}."),
        _ when !info.Bands.Any(band => band.WavelengthNm >= AirBands.ShortestNm) =>
            (Invariant($"the cube has no wavelengths from {AirBands.ShortestNm} nm up"), "Add them to the file."),
        _ when info.Metadata?.Attributes.GetValueOrDefault("processing_level") is string and ['L' or 'l', '2', ..] =>
            ("the cube is of level 2, so the air is already removed", "Use the capture's level 1 file."),
        _ when !(light?.LeastZenithDeg <= ScatteringTable.MostZenithDeg) => (
            Invariant($"the Sun is nowhere {90 - ScatteringTable.MostZenithDeg}° above the horizon"),
            "Check the capture's time, or use radiance."),
        _ => null,
    };

    private IEnumerable<Warning> Warnings(CubeInfo info, Illumination light, AirBands bands)
    {
        string oxygen = Gases.Ranges(info.Bands, Absorbers.Oxygen) is { } dim ? $" Oxygen darkens the bands at {dim}." : "";
        string water = Gases.Ranges(info.Bands, Absorbers.WaterVapour) is { } wet ? $" Water vapour darkens {wet}." : "";
        yield return new Warning("air-left-in", $"Aerosol, oxygen and water vapour are not removed.{oxygen}{water}");
        if (OzoneDu is > 0 and < 100)
        {
            yield return new Warning(
                "ozone-implausible", Invariant($"{OzoneDu} DU is less ozone than the air ever holds. 0.3 atm-cm is 300 DU."));
        }

        if (light.MostZenithDeg > MostTestedSolarZenithDeg)
        {
            yield return new Warning(
                "rayleigh-low-sun",
                Invariant($"The Sun is up to {light.MostZenithDeg:F1}° from the zenith. Past {MostTestedSolarZenithDeg}° the ")
                + Invariant($"Rayleigh correction is unreliable, and past {ScatteringTable.MostZenithDeg}° it is no-data."));
        }

        if (bands.RootDepths.Count(float.IsNaN) is > 0 and var lost)
        {
            yield return new Warning(
                "rayleigh-bands-lost",
                Invariant($"{lost} bands have no wavelength from {AirBands.ShortestNm} nm up, and are no-data."));
        }
    }

    private float RootPressure(double heightM) =>
        (float)Math.Sqrt(SeaLevelPressureHPa / StandardPressureHPa * StandardAir.RelativePressure(heightM));

    private void Correct(LineBlock block, Geolocation geolocation, AirBands bands)
    {
        ScatteringTable table = ScatteringTable.Shared;
        var navigation = new NavigationLine(block.Samples);
        (double heightM, float rootPressure) = (0, RootPressure(0));
        bool isLevel = !geolocation.HasHeights;
        for (int line = 0; line < block.Lines; line++)
        {
            block.LocateAndKeep(geolocation, line, navigation);
            ReadOnlySpan<double> sunDeg = navigation.SolarZenithDeg, sunAzimuthDeg = navigation.SolarAzimuthDeg;
            ReadOnlySpan<double> viewDeg = navigation.SensorZenithDeg, viewAzimuthDeg = navigation.SensorAzimuthDeg;
            Span<float> values = block.Line(line);
            for (int sample = 0; sample < block.Samples; sample++)
            {
                double groundM = navigation.HeightM[sample];
                if (isLevel && groundM != 0)
                {
                    groundM = Geoid.LevelAboveSeaM(groundM, navigation.LatitudeDeg[sample], navigation.LongitudeDeg[sample]);
                }

                if (!double.IsNaN(groundM) && groundM != heightM)
                {
                    (heightM, rootPressure) = (groundM, RootPressure(groundM));
                }

                Span<float> spectrum = values.Slice(sample * block.Bands, block.Bands);
                var air = new PixelAir(
                    (float)sunDeg[sample], (float)viewDeg[sample], (float)(viewAzimuthDeg[sample] - sunAzimuthDeg[sample]),
                    rootPressure);
                if (ScatteringTable.Covers(air))
                {
                    table.Remove(spectrum, bands, air);
                }
                else
                {
                    spectrum.Fill(float.NaN);
                    block.LineQuality(line)[sample] |= PixelQuality.Invalid;
                }
            }
        }
    }
}
