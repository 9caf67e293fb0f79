namespace Pushbroom.Geometry;

/// <summary>An orbit propagated from elements: an <see cref="Sgp4Orbit"/> or a <see cref="KeplerOrbit"/>.</summary>
public abstract class Orbit : IOrbit
{
    private protected Orbit()
    {
    }

    /// <summary>The satellite, as people know it.</summary>
    public abstract string Name { get; }

    /// <summary>The time at which the elements hold.</summary>
    public abstract Instant Epoch { get; }

    /// <summary>The time of one revolution.</summary>
    public abstract double PeriodS { get; }

    /// <summary>The state at a time.</summary>
    /// <exception cref="PushbroomException">The orbit has decayed by then.</exception>
    public abstract OrbitState StateAt(Instant time);

    /// <summary>
    /// A sentence for the user if the epoch lies too far from <paramref name="time"/> to be trusted, or else null.
    /// </summary>
    public abstract string? EpochWarning(Instant time);

    internal Warning? StaleAt(Instant time) => EpochWarning(time) is { } text ? new Warning("stale-orbit", text) : null;

    internal Vector3D PositionEarthM(Instant time) => Frames.TemeToEarth(time).Apply(StateAt(time).PositionTemeM);

    /// <summary>The speed of the point under the satellite, without the Earth's rotation.</summary>
    internal double TrackSpeedMPerS(Instant time)
    {
        OrbitState state = StateAt(time);
        return state.VelocityTemeMPerS.Length * Wgs84.MeanRadiusM / state.PositionTemeM.Length;
    }

    private protected string? WarnBeyond(double days, Instant time, string consequence)
    {
        double ageDays = (time - Epoch) / Instant.SecondsPerDay;
        string side = ageDays > 0 ? "before" : "after";
        return Math.Abs(ageDays) > days
            ? Invariant(
                $"The epoch of the orbit of {Name} is {Math.Abs(ageDays):F1} days {side} the time it is used for. {consequence}")
            : null;
    }
}
