using System.Runtime.CompilerServices;
using Pushbroom.Kernels;

namespace Pushbroom.Geometry;

/// <summary>A vector in three dimensions. The name of what holds it gives its frame and unit.</summary>
/// <param name="X">The first component.</param>
/// <param name="Y">The second component.</param>
/// <param name="Z">The third component.</param>
public readonly record struct Vector3D(double X, double Y, double Z)
{
    /// <summary>(1, 0, 0).</summary>
    public static Vector3D UnitX => new(1, 0, 0);

    /// <summary>(0, 1, 0).</summary>
    public static Vector3D UnitY => new(0, 1, 0);

    /// <summary>(0, 0, 1).</summary>
    public static Vector3D UnitZ => new(0, 0, 1);

    /// <summary>The Euclidean length.</summary>
    public double Length => Math.Sqrt(Dot(this));

    /// <summary>Whether no component is NaN or infinite.</summary>
    public bool IsFinite => double.IsFinite(X + Y + Z);

    internal static Vector3D NaN => new(double.NaN, double.NaN, double.NaN);

    /// <summary>The sum.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector3D operator +(Vector3D a, Vector3D b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    /// <summary>The difference.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector3D operator -(Vector3D a, Vector3D b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    /// <summary>The opposite vector.</summary>
    public static Vector3D operator -(Vector3D a) => new(-a.X, -a.Y, -a.Z);

    /// <summary>The vector scaled.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector3D operator *(Vector3D a, double factor) => new(a.X * factor, a.Y * factor, a.Z * factor);

    /// <summary>The vector scaled.</summary>
    public static Vector3D operator *(double factor, Vector3D a) => a * factor;

    /// <summary>The vector divided.</summary>
    public static Vector3D operator /(Vector3D a, double divisor) => new(a.X / divisor, a.Y / divisor, a.Z / divisor);

    /// <summary>The scalar product.</summary>
    [MethodImpl(Lanes.Inline)]
    public double Dot(Vector3D other) => X * other.X + Y * other.Y + Z * other.Z;

    /// <summary>The vector product.</summary>
    [MethodImpl(Lanes.Inline)]
    public Vector3D Cross(Vector3D other) =>
        new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);

    /// <summary>The same direction with length 1.</summary>
    public Vector3D Normalized() => this / Length;

    /// <summary>The angle to another vector, accurate near 0 and π too.</summary>
    public double AngleToRad(Vector3D other) => Math.Atan2(Cross(other).Length, Dot(other));

    [MethodImpl(Lanes.Inline)]
    internal static Vector3D Lerp(Vector3D a, Vector3D b, double fraction) => a + (b - a) * fraction;

    internal Triple ToTriple() => new(X, Y, Z);
}
