using Pushbroom.Kernels;

namespace Pushbroom.Geometry;

/// <summary>What a <see cref="SensorModel"/> assumes beyond the telemetry.</summary>
public sealed record SensorCorrections
{
    /// <summary>How the camera is mounted, or an attitude error. 0.1° is 900 m from 500 km.</summary>
    public Rotation CameraToBody { get; init; } = Rotation.Identity;

    /// <summary>UT1 - UTC, which turns the Earth by up to 400 m.</summary>
    public double Ut1MinusUtcS { get; init; }

    /// <summary>The ground's height above the ellipsoid. 2 km seen at 20° moves a pixel 700 m.</summary>
    public double GroundHeightM { get; init; }

    /// <summary>Where there is terrain, rays meet that instead of level ground.</summary>
    internal Terrain? Terrain { get; init; }

    /// <summary>How the camera turns on from <see cref="CameraToBody"/> during the capture, if a fit found so.</summary>
    internal CameraDrift? Drift { get; init; }
}

/// <summary>Geolocation from telemetry. A pose is computed once per line, and both directions interpolate those poses.</summary>
public sealed class SensorModel : Geolocation
{
    private readonly LinePose[] poses;

    /// <summary>The model of a capture.</summary>
    public SensorModel(Telemetry telemetry, LineClock clock, SlitCamera camera, SensorCorrections? corrections = null)
        : base(clock.Lines, camera.Samples)
    {
        Telemetry = telemetry;
        Clock = clock;
        Camera = camera;
        Corrections = corrections ?? new SensorCorrections();
        poses = new LinePose[Lines];
        for (int line = 0; line < Lines; line++)
        {
            poses[line] = PoseAt(clock.TimeAt(line));
        }
    }

    /// <summary>The satellite's position and attitude.</summary>
    public Telemetry Telemetry { get; }

    /// <summary>The time of each line.</summary>
    public LineClock Clock { get; }

    /// <summary>The direction of each sample.</summary>
    public SlitCamera Camera { get; }

    /// <summary>Mounting, Earth rotation and ground height.</summary>
    public SensorCorrections Corrections { get; }

    internal override bool HasAngles => true;

    internal override bool HasHeights => Corrections.Terrain is not null;

    /// <summary>At the mean height of the middle of the swath.</summary>
    internal override SensorModel Level => !HasHeights ? this : field ??= With(Corrections with
    {
        Terrain = null,
        GroundHeightM = poses.Select(pose => HeightMetM(pose, (Samples - 1) / 2.0))
            .Where(double.IsFinite).DefaultIfEmpty().Average(),
    });

    internal SensorModel With(SensorCorrections corrections) => new(Telemetry, Clock, Camera, corrections);

    /// <summary>
    /// The same model with the camera turned further about its own axes: by <paramref name="turn"/> at the middle of the
    /// capture, and by <paramref name="driftRad"/> more at its last line than at its first.
    /// </summary>
    internal SensorModel Turned(Rotation turn, Vector3D driftRad = default)
    {
        Vector3D rateRadPerS = turn.Inverse().Apply(Corrections.Drift?.RateRadPerS ?? default)
            + (Clock.DurationS > 0 ? driftRad / Clock.DurationS : default);
        return With(Corrections with
        {
            CameraToBody = CameraToBodyAt(Clock.Middle) * turn,
            Drift = rateRadPerS == default ? null : new CameraDrift(Clock.Middle, rateRadPerS),
        });
    }

    /// <summary>The pose at a line, which may be fractional or lie beyond the ends.</summary>
    internal LinePose PoseAt(double line)
    {
        int nearest = Math.Clamp((int)Math.Round(line), 0, Lines - 1);
        if (line == nearest || Lines == 1)
        {
            return poses[nearest];
        }

        // At an end or beside a gap, the neighbour on the other side carries the motion on.
        int step = line > nearest ? 1 : -1;
        step = IsKnown(nearest + step) ? step : -step;
        return IsKnown(nearest + step)
            ? LinePose.Lerp(poses[nearest], poses[nearest + step], (line - nearest) * step)
            : LinePose.Unknown;
    }

    internal override bool IsBridged(int line) => Telemetry.IsBridgedAt(Clock.TimeAt(line));

    internal override Vector3D OnGround(GeodeticPoint place) =>
        Wgs84.ToEarth(place with { HeightM = Corrections.Terrain?.HeightAtM(place) ?? Corrections.GroundHeightM });

    internal override Vector3D? PixelToEarth(double line, double sample)
    {
        LinePose pose = PoseAt(line);
        return Wgs84.Intersect(pose.OriginM, pose.Ray(Camera.TangentAt(sample)), HeightMetM(pose, sample));
    }

    internal override PixelPosition? EarthToPixel(Vector3D groundEarthM, PixelPosition? near = null)
    {
        PixelPosition? found = near is { } start ? Converge(groundEarthM, start.Line) : null;
        return found ?? SearchAllLines(groundEarthM);
    }

    internal override void Locate(int line, NavigationLine result)
    {
        LinePose pose = poses[line];
        Vector3D sunM = Sun.PositionEarthM(Clock.TimeAt(line), Corrections.Ut1MinusUtcS);
        (Vector3D first, Vector3D step) = (pose.Ray(Camera.FirstTangent), pose.Slit * -Camera.TangentPerSample);
        Span<double> heightsM = result.HeightM;
        heightsM.Fill(Corrections.GroundHeightM);
        Corrections.Terrain?.MeetM(pose.OriginM, first, step, heightsM);
        var fan = new RayFan(pose.OriginM.ToTriple(), first.ToTriple(), step.ToTriple());
        RayToGround.Locate(fan, sunM.ToTriple(), Wgs84.EquatorialRadiusM, Wgs84.PolarRadiusM, result.PlacesAndAngles, heightsM);
        if (HasHeights)
        {
            Geoid.Subtract(result.LatitudeDeg, result.LongitudeDeg, heightsM);
        }
    }

    internal override Geolocation On(PixelGrid grid) => new SensorModel(Telemetry, Clock.On(grid), Camera.On(grid), Corrections);

    private double HeightMetM(in LinePose pose, double sample) =>
        Corrections.Terrain?.MeetM(pose.OriginM, pose.Ray(Camera.TangentAt(sample))) ?? Corrections.GroundHeightM;

    private bool IsKnown(int line) => (uint)line < Lines && poses[line].IsKnown;

    private Rotation CameraToBodyAt(Instant time) =>
        Corrections.Drift is { } drift ? Corrections.CameraToBody * drift.At(time) : Corrections.CameraToBody;

    private LinePose PoseAt(Instant time)
    {
        if (Telemetry.StateAt(time) is not { } state || Telemetry.BodyToTemeAt(time) is not { } bodyToTeme)
        {
            return LinePose.Unknown;
        }

        Rotation temeToEarth = Frames.TemeToEarth(time, Corrections.Ut1MinusUtcS);
        Rotation cameraToEarth = temeToEarth * bodyToTeme * CameraToBodyAt(time);
        return new LinePose(
            temeToEarth.Apply(state.PositionTemeM), cameraToEarth.Apply(Vector3D.UnitY), cameraToEarth.Apply(Vector3D.UnitZ));
    }

    /// <summary>Tries each place where the line's plane sweeps over the point; a curved scan can have several.</summary>
    private PixelPosition? SearchAllLines(Vector3D groundEarthM)
    {
        PixelPosition? outside = null;
        (int Line, double AheadM) previous = (-1, double.NaN);
        (int Line, double AwayM) closest = (-1, double.PositiveInfinity);
        for (int line = 0; line < Lines; line++)
        {
            double aheadM = poses[line].AheadM(groundEarthM);
            closest = Math.Abs(aheadM) < closest.AwayM ? (line, Math.Abs(aheadM)) : closest;
            if (aheadM * previous.AheadM <= 0)
            {
                PixelPosition? found = Converge(groundEarthM, previous.Line + previous.AheadM / (previous.AheadM - aheadM));
                if (found is { } pixel && Contains(pixel))
                {
                    return pixel;
                }

                outside ??= found;
            }

            previous = (line, aheadM);
        }

        return outside ?? (closest.Line < 0 ? null : Converge(groundEarthM, closest.Line));
    }

    /// <summary>
    /// The secant method on the point's distance from the line's plane. With <see cref="Search.Root"/>, whose delegates are
    /// garbage, mapping one capture's pixels into another takes twice as long.
    /// </summary>
    private PixelPosition? Converge(Vector3D groundEarthM, double line)
    {
        double previousLine = line + 0.01;
        double previousAheadM = PoseAt(previousLine).AheadM(groundEarthM);
        for (int round = 0; round < 30 && double.IsFinite(line); round++)
        {
            LinePose pose = PoseAt(line);
            double aheadM = pose.AheadM(groundEarthM);
            if (Math.Abs(aheadM) < 1e-4)
            {
                Vector3D sight = groundEarthM - pose.OriginM;
                bool isVisible = sight.Dot(pose.Boresight) > 0 && sight.Dot(groundEarthM) < 0;
                return isVisible ? new PixelPosition(line, Camera.SampleAt(pose.TangentOf(groundEarthM))) : null;
            }

            double next = line - aheadM * (line - previousLine) / (aheadM - previousAheadM);
            (previousLine, previousAheadM, line) = (line, aheadM, next);
        }

        return null;
    }
}
