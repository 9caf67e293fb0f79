namespace Pushbroom.Planning;

/// <summary>What decides the pitch angles of a slew.</summary>
public sealed class SlewGoal
{
    internal const double SteepestPitchDeg = 60;

    private SlewGoal()
    {
    }

    internal (double StartDeg, double EndDeg)? Angles { get; private init; }

    internal double? WantedGain { get; private init; }

    internal double? WantedLengthKm { get; private init; }

    /// <summary>The angles themselves; positive looks ahead.</summary>
    public static SlewGoal Pitch(double startDeg, double endDeg)
    {
        OptionException.ThrowIfOutside("The pitch at the start in degrees", startDeg, -SteepestPitchDeg, SteepestPitchDeg);
        OptionException.ThrowIfOutside("The pitch at the end in degrees", endDeg, -SteepestPitchDeg, SteepestPitchDeg);
        return new SlewGoal { Angles = (startDeg, endDeg) };
    }

    /// <summary>The symmetric angles that give this gain in SNR after binning to a baseline's GSD.</summary>
    public static SlewGoal SnrGain(double gain)
    {
        OptionException.ThrowIfOutside("The SNR gain", gain, 1, 100);
        return new SlewGoal { WantedGain = gain };
    }

    /// <summary>The symmetric angles that give the most gain while the scan stays this long.</summary>
    public static SlewGoal ShortestScan(double lengthKm)
    {
        OptionException.ThrowIfOutside("The shortest scan in km", lengthKm, 0.001, 20_000);
        return new SlewGoal { WantedLengthKm = lengthKm };
    }
}
