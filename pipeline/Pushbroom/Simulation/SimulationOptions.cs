using Pushbroom.Formats;
using Pushbroom.Geometry;

namespace Pushbroom.Simulation;

/// <summary>The scene, and how far the camera and the attitude control fall short of perfect.</summary>
public sealed record SimulationOptions
{
    /// <summary>Chooses the scene, the noise and the attitude errors. Plans flown with one seed see the same ground.</summary>
    public int Seed { get; init; }

    /// <summary>Whether land and water lie along the built-in shoreline. What covers them is made up all the same.</summary>
    public bool FollowsCoast { get; init; }

    /// <summary>The share of the Earth under cloud, from 0 to 1. A single scan may see more or less.</summary>
    public double CloudCover { get; init; } = 0.05;

    /// <summary>The point spread's full width at half maximum along track, from 500 km and before motion blur.</summary>
    public double PsfAlongM { get; init; } = Hypso.AlongTrackBlurM;

    /// <summary>The same along the slit.</summary>
    public double PsfAcrossM { get; init; } = Hypso.AcrossTrackBlurM;

    /// <summary>Multiplies photon and read noise; 0 leaves only the rounding to whole counts.</summary>
    public double NoiseScale { get; init; } = 1;

    /// <summary>The angle between the true attitude and the telemetry. Its direction is drawn anew for each scan.</summary>
    public double KnowledgeErrorDeg { get; init; } = 0.1;

    /// <summary>The slow wobble about the commanded attitude, as an RMS per axis.</summary>
    public double ControlErrorDeg { get; init; } = 0.015;

    /// <summary>How long the swing from each turn takes to die down to the size of the wobble; 0 for no swing.</summary>
    public double SettlingTimeS { get; init; } = 20;

    /// <summary>Vibration from 1 to 6 Hz, too fast for the telemetry to follow, as an RMS per axis.</summary>
    public double JitterDeg { get; init; } = 0.0003;

    /// <summary>HYPSO-1 matrices that give the camera its sensitivity, smile and stripes, in place of made-up ones.</summary>
    public CalibrationFolder? Calibration { get; init; }

    internal void Validate()
    {
        OptionException.ThrowIfOutside("The cloud cover", CloudCover, 0, 1);
        OptionException.ThrowIfOutside("The point spread along track in metres", PsfAlongM, 10, 2000);
        OptionException.ThrowIfOutside("The point spread across track in metres", PsfAcrossM, 10, 2000);
        OptionException.ThrowIfOutside("The noise scale", NoiseScale, 0, 100);
        OptionException.ThrowIfOutside("The knowledge error in degrees", KnowledgeErrorDeg, 0, 5);
        OptionException.ThrowIfOutside("The control error in degrees", ControlErrorDeg, 0, 1);
        OptionException.ThrowIfOutside("The settling time in seconds", SettlingTimeS, 0, 300);
        OptionException.ThrowIfOutside("The jitter in degrees", JitterDeg, 0, 0.1);
    }
}
