using Pushbroom.Geometry;

namespace Pushbroom.Planning;

/// <summary>The satellite at one moment, in the Earth-fixed frame, with the pointing routine that every mode uses.</summary>
internal readonly record struct Viewpoint(Vector3D PositionEarthM, Rotation LvlhToEarth)
{
    /// <summary>The direction of flight, LVLH x.</summary>
    public Vector3D AheadEarth => LvlhToEarth.Apply(Vector3D.UnitX);

    public static Viewpoint At(IOrbit orbit, Instant time)
    {
        OrbitState state = orbit.StateAt(time);
        Rotation temeToEarth = Frames.TemeToEarth(time);
        return new Viewpoint(temeToEarth.Apply(state.PositionTemeM), temeToEarth * Frames.LvlhToTeme(state));
    }

    public static double OffNadirDeg(Rotation bodyToLvlh) => OffNadirDeg(bodyToLvlh.Apply(Vector3D.UnitZ));

    public static double OffNadirDeg(Vector3D sightLvlh) => double.RadiansToDegrees(sightLvlh.AngleToRad(Vector3D.UnitZ));

    /// <summary>The unit vector to a point, in LVLH.</summary>
    public Vector3D SightLvlh(Vector3D earthM) => LvlhToEarth.Inverse().Apply(earthM - PositionEarthM).Normalized();

    /// <summary>How high the satellite stands over the horizon of a point on the ground.</summary>
    public double ElevationDeg(Vector3D groundEarthM) =>
        90 - double.RadiansToDegrees(Wgs84.Up(groundEarthM).AngleToRad(PositionEarthM - groundEarthM));

    /// <summary>
    /// Body to LVLH with z on the target and x in the plane of the scan direction and nadir, which lays the slit square to that
    /// direction on the ground (Langer et al., equations 11 to 13). The scan runs along the flight unless a direction is given.
    /// </summary>
    public Rotation Point(Vector3D targetEarthM, Vector3D? scanDirectionEarth = null)
    {
        Vector3D z = SightLvlh(targetEarthM);
        Vector3D scan = scanDirectionEarth is { } direction ? LvlhToEarth.Inverse().Apply(direction) : Vector3D.UnitX;
        Vector3D x = (scan * z.Z - Vector3D.UnitZ * scan.Dot(z)).Normalized();
        return Rotation.FromAxes(x, z.Cross(x), z);
    }

    public LinePose Pose(Rotation bodyToLvlh)
    {
        Rotation bodyToEarth = LvlhToEarth * bodyToLvlh;
        return new LinePose(PositionEarthM, bodyToEarth.Apply(Vector3D.UnitY), bodyToEarth.Apply(Vector3D.UnitZ));
    }

    /// <summary>Where the boresight meets the ground, or null past the horizon.</summary>
    public Vector3D? Ground(Rotation bodyToLvlh) => Wgs84.Intersect(PositionEarthM, Pose(bodyToLvlh).Boresight);
}
