using Pushbroom.Geometry;

namespace Pushbroom.Planning.Modes;

/// <summary>A target in reach, as the satellite sees it when it comes abeam.</summary>
internal sealed record AbeamTarget(Vector3D EarthM, double Weight, Viewpoint View)
{
    public double RollDeg => PlanAngles.PitchRollYaw(View.Point(EarthM)).RollDeg;
}

/// <summary>
/// The flat map in which a trace is a polynomial: the ground seen from straight above an origin, with u along an axis.
/// </summary>
internal sealed class TraceMap
{
    private readonly Vector3D originM;
    private readonly Vector3D up;
    private readonly Vector3D along;
    private readonly Vector3D across;

    public TraceMap(Vector3D originEarthM, Vector3D axisEarth)
    {
        (originM, up) = (originEarthM, Wgs84.Up(originEarthM));
        across = up.Cross(axisEarth).Normalized();
        along = across.Cross(up);
    }

    /// <summary>
    /// The map whose axis is the direction in which the targets spread most, still pointing the way of this one's.
    /// </summary>
    public TraceMap AlongSpreadOf(IReadOnlyList<AbeamTarget> targets)
    {
        Vector3D mean = targets.Aggregate(default(Vector3D), (sum, target) => sum + target.EarthM) / targets.Count;
        double Moment(Vector3D a, Vector3D b) => targets.Sum(target => a.Dot(target.EarthM - mean) * b.Dot(target.EarthM - mean));
        double angleRad = Math.Atan2(2 * Moment(along, across), Moment(along, along) - Moment(across, across)) / 2;
        return new TraceMap(originM, along * Math.Cos(angleRad) + across * Math.Sin(angleRad));
    }

    public MapTarget Place(AbeamTarget target, SlitCamera camera)
    {
        Vector3D offset = target.EarthM - originM;
        Vector3D sight = target.EarthM - target.View.PositionEarthM;
        double halfTangent = Math.Min(Math.Abs(camera.TangentAt(0)), Math.Abs(camera.TangentAt(camera.Samples - 1)));
        Vector3D unit = sight.Normalized();
        return new MapTarget(
            offset.Dot(along), offset.Dot(across), target.Weight, halfTangent * sight.Length, unit.Dot(along), unit.Dot(across));
    }

    /// <summary>The stretch of a curve that passes its targets, with a quarter of a swath to spare at each end.</summary>
    public GroundCurve OnGround(TraceCurve curve)
    {
        double Passed(MapTarget target, int side)
        {
            double slope = curve.Shape.At(target.U, 1);
            double secantSquared = 1 + slope * slope;
            double footU = target.U + (target.V - curve.Shape.At(target.U)) * slope / secantSquared;
            return footU + side * target.HalfSlitM / 2 / Math.Sqrt(secantSquared);
        }

        (double fromU, double toU) =
            (curve.Inside.Min(target => Passed(target, -1)), curve.Inside.Max(target => Passed(target, 1)));
        return new GroundCurve(fraction =>
        {
            double u = double.Lerp(fromU, toU, fraction);
            return Wgs84.Intersect(originM + along * u + across * curve.Shape.At(u) + up * 1e5, -up) ?? Vector3D.NaN;
        });
    }
}
