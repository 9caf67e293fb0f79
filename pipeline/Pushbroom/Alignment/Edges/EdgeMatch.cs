namespace Pushbroom.Alignment;

/// <summary>Why a capture could not be laid on a reference.</summary>
internal enum Mismatch
{
    /// <summary>No turn within reach brings edges of both into view.</summary>
    NothingInReach,

    /// <summary>No turn scores better than chance would.</summary>
    NoLikeness,

    /// <summary>Turns far apart score nearly alike, as along a straight shore.</summary>
    Ambiguous,

    /// <summary>Too few tiles bear the best turn out.</summary>
    FewMatches,
}

/// <summary>
/// Lays a capture on a reference by the directions of their edges, which outlast weather, season and reversed contrast.
/// </summary>
/// <param name="Failure">Null if it matched.</param>
/// <param name="Peak">What the search found; null if nothing was in reach.</param>
/// <param name="Fit">The correction; none if it failed.</param>
/// <param name="Ties">The tiles that agree with it.</param>
internal sealed record EdgeMatch(Mismatch? Failure, Peak? Peak, AttitudeFit Fit, TiePoint[] Ties)
{
    // The best of some thousands of wrong turns stands about 4 standard deviations high.
    private const double LeastSigmas = 6;
    private const int FewestTies = 3;

    // A wrong coast that runs the same way scores well all along a ridge, where chance lifts one spot above the rest: the less,
    // the more tiles there are. So the lead must be over 1 + k / √ties, with a smaller k if nearly all fit to within a cell.
    private const double LeastLead = 1.25;
    private const double ChanceLead = 3.5;
    private const double SnugChanceLead = 1.2;
    private const double LeastSnugShare = 0.8;

    // A fit can bend to one tile for each of its unknowns, and a wrong tile falls within a cell one time in four.
    private const int FewestSpareSnugTies = 5;

    // Cells are sized by angle, so that the work is the same from any height: 550 m and 220 m from 550 km.
    private const double SearchCellRad = 1e-3;
    private const double TileCellRad = 0.4e-3;
    private const int FewestCellsAcross = 32;
    private const int TileRounds = 2;
    private const double FineReachDeg = 1;
    private const double MostMissSearchCells = 1.5;

    /// <summary>If <paramref name="isEnough"/> holds for the turn that the search finds, no tiles are measured.</summary>
    public static EdgeMatch Find(
        EdgePicture capture, IEdgeReference reference, double reachDeg, Func<EdgeMatch, bool>? isEnough = null)
    {
        Steering steering = capture.Steering;
        double narrowM = Math.Min(
            steering.Telemetry.Lines * steering.Sampling.AlongM, steering.Telemetry.Samples * steering.Sampling.AcrossM);
        double searchCellM = Math.Min(SearchCellRad * steering.RangeM, narrowM / FewestCellsAcross);
        double detailM = Math.Max(capture.DetailM, reference.DetailM);
        var coarse = new EdgeScale(Math.Max(detailM, searchCellM), ContrastReach: 3, MeanReach: 4);
        var fine = new EdgeScale(Math.Max(detailM, searchCellM * TileCellRad / SearchCellRad), ContrastReach: 6, MeanReach: 10);

        EdgeMatch Try(EdgeScale scale, double withinDeg) => Search(capture, reference, scale, withinDeg) switch
        {
            { Failure: null } rough when isEnough?.Invoke(rough) == true => rough,
            { Failure: null } rough => rough.Measured(capture, reference, fine, MostMissSearchCells * coarse.CellM),
            var failed => failed,
        };

        // Through gaps in cloud only small things show, such as fields. Fine cells cost far more, so they get a shorter reach.
        EdgeMatch match = Try(coarse, reachDeg);
        bool mayGain = reference is EdgePicture && fine.CellM < coarse.CellM
            && match is { Failure: not null, Peak.RivalSigmas: < LeastSigmas };
        return mayGain && Try(fine, Math.Min(reachDeg, FineReachDeg)) is { Failure: null } finer ? finer : match;
    }

    public static EdgeMatch OutOfReach(Steering steering) => new(Mismatch.NothingInReach, null, new AttitudeFit(steering), []);

    private static EdgeMatch Search(EdgePicture capture, IEdgeReference reference, EdgeScale scale, double reachDeg)
    {
        if (TurnSearch.Find(capture, reference, scale, double.DegreesToRadians(reachDeg)) is not var (fit, peak))
        {
            return OutOfReach(capture.Steering);
        }

        var match = new EdgeMatch(null, peak, fit, []);
        return peak.EarnedSigmas < LeastSigmas ? match.Failed(Mismatch.NoLikeness)
            : peak.Lead < LeastLead ? match.Failed(Mismatch.Ambiguous)
            : match;
    }

    private EdgeMatch Failed(Mismatch why) => new(why, Peak, new AttitudeFit(Fit.Steering), []);

    private EdgeMatch Measured(EdgePicture capture, IEdgeReference reference, EdgeScale scale, double mostMissM)
    {
        EdgeField seen = capture.Edges(scale);
        AttitudeFit fit = Fit;
        TiePoint[] found = [];
        for (int round = 0; round < TileRounds; round++)
        {
            found = EdgeTiles.Match(seen, capture.Cells(scale), reference, scale, fit.Geolocation);
            fit = fit.ImprovedAsBorneOut(found);
        }

        TiePoint[] Within(double missM) =>
            Array.FindAll(found, tie => tie.MeasurableM(tie.Miss(fit.Geolocation), fit.Steering.Sampling) <= missM);
        (TiePoint[] ties, int snug) = (Within(mostMissM), Within(scale.CellM).Length);
        int unknowns = fit.DriftRad is null ? 3 : 5;
        bool isSnug = snug >= LeastSnugShare * found.Length && snug - unknowns >= FewestSpareSnugTies;

        // Cloud only silences a tile. One that matches elsewhere speaks against the turn, and cancels one that agrees.
        int support = Math.Max(0, ties.Length - (found.Length - ties.Length));
        return ties.Length < FewestTies ? Failed(Mismatch.FewMatches)
            : Peak!.Lead < 1 + (isSnug ? SnugChanceLead : ChanceLead) / Math.Sqrt(support) ? Failed(Mismatch.Ambiguous)
            : this with { Fit = fit, Ties = ties };
    }
}
