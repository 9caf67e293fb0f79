using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Analysis;

/// <summary>Sets the telemetry around some scans against the command, and gathers the figures of each.</summary>
internal sealed class FlightJudge(Telemetry telemetry, ScanWindow[] windows, AttitudeOptions options, List<Warning> warnings)
{
    private const double SearchedBeforeS = 600;
    private const double ShownAroundS = 45;
    private const int FewRows = 10;

    private readonly PointingCommand command = new(options);

    public AttitudeResult Result(string source = "", IReadOnlyList<string>? inputFiles = null, bool isSimulated = false)
    {
        if (options.Commanded >= windows[0].End)
        {
            throw new OptionException($"The command at {options.Commanded} must come before the scan ends, at {windows[0].End}.");
        }

        FlownStep[] steps = JudgedSteps(out (ScanWindow Window, int[] Rows)[] covered, out bool hasMeasuredRates);
        FlownScan[] scans =
            Array.ConvertAll(covered, scan => Scan(scan.Window, Array.ConvertAll(scan.Rows, row => steps[row]), steps));
        var overall = FlightFigures.Of(
            [.. covered.SelectMany(scan => scan.Rows).Select(row => steps[row])],
            [.. scans.Select(scan => scan.Ground).OfType<ScanGround>()]);
        Caution(overall);
        Instant shownFrom = Earlier(scans[0].Start - ShownAroundS, scans[0].Commanded - ShownAroundS / 3);
        return new AttitudeResult
        {
            Overall = overall,
            Scans = scans,
            Steps = Array.FindAll(steps, step => step.Time >= shownFrom),
            TypedWarnings = warnings,
            Options = options,
            HasMeasuredRates = hasMeasuredRates,
            IsSimulated = isSimulated,
            Source = source,
            InputFiles = inputFiles ?? [],
        };
    }

    private static Instant Earlier(Instant time, Instant? other) => other < time ? other.Value : time;

    private FlownStep[] JudgedSteps(out (ScanWindow Window, int[] Rows)[] covered, out bool hasMeasuredRates)
    {
        Instant from = Earlier(windows[0].Start - SearchedBeforeS, options.Commanded);
        FlownStep[] steps = LvlhMotion.Steps(telemetry, from, windows[^1].End + ShownAroundS, out Vector3D[] measured);
        covered = Covered(steps);
        int[] scanning = [.. covered.SelectMany(scan => scan.Rows)];
        Vector3D[] differenced = LvlhMotion.Differences(telemetry, steps);
        hasMeasuredRates = LvlhMotion.CanTrust(measured, differenced, scanning, warnings);
        Vector3D[] rates = hasMeasuredRates ? measured : differenced;

        // Only a plan has several scans, and it has rates of its own.
        Vector3D meanRadPerS = FlightFigures.Mean(scanning.Select(row => rates[row]));
        return [.. steps.Select((step, row) => command.Judge(step with { RateBodyRadPerS = rates[row] }, meanRadPerS))];
    }

    private (ScanWindow Window, int[] Rows)[] Covered(FlownStep[] steps)
    {
        (ScanWindow Window, int[] Rows)[] covered = [.. windows.Select(window => (window, RowsOf(window, steps)))];
        foreach ((ScanWindow window, int[] rows) in covered)
        {
            string name = $"the scan at {window.Start.Brief()}";
            if (rows.Length == 0)
            {
                warnings.Add("scan-not-covered", $"The telemetry does not cover {name}, which is left out.");
            }
            else if (rows.Length < FewRows)
            {
                warnings.Add(
                    "few-telemetry-rows", Invariant($"The errors of {name} rest on only {rows.Length} rows of telemetry."));
            }
            else if (UncoveredS(window) is > 1 and var uncoveredS)
            {
                warnings.Add(
                    "telemetry-gap",
                    Invariant($"The telemetry lacks about {uncoveredS:F0} s of {name}; its figures are of the rest."));
            }
        }

        return covered.Any(scan => scan.Rows.Length > 0)
            ? Array.FindAll(covered, scan => scan.Rows.Length > 0)
            : throw new PushbroomException(
                $"The telemetry does not cover the scan at {windows[0].Start.Brief()}: its attitude runs from "
                + $"{telemetry.Attitudes[0].Time.Brief()} to {telemetry.Attitudes[^1].Time.Brief()}, and its position from "
                + $"{telemetry.Positions[0].Time.Brief()} to {telemetry.Positions[^1].Time.Brief()}.");
    }

    /// <summary>The rows within a scan. One that fits between two rows takes those two.</summary>
    private int[] RowsOf(ScanWindow window, FlownStep[] steps)
    {
        int[] inside = [.. Enumerable.Range(0, steps.Length).Where(row => window.Contains(steps[row].Time))];
        int next = Array.FindIndex(steps, step => step.Time > window.End);
        return inside.Length == 0 && next > 0 && window.End > window.Start && IsKnown(window.Middle) ? [next - 1, next] : inside;
    }

    private bool IsKnown(Instant time) => telemetry.BodyToTemeAt(time) is not null && telemetry.StateAt(time) is not null;

    private double UncoveredS(ScanWindow window)
    {
        const int Probes = 500;
        double stepS = (window.End - window.Start) / Probes;
        return stepS * Enumerable.Range(0, Probes).Count(probe => !IsKnown(window.Start + stepS * (probe + 0.5)));
    }

    private FlownScan Scan(ScanWindow window, FlownStep[] inside, FlownStep[] all)
    {
        Rotation middle = inside.MinBy(step => Math.Abs(step.Time - window.Middle))!.BodyToLvlh.AlignedWith(Rotation.Identity);
        ScanGround? ground = window.Model is { Lines: > 1 } model ? new ScanGround(model, middle, options.Box) : null;
        var scan = new FlownScan(window.Start, window.End, middle, FlightFigures.Of(inside, ground is null ? [] : [ground]))
        {
            Ground = ground,
        };
        return Settling.Of(scan, all, command.CommandedFor(window.Middle), options.SettledDeg, warnings);
    }

    private void Caution(FlightFigures overall)
    {
        if (overall is { MeanErrorDeg: > 170, MeanBoresightErrorDeg: < 45 })
        {
            warnings.Add(
                "facing-reversed",
                "The satellite faced the other way, turned 180° about the boresight from the command. "
                + $"Judge it by the boresight error, or give the command as it was flown (plan {PlanOptions.BackwardsKey}).");
        }

        if (options.RateBodyRadPerS is { } given && (overall.MeanRateRadPerS + given).Length < given.Length / 2)
        {
            warnings.Add(
                "rate-reversed",
                "The satellite turned against the given rate. Flown backwards, rates about body x and y change sign.");
        }

        if (overall.SamplesInBox == 0)
        {
            warnings.Add("empty-box", "No sample lies in the box. Its order is south, west, north, east.");
        }
    }
}
