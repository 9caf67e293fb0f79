namespace Pushbroom.Geometry;

/// <summary>A satellite's position and velocity in TEME, the inertial frame of TLEs and of HYPSO's telemetry.</summary>
/// <param name="PositionTemeM">The position.</param>
/// <param name="VelocityTemeMPerS">The velocity.</param>
public readonly record struct OrbitState(Vector3D PositionTemeM, Vector3D VelocityTemeMPerS);

/// <summary>Anything that says where a satellite is.</summary>
public interface IOrbit
{
    /// <summary>The state at a time.</summary>
    OrbitState StateAt(Instant time);
}

/// <summary>Rotations between TEME, the Earth-fixed frame and LVLH.</summary>
public static class Frames
{
    /// <summary>By Greenwich mean sidereal time (IAU 1982). Polar motion, 15 m at most, is left out.</summary>
    public static Rotation TemeToEarth(Instant time, double ut1MinusUtcS = 0)
    {
        Instant ut1 = time + ut1MinusUtcS;
        double centuries = ut1.DaysSinceJ2000 / 36525;
        double atMidnightS = 24110.54841 + centuries * (8640184.812866 + centuries * (0.093104 - 6.2e-6 * centuries));
        double siderealS = (atMidnightS + ut1.UnixSeconds % Instant.SecondsPerDay) % Instant.SecondsPerDay;
        return Rotation.AboutZ(-Math.Tau * siderealS / Instant.SecondsPerDay);
    }

    /// <summary>LVLH has z towards the Earth's centre, y along z × velocity, and x completing the set.</summary>
    public static Rotation LvlhToTeme(OrbitState state)
    {
        Vector3D z = -state.PositionTemeM.Normalized();
        Vector3D y = z.Cross(state.VelocityTemeMPerS).Normalized();
        return Rotation.FromAxes(y.Cross(z), y, z);
    }
}
