using System.Text.Json.Nodes;
using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Tests.Alignment;

/// <summary>A capture of a made-up shore that runs slantwise through it, with a known attitude error.</summary>
internal sealed record ShoreScene
{
    private const int Lines = 300;
    private const int Samples = 160;

    private static readonly SensorModel Nadir = new SceneCapture { Lines = Lines, Samples = Samples }.Told();

    /// <summary>What the telemetry says.</summary>
    public static SensorModel Told => Nadir;

    public EulerAngles Error { get; init; } = new(0.5, -0.7, 0.2);

    public Vector3D DriftRad { get; init; }

    /// <summary>The size of the shore's bays and capes; 0 makes one straight beach.</summary>
    public double BaysM { get; init; } = 1200;

    /// <summary>Chooses the bays.</summary>
    public int Coast { get; init; }

    /// <summary>How much brighter land is than water; 0 leaves open water.</summary>
    public double Contrast { get; init; } = 40;

    public bool IsOvercast { get; init; }

    public int Seed { get; init; }

    /// <summary>Of the ground, above the ellipsoid.</summary>
    public double HeightM { get; init; }

    public SensorModel Flown => Told.With(Told.Corrections with { GroundHeightM = HeightM })
        .Turned(Rotation.FromEuler(Error), DriftRad);

    private static Vector3D OriginEarthM => Nadir.PixelToEarth(Lines / 2, Samples / 2).Value;

    private static Vector3D Along { get; } = (Nadir.PixelToEarth(Lines, 0.7 * Samples).Value - OriginEarthM).Normalized();

    private static Vector3D Inland { get; } = Wgs84.Up(OriginEarthM).Cross(Along).Normalized();

    public Cube Cube(Geolocation places = null)
    {
        (SensorModel flown, Func<double, double> shoreM, var random) = (Flown, ShoreM(), new Random(Seed));
        CubeInfo info = TestCubes.Info(Lines, Samples, 3) with { Geolocation = places ?? Told, Clock = Told.Clock };
        (Vector3D originEarthM, double land) = (OriginEarthM, 0);
        return TestCubes.From(info, (line, sample, band) =>
        {
            if (band == 0)
            {
                Vector3D fromOriginM = flown.PixelToEarth(line, sample).Value - originEarthM;
                land = 0.5 + 0.5 * Math.Tanh((fromOriginM.Dot(Inland) - shoreM(fromOriginM.Dot(Along))) / 200);
            }

            double cloud = 300 + 30 * Math.Sin(line / 3.1 + 2 * Math.Sin(sample / 9.7)) * Math.Sin(sample / 5.3 + line / 17.0);
            return (IsOvercast ? cloud : 100 + Contrast * land * (1 + band) / 3) + random.NextGaussian();
        });
    }

    /// <summary>The true shore, as GeoJSON.</summary>
    public string Shoreline()
    {
        Func<double, double> shoreM = ShoreM();
        JsonNode Point(int step)
        {
            GeodeticPoint place = Wgs84.ToGeodetic(OriginEarthM + Along * (100.0 * step) + Inland * shoreM(100.0 * step));
            return new JsonArray(place.LongitudeDeg, place.LatitudeDeg);
        }

        JsonArray points = [.. Enumerable.Range(-900, 1800).Select(Point)];
        return new JsonObject { ["type"] = "LineString", ["coordinates"] = points }.ToJsonString();
    }

    /// <summary>The furthest that a corner of the capture is put from the ground that it shows.</summary>
    public double WorstMissM(Geolocation places)
    {
        SensorModel flown = Flown;
        (int Line, int Sample)[] corners = [(0, 0), (0, Samples - 1), (Lines - 1, 0), (Lines - 1, Samples - 1)];
        return corners.Max(at => (places.PixelToEarth(at.Line, at.Sample) - flown.PixelToEarth(at.Line, at.Sample)).Value.Length);
    }

    private Func<double, double> ShoreM()
    {
        var random = new Random(Coast);
        (double PerM, double Phase) Wave(int order) =>
            (Math.Tau / 20e3 * Math.Pow(1.33, order + random.NextDouble() - 0.5), Math.Tau * random.NextDouble());
        (double PerM, double Phase)[] waves = [.. Enumerable.Range(0, 8).Select(Wave)];
        return alongM => BaysM * waves.Sum(wave => Math.Sin(wave.PerM * alongM + wave.Phase) * waves[0].PerM / wave.PerM);
    }
}
