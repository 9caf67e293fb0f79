using Pushbroom.Geometry;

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
    private const double LeastLeadOverRival = 1.25;
    private const int FewestTies = 3;

    // Cells are sized by angle, so that the work is the same from any height: 550 m and 220 m from 550 km.
    private const double SearchCellRad = 1e-3;
    private const double TileCellRad = 0.4e-3;
    private const int SearchMeanReach = 4;
    private const int TileMeanReach = 10;
    private const int FewestCellsAcross = 32;
    private const int TileRounds = 2;
    private const double FineReachDeg = 1;
    private const double MostMissSearchCells = 1.5;

    public static EdgeMatch Find(EdgePicture capture, IEdgeReference reference, double reachDeg)
    {
        Steering steering = capture.Steering;
        double narrowM = Math.Min(
            steering.Telemetry.Lines * steering.Sampling.AlongM, steering.Telemetry.Samples * steering.Sampling.AcrossM);
        double searchCellM = Math.Min(SearchCellRad * steering.RangeM, narrowM / FewestCellsAcross);
        EdgeScale Scale(double cellM, int meanReach) =>
            new(Math.Max(cellM, Math.Max(capture.DetailM, reference.DetailM)), meanReach);
        EdgeScale coarse = Scale(searchCellM, SearchMeanReach);
        EdgeScale fine = Scale(searchCellM * TileCellRad / SearchCellRad, TileMeanReach);

        EdgeMatch rough = Search(capture, reference, coarse, reachDeg);

        // Through gaps in cloud only small things show. Fine cells cost far more, so they get a shorter reach.
        if (rough.Failure == Mismatch.NoLikeness && fine.CellM < coarse.CellM && reference is EdgePicture
            && Search(capture, reference, fine, Math.Min(reachDeg, FineReachDeg)) is { Failure: null } finer)
        {
            rough = finer;
        }

        return rough.Failure is null ? rough.Measured(capture, reference, fine, MostMissSearchCells * coarse.CellM) : rough;
    }

    private static EdgeMatch Search(EdgePicture capture, IEdgeReference reference, EdgeScale scale, double reachDeg)
    {
        if (TurnSearch.Find(capture, reference, scale, double.DegreesToRadians(reachDeg)) is not var (fit, peak))
        {
            return new EdgeMatch(Mismatch.NothingInReach, null, new AttitudeFit(capture.Steering), []);
        }

        var match = new EdgeMatch(null, peak, fit, []);
        return peak.EarnedSigmas < LeastSigmas ? match.Failed(Mismatch.NoLikeness)
            : peak.Sigmas < LeastLeadOverRival * peak.RivalSigmas ? match.Failed(Mismatch.Ambiguous)
            : match;
    }

    private EdgeMatch Failed(Mismatch why) => new(why, Peak, new AttitudeFit(Fit.Steering), []);

    private EdgeMatch Measured(EdgePicture capture, IEdgeReference reference, EdgeScale scale, double mostMissM)
    {
        EdgeField seen = capture.Edges(scale);
        AttitudeFit fit = Fit;
        TiePoint[] ties = [];
        for (int round = 0; round < TileRounds; round++)
        {
            TiePoint[] found = EdgeTiles.Match(seen, capture.Cells(scale), reference, scale, fit.Geolocation);
            fit = fit.ImprovedAsBorneOut(found);
            ties = Array.FindAll(found, tie => tie.MeasurableM(tie.Miss(fit.Geolocation), fit.Steering.Sampling) <= mostMissM);
        }

        return ties.Length >= FewestTies ? this with { Fit = fit, Ties = ties } : Failed(Mismatch.FewMatches);
    }
}
