using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Tests.Support;

/// <summary>A capture of made-up fields around a round lake, with a known attitude error, noise, relief and cloud.</summary>
internal sealed record SceneCapture
{
    public const int Bands = 12;
    public const double LakeRadiusM = 6000;

    private static readonly (double PerAlongM, double PerAcrossM, double Phase)[] Waves = MakeWaves();

    /// <summary>The lake's middle lies under the satellite at this pass's centre.</summary>
    public TestPass Pass { get; init; } = new();

    public string Name { get; init; } = "capture";

    public int Lines { get; init; } = 128;

    public int Samples { get; init; } = 160;

    /// <summary>With 22 lines a second, pixels are about 320 m by 175 m.</summary>
    public int RowsPerSample { get; init; } = 3;

    public double LinesPerSecond { get; init; } = 22;

    /// <summary>When the scan is, after the pass's centre. The camera is pitched towards the lake.</summary>
    public double DelayS { get; init; }

    public double PitchRateRadPerS { get; init; }

    public double RollDeg { get; init; }

    public bool IsBackwards { get; init; }

    /// <summary>What the telemetry does not know.</summary>
    public EulerAngles Error { get; init; }

    public double Brightness { get; init; } = 1;

    /// <summary>Added to every value, as haze would be.</summary>
    public double Haze { get; init; }

    public double Noise { get; init; } = 0.5;

    public int Seed { get; init; }

    public bool IsAllWater { get; init; }

    /// <summary>The height of a hill 13 km along track from the lake.</summary>
    public double HillM { get; init; }

    /// <summary>Where a cloud of 2 km radius lies, along track from the lake.</summary>
    public double? CloudAlongM { get; init; }

    /// <summary>What the telemetry says.</summary>
    public SensorModel Told()
    {
        double pitchRad = -Math.Atan(DelayS * 7060 / 510e3);
        TestPass scan = Pass with
        {
            Centre = Pass.Centre + DelayS,
            ArgumentOfLatitudeDeg = Pass.ArgumentOfLatitudeDeg + DelayS * 0.06342,
            BodyToLvlh = timeS => Rotation.AboutY(pitchRad + PitchRateRadPerS * timeS)
                * Rotation.FromEuler(new EulerAngles(RollDeg, 0, IsBackwards ? 180 : 0)),
        };
        SensorModel model = scan.Model(Lines, Samples, LinesPerSecond);
        SlitCamera camera = Hypso.Camera((Hypso.SensorRows - Samples * RowsPerSample) / 2, RowsPerSample, Samples);
        return new SensorModel(model.Telemetry, model.Clock, camera);
    }

    /// <summary>The ground that each pixel truly shows.</summary>
    public Func<int, int, Vector3D> TrueGround()
    {
        SensorModel flown = Told().Turned(Rotation.FromEuler(Error));
        Func<Vector3D, (double AlongM, double AcrossM)> onMap = Map();
        return (line, sample) =>
        {
            LinePose pose = flown.PoseAt(line);
            Vector3D groundEarthM = flown.PixelToEarth(line, sample).Value;
            for (int round = 0; round < 4 && HillM != 0; round++)
            {
                (double alongM, double acrossM) = onMap(groundEarthM);
                double heightM = HillM * Math.Exp(-Math.Pow(double.Hypot(alongM - 13e3, acrossM) / 7e3, 2));
                groundEarthM = Wgs84.Intersect(pose.OriginM, pose.Ray(flown.Camera.TangentAt(sample)), heightM).Value;
            }

            return groundEarthM;
        };
    }

    public Cube Cube() => Cube((_, _, _, value) => value);

    /// <summary>The capture, with each value passed through <paramref name="spoil"/> (line, sample, band, value).</summary>
    public Cube Cube(Func<int, int, int, double, double> spoil, Func<CubeInfo, CubeInfo> describe = null)
    {
        (Func<int, int, Vector3D> ground, Func<Vector3D, (double, double)> onMap) = (TrueGround(), Map());
        var random = new Random(Seed);
        CubeInfo info = new(Name, new CubeShape(Lines, Samples, Bands))
        {
            Bands = [.. Enumerable.Range(0, Bands).Select(band => new Band { WavelengthNm = 440 + 32 * band, FwhmNm = 5 })],
            Quantity = Quantity.Radiance,
            Units = CubeInfo.RadianceUnits,
            Geolocation = Told(),
            SaturationLevel = 1000,
        };
        double[] spectrum = [];
        return TestCubes.From(describe?.Invoke(info) ?? info, (line, sample, band) =>
        {
            spectrum = band == 0 ? Spectrum(onMap(ground(line, sample))) : spectrum;
            return spoil(line, sample, band, Brightness * spectrum[band] + Haze + Noise * random.NextGaussian());
        });
    }

    private static (double, double, double)[] MakeWaves()
    {
        var random = new Random(7);
        return [.. Enumerable.Range(0, 24).Select(wave =>
        {
            (double sine, double cosine) = Math.SinCos(Math.Tau * random.NextDouble());
            double perM = Math.Tau / (1800 * Math.Pow(1.09, wave));
            return (perM * sine, perM * cosine, Math.Tau * random.NextDouble());
        })];
    }

    private Func<Vector3D, (double AlongM, double AcrossM)> Map()
    {
        SensorModel nadir = Pass.Model(3, 1);
        Vector3D lakeEarthM = nadir.PixelToEarth(1, 0).Value;
        Vector3D along = (nadir.PixelToEarth(2, 0).Value - lakeEarthM).Normalized();
        Vector3D across = Wgs84.Up(lakeEarthM).Cross(along);
        return earthM => ((earthM - lakeEarthM).Dot(along), (earthM - lakeEarthM).Dot(across));
    }

    private double[] Spectrum((double AlongM, double AcrossM) place)
    {
        static double Inside(double distanceM, double radiusM) => 1 - Math.Clamp((distanceM - radiusM) / 1500, 0, 1);

        double water = IsAllWater ? 1 : Inside(double.Hypot(place.AlongM, place.AcrossM), LakeRadiusM);
        double cloud = CloudAlongM is { } alongM ? Inside(double.Hypot(place.AlongM - alongM, place.AcrossM), 2000) : 0;
        double fields =
            1 + 0.05 * Waves.Sum(wave => Math.Sin(wave.PerAlongM * place.AlongM + wave.PerAcrossM * place.AcrossM + wave.Phase));
        return [.. Enumerable.Range(0, Bands).Select(band =>
            double.Lerp(100 - 7 * band + (1 - water) * fields * (1 + 1.2 * band * band), 300 - 10 * band, cloud))];
    }
}
