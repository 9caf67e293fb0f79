using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Analysis.Gains;

/// <summary>How a capture was flown and what ground it saw, from its telemetry alone.</summary>
/// <param name="Maneuver">As far as one capture tells. <see cref="Pairing"/> knows better, from the others of its pass.</param>
/// <param name="Start">When the scan began.</param>
/// <param name="ViewAngleDeg">How far off nadir its middle pixel was seen.</param>
/// <param name="Outline">Of the ground it saw.</param>
internal sealed record Viewing(CaptureMode Maneuver, Instant Start, double ViewAngleDeg, IReadOnlyList<GeodeticPoint> Outline)
{
    // At a fixed attitude the slit sweeps the ground as fast as the satellite flies over it, give or take a few percent.
    private const double MostSlewSpeed = 0.8;
    private const double MostFixedSpeed = 1.25;
    private const double MostFixedDrift = 0.3;

    // Looks ahead and behind are flown at 15° or more, so as to leave time for the turn between them.
    private const double LeastPitchOfLookDeg = 10;
    private const double UsualHeightM = 500e3;
    private const int OutlinePointsPerSide = 6;

    public double SolarZenithDeg { get; init; } = double.NaN;

    public double? LinesPerSecond { get; init; }

    public bool HasFixedAttitude => Maneuver is not (CaptureMode.Slew or CaptureMode.Dynamic);

    /// <summary>Null without telemetry, or with under two located lines. No value of the cube is read.</summary>
    public static Viewing? Of(CubeInfo info)
    {
        if (info.Geolocation is not { } geolocation
            || (info.Acquired ?? (geolocation as SensorModel)?.Clock.TimeAt(0)) is not { } start
            || Footprint.Of(geolocation, OutlinePointsPerSide) is not { } footprint)
        {
            return null;
        }

        int sample = geolocation.Samples / 2;
        int[] located =
            [.. Enumerable.Range(0, geolocation.Lines).Where(line => geolocation.PixelToEarth(line, sample) is not null)];
        Sight[] sights = located.Length < 2
            ? []
            : [.. new[] { located[0], located[located.Length / 2], located[^1] }.Select(line => Sight.Of(info, line, sample))];
        if (sights is not [var first, var middle, var last] || !Array.TrueForAll(sights, sight => sight.CameraM.IsFinite))
        {
            return null;
        }

        Vector3D flownM = Below(last.CameraM) - Below(first.CameraM), sweptM = last.GroundM - first.GroundM;
        Vector3D look = (middle.GroundM - middle.CameraM).Normalized();
        double pitchDeg = double.RadiansToDegrees(Math.Asin(Math.Abs(look.Dot(flownM.Normalized()))));
        (double speed, double drift) = (sweptM.Length / flownM.Length, sweptM.Cross(flownM).Length / flownM.Dot(flownM));
        CaptureMode maneuver = speed < MostSlewSpeed ? CaptureMode.Slew
            : speed > MostFixedSpeed || drift > MostFixedDrift ? CaptureMode.Dynamic
            : pitchDeg < LeastPitchOfLookDeg ? CaptureMode.Baseline
            : IsWideMode(info) ? CaptureMode.WideSwath
            : CaptureMode.MultiAngle;
        return new Viewing(maneuver, start, double.RadiansToDegrees(look.AngleToRad(-middle.CameraM)), footprint.Ring)
        {
            LinesPerSecond = info.Capture?.LinesPerSecond,
            SolarZenithDeg = LocalAxes.At(Wgs84.ToGeodetic(middle.GroundM)).ZenithDeg(Sun.PositionEarthM(start)),
        };
    }

    private static bool IsWideMode(CubeInfo info) => info.SensorShape.Samples * info.Capture?.RowsPerSample >= Hypso.WideSamples;

    private static Vector3D Below(Vector3D cameraM) => Wgs84.ToEarth(Wgs84.ToGeodetic(cameraM) with { HeightM = 0 });

    private readonly record struct Sight(Vector3D CameraM, Vector3D GroundM)
    {
        /// <summary>A HYPSO product with places and angles of its own shows where the camera was, but for its height.</summary>
        public static Sight Of(CubeInfo info, int line, int sample)
        {
            Vector3D groundM = info.Geolocation!.PixelToEarth(line, sample)!.Value;
            if (info.Geolocation is SensorModel model)
            {
                return new Sight(model.PoseAt(line).OriginM, groundM);
            }

            var angles = new NavigationLine(info.Shape.Samples);
            info.Geolocation.Locate(line, angles);
            (double sine, double cosine) = Math.SinCos(double.DegreesToRadians(angles.SensorZenithDeg[sample]));
            (double east, double north) = Math.SinCos(double.DegreesToRadians(angles.SensorAzimuthDeg[sample]));
            var axes = LocalAxes.At(Wgs84.ToGeodetic(groundM));
            Vector3D toCamera = axes.Up * cosine + (axes.East * east + axes.North * north) * sine;
            double radiusM = groundM.Length;
            double rangeM = Math.Sqrt(Math.Pow(radiusM + UsualHeightM, 2) - Math.Pow(radiusM * sine, 2)) - radiusM * cosine;
            return new Sight(info.Capture is null ? Vector3D.NaN : groundM + toCamera * rangeM, groundM);
        }
    }
}
