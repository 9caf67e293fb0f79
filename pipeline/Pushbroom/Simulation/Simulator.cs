using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Simulation;

/// <summary>Flies plans over a made-up scene.</summary>
public static class Simulator
{
    /// <summary>A lazy capture for each scan of the plan.</summary>
    /// <exception cref="OptionException">An option is out of range.</exception>
    public static IReadOnlyList<SimulatedCapture> Fly(Plan plan, SimulationOptions? options = null)
    {
        options ??= new SimulationOptions();
        options.Validate();
        ShoreDistance? shore = options.FollowsCoast ? new ShoreDistance() : null;
        return Fly(plan, options, new Landscape(options.Seed, options.CloudCover, shore));
    }

    /// <summary>Writes a capture as a HYPSO L1A file.</summary>
    public static void WriteCapture(SimulatedCapture capture, string path) => capture.Write(path, []);

    /// <summary>Writes the calibration of every capture flown without <see cref="SimulationOptions.Calibration"/>.</summary>
    public static void WriteCalibration(string folder) => MadeUpCalibration.Write(folder);

    internal static SimulatedCapture[] Fly(Plan plan, SimulationOptions options, IScene scene)
    {
        var flight = new Flight(plan, options);
        return [.. plan.Scans.Select((_, scan) => new SimulatedCapture(flight, scan, scene, options))];
    }

    /// <summary>The mode or a given name, with the scan's number if there are several.</summary>
    internal static string NameOf(Plan plan, int scan, string? name = null) =>
        (name ?? plan.Mode.Name()) + (plan.Scans.Count > 1 ? Invariant($"-{scan + 1}") : "");

    /// <summary>The plan's own warnings, and where its simulation departs from it.</summary>
    internal static IEnumerable<Warning> Warnings(Plan plan)
    {
        foreach (Warning warning in plan.TypedWarnings)
        {
            yield return warning;
        }

        if (plan.Mode == CaptureMode.Whiskbroom)
        {
            yield return new Warning(
                "mirror-not-simulated",
                "The mirror is not simulated: a slit as wide as its sweep scans the same ground at 12 lines a second.");
        }

        if (plan.Scans.Max(scan => scan.Camera.Samples) is > Hypso.WideSamples and var samples)
        {
            yield return new Warning(
                "samples-not-simulated",
                Invariant($"The sensor has {Hypso.WideSamples} samples, which share the field of view of the plan's {samples}."));
        }
    }
}
