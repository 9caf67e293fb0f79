using System.Text.Json.Nodes;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;

namespace Pushbroom.Tests.Support;

/// <summary>
/// Three real bands of a HYPSO-1 capture, with the control points that NTNU's team picked on it. Its telemetry is not public;
/// in its place stands a pose that was fitted to those points.
/// </summary>
internal sealed record FlownCapture(string Name)
{
    private const int RowsPerSample = 3;

    public SensorModel Model { get; } = ModelOf(Name, delayS: 0);

    /// <summary>What the telemetry is off by.</summary>
    public EulerAngles Error { get; init; }

    /// <summary>The capture whose pixels stand in for this one's; it must be of the same size.</summary>
    public string PixelsOf { get; init; } = Name;

    public bool IsMirrored { get; init; }

    /// <summary>How long after the real capture the same picture is said to be taken, from the same place.</summary>
    public double DelayS { get; init; }

    /// <summary>Whether red is called infrared, so that bright pixels are taken for cloud.</summary>
    public bool HasInfrared { get; init; }

    public Cube Cube()
    {
        using var picture = Image.Load<Rgb24>(PathOf($"{PixelsOf}.png"));
        var info = new CubeInfo(Name, new CubeShape(Model.Lines, Model.Samples, 3))
        {
            Bands = Array.ConvertAll([480, 550, HasInfrared ? 780 : 630], nm => new Band { WavelengthNm = nm }),
            Geolocation = ModelOf(Name, DelayS).Turned(Rotation.FromEuler(Error)),
        };
        return TestCubes.From(info, (line, sample, band) =>
        {
            Rgb24 pixel = picture[IsMirrored ? Model.Samples - 1 - sample : sample, line];
            return 1 + band switch { 0 => pixel.B, 1 => pixel.G, _ => pixel.R };
        });
    }

    /// <summary>By how much the median miss at the control points exceeds that of the pose fitted to them.</summary>
    public double ExcessMissM(Geolocation places)
    {
        PickedPoint[] points = ControlPointFile.Read(PathOf($"{Name}-bin3.points"), []);
        double MedianMissM(Geolocation geolocation) => Statistics.Median(Array.ConvertAll(points, point => Wgs84.DistanceM(
            point.Place,
            geolocation.PixelToGround(point.AlongPx - 0.5, Model.Samples - point.AcrossPx / RowsPerSample - 0.5).Value)));
        return MedianMissM(places) - MedianMissM(Model);
    }

    private static string PathOf(string file) => Repository.SharedData($"flown/{file}");

    private static SensorModel ModelOf(string name, double delayS)
    {
        JsonNode pose = JsonNode.Parse(File.ReadAllText(PathOf("poses.json")))[name];
        (int lines, int samples, double perSecond) = ((int)pose["lines"], (int)pose["samples"], (double)pose["fps"]);
        Vector3D[] termsRad = [.. pose["attitude"].AsArray().Select(term =>
            new Vector3D((double)term[0], (double)term[1], (double)term[2]) * double.DegreesToRadians(1))];
        Rotation AtPhase(double phase) => Rotation.FromRotationVector(termsRad[0])
            * Rotation.FromRotationVector(termsRad[1] * phase + termsRad[2] * (phase * phase - 1.0 / 3));
        var pass = new TestPass
        {
            Centre = new Instant((double)pose["time"] + delayS),
            OrbitRadiusM = (double)pose["radius"],
            AscendingNodeDeg = (double)pose["node"] + double.RadiansToDegrees(Wgs84.RotationRadPerS * delayS),
            ArgumentOfLatitudeDeg = (double)pose["anomaly"],
            BodyToLvlh = timeS => AtPhase(2 * timeS * perSecond / (lines - 1)),
        };
        SensorModel scan = pass.Model(lines, samples, perSecond);
        int firstRow = (Hypso.SensorRows - RowsPerSample * samples) / 2;
        return new SensorModel(scan.Telemetry, scan.Clock, Hypso.Camera(firstRow, RowsPerSample, samples));
    }
}
