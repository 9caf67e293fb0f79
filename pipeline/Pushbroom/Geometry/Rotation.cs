namespace Pushbroom.Geometry;

/// <summary>A rotation as a unit quaternion, scalar first. One named <c>bodyToTeme</c> takes body vectors to TEME.</summary>
/// <param name="W">The scalar part.</param>
/// <param name="X">The vector part along x.</param>
/// <param name="Y">The vector part along y.</param>
/// <param name="Z">The vector part along z.</param>
public readonly record struct Rotation(double W, double X, double Y, double Z)
{
    /// <summary>No rotation.</summary>
    public static Rotation Identity => new(1, 0, 0, 0);

    /// <summary>The true angle of the rotation, 0 to π.</summary>
    public double AngleRad => 2 * Math.Atan2(VectorPart.Length, Math.Abs(W));

    internal double Norm => Math.Sqrt(Dot(this));

    private Vector3D VectorPart => new(X, Y, Z);

    /// <summary>First <paramref name="b"/>, then <paramref name="a"/>.</summary>
    public static Rotation operator *(Rotation a, Rotation b) => new(
        a.W * b.W - a.X * b.X - a.Y * b.Y - a.Z * b.Z,
        a.W * b.X + a.X * b.W + a.Y * b.Z - a.Z * b.Y,
        a.W * b.Y - a.X * b.Z + a.Y * b.W + a.Z * b.X,
        a.W * b.Z + a.X * b.Y - a.Y * b.X + a.Z * b.W);

    /// <summary>A right-handed turn about the vector's direction, by its length in radians.</summary>
    public static Rotation FromRotationVector(Vector3D vectorRad)
    {
        double angleRad = vectorRad.Length;
        double scale = angleRad < 1e-12 ? 0.5 : Math.Sin(angleRad / 2) / angleRad;
        return new Rotation(Math.Cos(angleRad / 2), vectorRad.X * scale, vectorRad.Y * scale, vectorRad.Z * scale);
    }

    /// <summary>Yaw about z, then pitch about the new y, then roll about the new x.</summary>
    public static Rotation FromEuler(EulerAngles angles) =>
        AboutZ(double.DegreesToRadians(angles.YawDeg))
        * AboutY(double.DegreesToRadians(angles.PitchDeg))
        * AboutX(double.DegreesToRadians(angles.RollDeg));

    /// <summary>The rotation that takes the unit axes to the given orthonormal ones. Exact at 0° and 180° too.</summary>
    public static Rotation FromAxes(Vector3D x, Vector3D y, Vector3D z)
    {
        // Each candidate is the quaternion times one of its own components; the largest loses the least precision.
        ReadOnlySpan<Rotation> candidates =
        [
            new(1 + x.X + y.Y + z.Z, y.Z - z.Y, z.X - x.Z, x.Y - y.X),
            new(y.Z - z.Y, 1 + x.X - y.Y - z.Z, x.Y + y.X, z.X + x.Z),
            new(z.X - x.Z, x.Y + y.X, 1 - x.X + y.Y - z.Z, y.Z + z.Y),
            new(x.Y - y.X, z.X + x.Z, y.Z + z.Y, 1 - x.X - y.Y + z.Z),
        ];
        Rotation best = candidates[0];
        foreach (Rotation candidate in candidates)
        {
            best = candidate.Norm > best.Norm ? candidate : best;
        }

        return best.Normalized().AlignedWith(Identity);
    }

    /// <summary>The rotation a fraction of the shorter way from <paramref name="a"/> to <paramref name="b"/>.</summary>
    public static Rotation Slerp(Rotation a, Rotation b, double fraction) =>
        a * FromRotationVector((a.Inverse() * b).ToRotationVector() * fraction);

    /// <summary>The opposite rotation.</summary>
    public Rotation Inverse() => new(W, -X, -Y, -Z);

    /// <summary>The vector, rotated.</summary>
    public Vector3D Apply(Vector3D vector)
    {
        Vector3D twice = 2 * VectorPart.Cross(vector);
        return vector + W * twice + VectorPart.Cross(twice);
    }

    /// <summary>The axis times the angle in radians, the shorter way round.</summary>
    public Vector3D ToRotationVector()
    {
        double sine = VectorPart.Length;
        return VectorPart * Math.CopySign(sine < 1e-12 ? 2 : AngleRad / sine, W);
    }

    /// <summary>The angles that <see cref="FromEuler"/> takes.</summary>
    public EulerAngles ToEuler() => new(
        double.RadiansToDegrees(Math.Atan2(2 * (W * X + Y * Z), 1 - 2 * (X * X + Y * Y))),
        double.RadiansToDegrees(Math.Asin(Math.Clamp(2 * (W * Y - Z * X), -1, 1))),
        double.RadiansToDegrees(Math.Atan2(2 * (W * Z + X * Y), 1 - 2 * (Y * Y + Z * Z))));

    internal static Rotation AboutX(double angleRad) => FromRotationVector(Vector3D.UnitX * angleRad);

    internal static Rotation AboutY(double angleRad) => FromRotationVector(Vector3D.UnitY * angleRad);

    internal static Rotation AboutZ(double angleRad) => FromRotationVector(Vector3D.UnitZ * angleRad);

    internal double Dot(Rotation other) => W * other.W + X * other.X + Y * other.Y + Z * other.Z;

    internal Rotation Normalized() => Scaled(1 / Norm);

    /// <summary>The same rotation, with the sign that lies nearer to <paramref name="other"/>.</summary>
    internal Rotation AlignedWith(Rotation other) => Dot(other) < 0 ? Scaled(-1) : this;

    private Rotation Scaled(double factor) => new(W * factor, X * factor, Y * factor, Z * factor);
}

/// <summary>Aerospace (3-2-1) Euler angles. From LVLH, a positive pitch looks ahead and a positive roll to the left.</summary>
/// <param name="RollDeg">About x.</param>
/// <param name="PitchDeg">About y.</param>
/// <param name="YawDeg">About z.</param>
public readonly record struct EulerAngles(double RollDeg, double PitchDeg, double YawDeg);
