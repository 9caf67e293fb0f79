using Pushbroom.Geometry;

namespace Pushbroom.Planning;

/// <summary>A rolling satellite whose mirror sweeps the view to and fro about body x.</summary>
/// <param name="Orbit">The satellite's orbit.</param>
/// <param name="Payload">The camera.</param>
/// <param name="Origin">The time from which <paramref name="RollDeg"/> counts its seconds.</param>
/// <param name="RollDeg">The roll polynomial.</param>
/// <param name="Facing">No rotation, or the half turn of a plan that is flown backwards.</param>
internal sealed record MirrorScan(Orbit Orbit, WhiskbroomOptions Payload, Instant Origin, Polynomial RollDeg, Rotation Facing)
{
    /// <summary>The angle that the view sweeps. The mirror turns half as far.</summary>
    public double ScanAngleDeg { get; init; }

    public double SweepS { get; init; }

    public double PeriodS => SweepS + Payload.TurnaroundS;

    public Rotation BodyToLvlh(Instant time) => Rotation.AboutX(double.DegreesToRadians(RollDeg.At(time - Origin))) * Facing;

    /// <summary>The camera, a fraction of the way through a sweep.</summary>
    public MirrorView At(Instant sweepStart, int direction, double fraction)
    {
        Instant time = sweepStart + fraction * SweepS;
        double scanRad = direction * double.DegreesToRadians(ScanAngleDeg);
        return new MirrorView(
            time,
            Orbit.StateAt(time),
            Rotation.AboutX(scanRad * (fraction - 0.5)) * BodyToLvlh(time),
            double.DegreesToRadians(RollDeg.At(time - Origin, derivative: 1)),
            scanRad / SweepS,
            Payload.FocalLengthM);
    }

    /// <summary>The part of a strip's length along the track that the next strip also sees, at a fraction of its sweep.</summary>
    public double Overlap(Instant sweepStart, int direction, double fraction)
    {
        double frontM = Payload.HalfLineM * Facing.Apply(Vector3D.UnitX).X;
        MirrorView here = At(sweepStart, direction, fraction);
        Vector3D front = here.GroundEarthM(frontM, 0);
        Vector3D length = front - here.GroundEarthM(-frontM, 0);
        Vector3D nextBack = At(sweepStart + PeriodS, -direction, 1 - fraction).GroundEarthM(-frontM, 0);
        return (front - nextBack).Dot(length) / length.Dot(length);
    }

    /// <summary>Strips zigzag, so a strip and the next are furthest apart where the first starts and the next ends.</summary>
    public double LeastOverlap(Instant sweepStart, int direction) => Overlap(sweepStart, direction, 0);
}

/// <summary>The camera behind the mirror at one moment. Both rates are about LVLH x.</summary>
internal sealed record MirrorView(
    Instant Time, OrbitState State, Rotation CameraToLvlh, double RollRadPerS, double SweepRadPerS, double FocalLengthM)
{
    public Rotation CameraToTeme { get; } = Frames.LvlhToTeme(State) * CameraToLvlh;

    /// <summary>What a point of the focal plane sees; NaN past the horizon.</summary>
    public Vector3D GroundEarthM(double xM, double yM) => Frames.TemeToEarth(Time).Apply(GroundTemeM(xM, yM));

    /// <summary>
    /// From vector geometry: the rate of the line of sight in the camera's frame, projected onto the focal plane.
    /// </summary>
    public ImageVelocity Velocity(double xM, double yM)
    {
        (Vector3D position, Vector3D velocity) = State;
        Vector3D ground = GroundTemeM(xM, yM);
        Vector3D sight = ground - position;
        Vector3D inCamera = CameraToTeme.Inverse().Apply(sight);
        Vector3D OnFocalPlane(Vector3D sightRateTeme)
        {
            Vector3D rate = CameraToTeme.Inverse().Apply(sightRateTeme);
            return (rate - inCamera * (rate.Z / inCamera.Z)) with { Z = 0 } * (1000 * FocalLengthM / inCamera.Z);
        }

        Vector3D lvlhRadPerS = position.Cross(velocity) / position.Dot(position);
        Vector3D perRollRad = sight.Cross(Frames.LvlhToTeme(State).Apply(Vector3D.UnitX));
        return new ImageVelocity(
            Orbit: OnFocalPlane(sight.Cross(lvlhRadPerS) - velocity),
            Earth: OnFocalPlane(Vector3D.UnitZ.Cross(ground) * Wgs84.RotationRadPerS),
            Roll: OnFocalPlane(perRollRad * RollRadPerS),
            Mirror: OnFocalPlane(perRollRad * SweepRadPerS));
    }

    // The ellipsoid has the same shape in TEME.
    private Vector3D GroundTemeM(double xM, double yM) =>
        Wgs84.Intersect(State.PositionTemeM, CameraToTeme.Apply(new Vector3D(xM, yM, FocalLengthM))) ?? Vector3D.NaN;
}
