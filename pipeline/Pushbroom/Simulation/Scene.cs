using System.Runtime.Intrinsics;
using Pushbroom.Geometry;
using Pushbroom.Kernels;

namespace Pushbroom.Simulation;

/// <summary>The circumstances in which a line sees the ground. Directions are Earth-fixed unit vectors.</summary>
/// <param name="Up">The vertical at the middle of the line.</param>
/// <param name="ToSun">From there to the Sun.</param>
/// <param name="ToCamera">From there to the satellite.</param>
/// <param name="ElapsedS">Since the plan's culmination.</param>
internal readonly record struct Sighting(Vector3D Up, Vector3D ToSun, Vector3D ToCamera, double ElapsedS);

/// <summary>What lies on the ground, as a function of the place.</summary>
internal interface IScene
{
    /// <summary>The scene as one line sees it.</summary>
    CoverAt SeenIn(Sighting sighting);
}

/// <summary>Sets how much of each <see cref="Material"/> but haze shows at sixteen places. The amounts start at 0.</summary>
internal delegate void CoverAt(in Points groundEarthKm, Span<Vector512<float>> amounts);
