namespace Pushbroom.Geometry;

/// <summary>Ground that is not level. All heights here are above the ellipsoid. Safe to share between threads.</summary>
internal abstract class Terrain
{
    public abstract double HeightAtM(GeodeticPoint place);

    /// <summary>The height at which a ray first meets the ground; NaN if it passes the horizon.</summary>
    public abstract double MeetM(Vector3D originEarthM, Vector3D rayEarth);

    /// <summary>The same for a line's rays, of which ray i runs along <paramref name="first"/> + i × step.</summary>
    public abstract void MeetM(Vector3D originEarthM, Vector3D first, Vector3D step, Span<double> heightsM);
}
