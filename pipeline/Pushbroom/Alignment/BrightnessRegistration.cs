using Pushbroom.Geometry;
using Pushbroom.Mapping;

namespace Pushbroom.Alignment;

/// <summary>Refines the attitude that edges gave, and adds the parallax of relief, by matching ever finer tiles.</summary>
internal sealed class BrightnessRegistration(Overview reference, Overview other)
{
    private const double LeastOverexposedShare = 0.05;

    // Wide enough for the parallax of hills between two looks.
    private const double CoarsestCellRad = 2e-3;

    // A search that leads its rival this far needs no tiles of edges to rule out a ridge of equal turns.
    private const double LeastClearLead = 2;
    private const double LeastShareOfAlikeTiles = 0.7;

    // One step measures a small shift well, so tiles are matched again only if more than a tenth of them moved further.
    private const double MostSettledShiftCells = 0.15;
    private const double SettledShare = 0.9;

    private bool IsOverexposed => Math.Max(reference.SaturatedShare, other.SaturatedShare) > LeastOverexposedShare;

    /// <summary>
    /// From the search for a turn alone. Null unless brightness matches on most of the ground, as for looks of one pass; then
    /// the edges' ties, which take longer than all else, would add nothing.
    /// </summary>
    public RegistrationResult? IfAlikeAllOver(EdgeMatch rough) => rough.Peak!.Lead >= LeastClearLead && !IsOverexposed
        ? Match(rough, keepsSaturated: false, LeastShareOfAlikeTiles)
        : null;

    /// <summary>The edges' own fit stands where weather or season make the two too unlike.</summary>
    public RegistrationResult Refine(EdgeMatch match)
    {
        RegistrationResult? finest = Match(match, keepsSaturated: false);

        // An exposure set for water can saturate all the land, though often not in the infrared.
        if (IsOverexposed && Match(match, keepsSaturated: true) is { } fuller && fuller.TiePoints > (finest?.TiePoints ?? 0))
        {
            finest = fuller;
        }

        return finest ?? Describe(match.Ties, match.Fit, match.Fit.Geolocation);
    }

    private static bool HaveSettled(TiePoint[] ties, Geolocation before, PixelGrid cells)
    {
        double ShiftCells(TiePoint tie)
        {
            (double lines, double samples) = tie.Miss(before);
            return double.Hypot(lines / cells.LinesPerPixel, samples / cells.SamplesPerPixel);
        }

        return Statistics.Quantile(Parallelism.ConvertAll(ties, ShiftCells), SettledShare) <= MostSettledShiftCells;
    }

    private static RegistrationResult Describe(TiePoint[] ties, AttitudeFit attitude, Geolocation corrected)
    {
        double MedianOf(Func<TiePoint, double> measure) => Statistics.Median(Parallelism.ConvertAll(ties, measure));
        return new RegistrationResult(corrected)
        {
            TiePoints = ties.Length,
            ResidualPx = MedianOf(tie => tie.Miss(corrected).Length),
            AttitudeResidualPx = MedianOf(tie => tie.Miss(attitude.Geolocation).Length),
            ShiftM = attitude.MedianShiftM(ties),
            AttitudeCorrection = attitude.Turn,
        };
    }

    /// <summary>Null if the tiles do not convince, or if less than a share of them match at the coarsest scale.</summary>
    private RegistrationResult? Match(EdgeMatch match, bool keepsSaturated, double leastShare = 0)
    {
        (AttitudeFit attitude, Geolocation corrected) = (match.Fit, match.Fit.Geolocation);
        MatchScale? scale = null;
        foreach ((int level, double cellM) in CellSizesM(attitude.Steering.RangeM).Index())
        {
            scale = new MatchScale((reference, reference.Ground(keepsSaturated)), (other, other.Ground(keepsSaturated)), cellM);
            for (int round = 0; round < 2; round++)
            {
                TieGrid ties = TileMatcher.Match(scale, corrected);
                if (level == 0 && ties.Found.Length < leastShare * ties.TexturedTiles)
                {
                    return null;
                }

                if (!ties.IsConvincing)
                {
                    break;
                }

                // The edges' ties are rougher, but hold the parts where brightness does not match, and have told any drift.
                bool haveSettled = HaveSettled(ties.Found, corrected, scale.Grid);
                attitude = level == 0 && match.Ties.Length == 0
                    ? attitude.ImprovedAsBorneOut(ties.Found)
                    : attitude.Improved([.. ties.Found, .. match.Ties]);
                corrected = new WarpedGeolocation(attitude.Geolocation, ReliefFit.Fit(ties, attitude.Geolocation));
                if (haveSettled)
                {
                    break;
                }
            }
        }

        TieGrid check = TileMatcher.Match(scale!, corrected);
        return check.IsConvincing ? Describe(check.Found, attitude, corrected) : null;
    }

    /// <summary>Halving, down to about two pixels.</summary>
    private IEnumerable<double> CellSizesM(double rangeM)
    {
        static double NarrowSideM(Overview view) =>
            Math.Min(view.Info.Shape.Lines * view.Sampling!.AlongM, view.Info.Shape.Samples * view.Sampling.AcrossM);
        static double PixelM(Overview view) => Math.Min(view.Sampling!.AlongM, view.Sampling.AcrossM);

        double finestM = 2 * Math.Max(PixelM(reference), PixelM(other));
        double coarsestM = Math.Min(CoarsestCellRad * rangeM, Math.Min(NarrowSideM(reference), NarrowSideM(other)) / 16);
        for (double cellM = coarsestM; cellM > 1.4 * finestM; cellM /= 2)
        {
            yield return cellM;
        }

        yield return finestM;
    }
}
