using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Analysis;

/// <summary>Judges how a maneuver was flown, by the method of Kristiansen et al. and Langer et al.</summary>
public static class Attitude
{
    /// <summary>The scan of a capture, whose <see cref="Cubes.CubeInfo.Geolocation"/> this is.</summary>
    /// <exception cref="PushbroomException">The telemetry or the plan does not cover the scan.</exception>
    public static AttitudeResult Measure(SensorModel capture, AttitudeOptions? options = null) =>
        Judge(capture, options ?? new AttitudeOptions(), []).Result();

    /// <summary>The scans of <see cref="AttitudeOptions.Plan"/>, or else one stretch of the telemetry.</summary>
    /// <exception cref="PushbroomException">The telemetry does not cover any scan.</exception>
    public static AttitudeResult Measure(Telemetry telemetry, AttitudeOptions? options = null) =>
        Judge(telemetry, options ?? new AttitudeOptions(), new SensorCorrections(), [.. telemetry.Warnings]).Result();

    internal static FlightJudge Judge(SensorModel capture, AttitudeOptions options, List<Warning> warnings)
    {
        options.Validate();
        if (options.DescribesScan)
        {
            throw new OptionException("A capture has its own times and frame rate", "Those options are for a telemetry file.");
        }

        capture = new SensorModel(capture.Telemetry.AsMeasured(), capture.Clock, capture.Camera, capture.Level.Corrections);
        var window = new ScanWindow(capture.Clock.TimeAt(0), capture.Clock.TimeAt(capture.Lines - 1), capture);
        if (options.Plan is { } plan)
        {
            CompareTimes(window, plan, warnings);
        }

        return new FlightJudge(capture.Telemetry, [window], options, warnings);
    }

    internal static FlightJudge Judge(
        Telemetry telemetry, AttitudeOptions options, SensorCorrections corrections, List<Warning> warnings)
    {
        options.Validate();
        if (telemetry.Attitudes.Count < 2 || telemetry.Positions.Count < 2)
        {
            throw new PushbroomException("The telemetry has fewer than two sound rows of attitude or of position.");
        }

        telemetry = telemetry.AsMeasured();

        // A whiskbroom's lines are sweeps of a mirror, of which the telemetry says nothing.
        SensorModel? Model(PlannedScan scan) => options.Plan?.Mode == CaptureMode.Whiskbroom
            ? null
            : new SensorModel(telemetry, scan.Clock(), scan.Camera, corrections);

        if (options.Plan is { } plan)
        {
            ScanWindow[] planned = [.. plan.Scans.Select(scan => new ScanWindow(scan.Start, scan.End, Model(scan)))];
            return new FlightJudge(telemetry, planned, options, warnings);
        }

        Instant start = options.From ?? telemetry.Attitudes[0].Time;
        Instant end = options.Until ?? telemetry.Attitudes[^1].Time;
        SensorModel? model = null;
        if (options.FramesPerSecond is { } fps && end > start)
        {
            double lines = Math.Round((end - start) * fps);
            OptionException.ThrowIfOutside(
                "The number of lines from the scan's start to its end", lines, 2, AttitudeOptions.MostLines);
            model = Model(new PlannedScan(start, (int)lines, fps, ExposureMs: 0, options.Camera));
        }
        else
        {
            warnings.Add(
                "no-ground-figures",
                $"No GSD, area or count of samples: they need a capture, a plan ({AttitudeOptions.PlanKey}) "
                    + $"or a frame rate ({AttitudeOptions.FrameRateKey}).");
        }

        return new FlightJudge(telemetry, [new ScanWindow(start, end, model)], options, warnings);
    }

    private static void CompareTimes(ScanWindow window, Plan plan, List<Warning> warnings)
    {
        const double SlackS = 1;
        PlannedScan nearest = plan.Scans.MinBy(scan => Math.Abs(scan.Middle - window.Middle))!;
        if (window.End < nearest.Start || window.Start > nearest.End)
        {
            throw PushbroomException.Because(
                $"The plan is not of this capture, which starts at {window.Start.Brief()}: "
                    + $"its nearest scan starts at {nearest.Start.Brief()}",
                "Give the plan that was flown.");
        }

        if (Math.Max(nearest.Start - window.Start, window.End - nearest.End) is > SlackS and var outsideS)
        {
            warnings.Add("outside-plan", Invariant($"The capture reaches {outsideS:F1} s outside the planned scan."));
        }
    }
}

/// <summary>The time of a scan, and its sensor model if its lines are known.</summary>
internal sealed record ScanWindow(Instant Start, Instant End, SensorModel? Model)
{
    public Instant Middle => Start + (End - Start) / 2;

    public bool Contains(Instant time) => time >= Start && time <= End;
}
