using Pushbroom.Cubes;

namespace Pushbroom.Stages;

/// <summary>
/// Sharpens along track by deconvolution, on the true spacing of the lines. Saturated and missing pixels keep their values,
/// and their neighbours are made without them.
/// </summary>
/// <param name="PsfM">The along-track blur as captured: a Gaussian's full width at half maximum on the ground.</param>
/// <param name="ToM">The width wanted, below <paramref name="PsfM"/>.</param>
public sealed record Restore(double PsfM, double ToM) : IStage
{
    internal const double DefaultNoiseGain = 2.9;
    internal const double HighestNoiseGain = 100;
    private const int MostLinesAssessed = 100;
    private const long MostHaloValues = 1 << 28;

    internal static readonly OptionKey PsfKey = new(
        "psf", "Restore.PsfM", "M", "The camera's blur along track, as a full width at half maximum. HYPSO's is about 520.")
    {
        Range = (1e-6, 1e6),
    };

    internal static readonly OptionKey ToKey = new("to", "Restore.ToM", "M", "The width to sharpen that blur to.");

    internal static readonly OptionKey NoiseGainKey = new(
        "max_noise_gain", "Restore.MostNoiseGain", "X",
        Invariant($"Stop sharpening where noise would grow more than this. Default: {DefaultNoiseGain}."))
    {
        Range = (1.1, HighestNoiseGain),
    };

    internal static readonly OptionKey SpacingKey = new(
        "line_spacing", "Restore.LineSpacingM", "M",
        "The distance between lines, for sharpening. Default: from the geolocation.")
    {
        Range = (1e-9, 1e6),
    };

    /// <summary>The most that noise may grow. Where the width would cost more, the result is as sharp as this allows.</summary>
    public double MostNoiseGain { get; init; } = DefaultNoiseGain;

    /// <summary>An even distance between lines, in place of the geolocation's. A cube without geolocation needs it.</summary>
    public double? LineSpacingM { get; init; }

    /// <inheritdoc/>
    public string Description => Invariant($"restore psf={PsfM} to={ToM} max-noise-gain={MostNoiseGain}")
        + (LineSpacingM is { } spacingM ? Invariant($" line-spacing={spacingM}") : "");

    internal static StageKind Kind => StageKind.Of(
        "restore",
        "Sharpen a slew along track.",
        [PsfKey, ToKey, NoiseGainKey, SpacingKey],
        values => new Restore(
            values.Number(PsfKey) ?? throw values.Missing(PsfKey), values.Number(ToKey) ?? throw values.Missing(ToKey))
        {
            MostNoiseGain = values.Number(NoiseGainKey) ?? DefaultNoiseGain,
            LineSpacingM = values.Number(SpacingKey),
        });

    /// <summary>The width and noise that <see cref="Apply"/> gives a cube. They follow from its geometry alone.</summary>
    public RestoreOutcome Assess(CubeInfo info)
    {
        ScanTrack track = TrackOf(info);
        return Assess(info, track, new RestoreFilter(this, track));
    }

    /// <inheritdoc/>
    public Cube Apply(Cube input) => ApplyAndAssess(input).Cube;

    /// <inheritdoc/>
    public void Validate()
    {
        PsfKey.Check(PsfM);
        if (!(ToM > 0 && ToM < PsfM))
        {
            throw ToKey.Refusal(
                Invariant($"is {ToM} m, but must be above 0 and below the {PsfM} m of {PsfKey}: restoring only sharpens."));
        }

        NoiseGainKey.Check(MostNoiseGain);
        SpacingKey.Check(LineSpacingM);
    }

    internal (Cube Cube, RestoreOutcome Outcome) ApplyAndAssess(Cube input)
    {
        input.Info.ThrowIfLabels("sharpened");
        CubeInfo info = input.Info;
        ScanTrack track = TrackOf(info);
        var filter = new RestoreFilter(this, track);
        RestoreOutcome outcome = Assess(info, track, filter);
        int haloLines = 0;
        for (int line = 0; line < track.Lines; line++)
        {
            (int first, int end) = filter.Neighbours(line);
            haloLines = Math.Max(haloLines, Math.Max(line - first, end - 1 - line));
        }

        if ((2L * haloLines + 1) * info.Shape.ValuesPerLine > MostHaloValues)
        {
            throw info.Refusal(
                Invariant($"restoring holds {2 * haloLines + 1} lines at once, which is over 1 GB"), "Crop it first.");
        }

        CubeInfo restored = info with
        {
            History = [.. info.History, Description],
            TypedWarnings = [.. info.TypedWarnings, .. outcome.TypedWarnings],
            Encoding = null,
            IsResampled = true,
        };
        return (new RestoredCube(input, restored, filter, haloLines), outcome);
    }

    private ScanTrack TrackOf(CubeInfo info)
    {
        Validate();
        if (LineSpacingM is { } spacingM)
        {
            return ScanTrack.FromSteps(Enumerable.Repeat(spacingM, info.Shape.Lines - 1));
        }

        return info.Geolocation is { } geolocation
            ? ScanTrack.Of(geolocation, leastStepM: PsfM / 100)
            : throw info.Refusal(
                "it has no geolocation, so the distance between its lines is unknown",
                $"Give {InputKeys.Telemetry}, or {SpacingKey} in metres.");
    }

    private RestoreOutcome Assess(CubeInfo info, ScanTrack track, RestoreFilter filter)
    {
        int[] restored = [.. Enumerable.Range(0, track.Lines).Where(line => filter.Neighbours(line) != (line, line + 1))];
        double spacingM = track.MedianStepM();
        if (restored.Length == 0)
        {
            throw double.IsNaN(spacingM)
                ? info.Refusal(
                    "no two of its lines are known to follow each other along the ground",
                    $"Check the telemetry, or give {SpacingKey}.")
                : info.Refusal(
                    Invariant($"its lines lie {spacingM:G4} m apart, so a blur of {PsfM} m does not reach from one to the next"),
                    $"Check that {PsfKey} is in metres.");
        }

        int count = Math.Min(restored.Length, MostLinesAssessed);
        double[] widthsM = new double[count];
        double sumOfSquares = 0;
        for (int i = 0; i < count; i++)
        {
            (widthsM[i], double gain) = filter.Outcome(restored[(int)((i + 0.5) * restored.Length / count)]);
            sumOfSquares += gain * gain;
        }

        var outcome = new RestoreOutcome(
            Statistics.Median(widthsM), Math.Sqrt(sumOfSquares / count), spacingM, track.Lines - restored.Length);
        return outcome with { TypedWarnings = [.. Shortfalls(outcome, track, filter)] };
    }

    private string WhyWider(RestoreOutcome outcome, RestoreFilter filter)
    {
        if (outcome.NoiseGain <= 0.9 * MostNoiseGain)
        {
            return Invariant($"lines {outcome.LineSpacingM:G4} m apart allow no more");
        }

        string remedy = filter.NoiseGainNeeded(outcome.LineSpacingM) is { } needed && needed > MostNoiseGain
            ? Invariant($"{NoiseGainKey} {Math.Ceiling(10 * needed) / 10} reaches it")
            : $"A higher {NoiseGainKey} comes closer";
        return Invariant($"more would raise the noise over {MostNoiseGain} times. {remedy}");
    }

    private IEnumerable<Warning> Shortfalls(RestoreOutcome outcome, ScanTrack track, RestoreFilter filter)
    {
        if (outcome.WidthM > 1.02 * ToM)
        {
            yield return new Warning(
                "width-not-reached",
                Invariant($"The blur is narrowed to {outcome.WidthM:G4} m, not {ToM} m: {WhyWider(outcome, filter)}."));
        }

        if (track.UnlocatedLines > 0)
        {
            yield return new Warning(
                "lines-without-place",
                Invariant($"{track.UnlocatedLines} lines have no place on the ground, and are left as they were."));
        }

        if (outcome.UnchangedLines - track.UnlocatedLines is > 0 and int still)
        {
            yield return new Warning(
                "lines-not-restored",
                Invariant($"{still} lines are left as they were, since the scan stops, slides sideways or jumps there."));
        }

        if (track.TurningLines > 0)
        {
            yield return new Warning(
                "scan-turns",
                Invariant($"The scan turns at {track.TurningLines} lines, ")
                    + "whose ends are spaced over 10% unlike the middle, which is used.");
        }
    }
}
