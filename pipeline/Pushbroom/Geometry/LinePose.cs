using System.Runtime.CompilerServices;
using Pushbroom.Kernels;

namespace Pushbroom.Geometry;

/// <summary>The camera at one line, in the Earth-fixed frame. All NaN in a telemetry gap.</summary>
/// <param name="OriginM">The satellite.</param>
/// <param name="Slit">The camera's y axis.</param>
/// <param name="Boresight">The camera's z axis.</param>
internal readonly record struct LinePose(Vector3D OriginM, Vector3D Slit, Vector3D Boresight)
{
    public static LinePose Unknown => new(Vector3D.NaN, Vector3D.NaN, Vector3D.NaN);

    public bool IsKnown => OriginM.IsFinite;

    /// <summary>The camera's x axis, square to the plane that the line sees.</summary>
    public Vector3D Normal => Slit.Cross(Boresight);

    [MethodImpl(Lanes.Inline)]
    public static LinePose Lerp(in LinePose a, in LinePose b, double fraction) => new(
        Vector3D.Lerp(a.OriginM, b.OriginM, fraction),
        Vector3D.Lerp(a.Slit, b.Slit, fraction),
        Vector3D.Lerp(a.Boresight, b.Boresight, fraction));

    public Vector3D Ray(double tangent) => Boresight - Slit * tangent;

    /// <summary>How far a point lies ahead of the plane that the line sees.</summary>
    [MethodImpl(Lanes.Inline)]
    public double AheadM(Vector3D earthM) => Normal.Dot(earthM - OriginM);

    /// <summary>
    /// The inverse of <see cref="Ray"/> for a point in the plane; exact although interpolated axes are not unit.
    /// </summary>
    public double TangentOf(Vector3D earthM)
    {
        Vector3D sight = earthM - OriginM;
        return Boresight.Cross(sight).Dot(Normal) / Slit.Cross(sight).Dot(Normal);
    }
}
