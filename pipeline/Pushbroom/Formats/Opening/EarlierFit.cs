using Pushbroom.Cubes;
using Pushbroom.Formats.NetCdf;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>Keeps a cube's history true when geometry options meet places that were fitted to the ground before.</summary>
internal static class EarlierFit
{
    // Products of every release record a fit to control points or a shore with these words, and with nothing else.
    private const string FitWords = "with a cross-validated error of";
    private const string OwnPoints = "placed by the file's own control points";
    private const double LeastMoveM = 0.5;

    /// <summary>The same cube, with its file's own control points in its history, where products keep them.</summary>
    public static CubeInfo Noted(CubeInfo info) =>
        info.TypedWarnings.Any(warning => warning.Kind == StoredNavigation.OwnPointsKind)
            ? info with { History = [.. info.History, OwnPoints] }
            : info;

    /// <summary>A height or UT1 alone is no reason to give up fitted places for those of the bare telemetry.</summary>
    public static bool Outweighs(CubeInfo info, InputOptions options) =>
        info.Geolocation is not (null or SensorModel) && info.History.Any(IsFit) && !options.AffectsPointing;

    /// <summary>The cube as the options placed it, with a history and warnings that say what became of the fit.</summary>
    public static CubeInfo Reconcile(CubeInfo opened, CubeInfo placed, InputOptions options)
    {
        if (opened.Geolocation is not { } before || placed.Geolocation is not SensorModel after || before == after
            || !opened.History.Any(IsFit))
        {
            return placed;
        }

        double movedM = FurthestMoveM(before, after);
        if (before is SensorModel && movedM < LeastMoveM)
        {
            return placed;
        }

        bool isKept = before is SensorModel && options.Boresight is null;
        string moved = Invariant($"by up to {movedM:F0} m");
        string[] withoutFits = [.. placed.History.Where(step => !IsFit(step))];
        placed = isKept
            ? placed with { History = [.. placed.History, $"moved {moved} since that fit, by other geometry options"] }
            : placed.WithoutWarnings(StoredNavigation.OwnPointsKind) with { History = withoutFits };
        bool isFittedAgain = options.ControlPointsFile is not null || options.AlignOn is not null;
        return isFittedAgain ? placed : placed.WithWarning(
            isKept ? "correction-outdated" : "correction-dropped",
            $"The geometry options {(isKept ? "outdate" : "drop")} the earlier correction on control points or a shore, and move "
                + $"the places {moved}. Give {InputKeys.ControlPoints} or {InputKeys.Align} to correct them again.");
    }

    private static bool IsFit(string step) => step == OwnPoints || step.Contains(FitWords, StringComparison.Ordinal);

    private static double FurthestMoveM(Geolocation before, Geolocation after)
    {
        double[] shares = [0, 0.5, 1];
        IEnumerable<double?> movesM =
            from line in shares.Select(share => share * (before.Lines - 1))
            from sample in shares.Select(share => share * (before.Samples - 1))
            select (after.PixelToEarth(line, sample) - before.PixelToEarth(line, sample))?.Length;
        return movesM.Max() ?? 0;
    }
}
