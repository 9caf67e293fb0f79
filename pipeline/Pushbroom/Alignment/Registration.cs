using Pushbroom.Alignment;
using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Mapping;

/// <summary>
/// Registers one capture on another by image content: first as an attitude correction, from the directions of edges, then
/// locally for relief, from brightness, where the two are alike enough.
/// </summary>
public static class Registration
{
    // Each capture's telemetry may be a degree off, and the two in opposite directions.
    private const double ReachDeg = 2.1;
    private const double WantedResidualPx = 0.25;
    private const double LeastOverexposedShare = 0.05;

    // Wide enough for the parallax of hills between two looks.
    private const double CoarsestCellRad = 2e-3;

    /// <summary>
    /// Reads both cubes once. Captures that share no ground are no error: see <see cref="RegistrationResult.Overlaps"/>.
    /// </summary>
    /// <exception cref="BadFileException">A capture has no geolocation.</exception>
    public static RegistrationResult Align(Cube reference, Cube other)
    {
        ThrowIfNotLocated(reference.Info);
        ThrowIfNotLocated(other.Info);
        return Align(Overview.Of(reference), Overview.Of(other));
    }

    /// <summary>For callers that register a capture more than once, and need read it only once.</summary>
    internal static RegistrationResult Align(Overview reference, Overview other)
    {
        EdgeMatch match = PairMatch.Find(reference, other, ReachDeg, PairMatch.ShareClouds(reference.Info, other.Info) ?? true);
        RegistrationResult result = match.Failure is null ? Refined(reference, other, match) : new(other.Info.Geolocation!);
        double share = new PixelMap(reference.Info.Geolocation!, result.Geolocation).ShareInside(result.Geolocation);
        (string name, string referenceName) = (other.Info.Name, reference.Info.Name);
        Warning[] warnings = result switch
        {
            _ when share == 0 => [new("no-overlap", $"{name} does not overlap {referenceName}.")],
            { FellBackOnTelemetry: true } => [new(
                "registration-fell-back",
                $"{name} shares no features with {referenceName}, as over open water or cloud "
                + "or where they do not truly meet, so registration fell back on telemetry, which may be kilometres off.")],
            { ResidualPx: > WantedResidualPx } =>
                [new("poor-registration", Invariant($"{name} is registered to only {result.ResidualPx:F2} px."))],
            _ => [],
        };
        return result with { OverlapShare = share, TypedWarnings = warnings };
    }

    internal static bool IsLocated(CubeInfo info) =>
        info.Geolocation is { } geolocation && GroundSampling.Of(geolocation) is { AlongM: > 0, AcrossM: > 0 };

    internal static void ThrowIfNotLocated(CubeInfo info)
    {
        if (!IsLocated(info))
        {
            throw info.Refusal(
                "its pixels have no places to start registration from", $"Give its telemetry with {InputKeys.Telemetry}.");
        }
    }

    private static RegistrationResult Refined(Overview reference, Overview other, EdgeMatch match)
    {
        RegistrationResult? finest = MatchBrightness(reference, other, match, keepsSaturated: false);

        // An exposure set for water can saturate all the land, though often not in the infrared.
        if (Math.Max(reference.SaturatedShare, other.SaturatedShare) > LeastOverexposedShare
            && MatchBrightness(reference, other, match, keepsSaturated: true) is { } fuller
            && fuller.TiePoints > (finest?.TiePoints ?? 0))
        {
            finest = fuller;
        }

        return finest ?? Describe(match.Ties, match.Fit, match.Fit.Geolocation);
    }

    /// <summary>Null where weather or season make the two too unlike.</summary>
    private static RegistrationResult? MatchBrightness(Overview reference, Overview other, EdgeMatch match, bool keepsSaturated)
    {
        (GreyImage referenceGround, GreyImage otherGround) = (reference.Ground(keepsSaturated), other.Ground(keepsSaturated));
        MatchScale[] scales = [.. CellSizesM(reference, other, match.Fit.Steering.RangeM)
            .Select(cellM => new MatchScale((reference, referenceGround), (other, otherGround), cellM))];
        AttitudeFit attitude = match.Fit;
        Geolocation corrected = attitude.Geolocation;
        foreach (MatchScale scale in scales)
        {
            for (int round = 0; round < 2 && TileMatcher.Match(scale, corrected) is { IsConvincing: true } ties; round++)
            {
                // The edges' ties are rougher, but hold the parts where brightness does not match.
                attitude = attitude.Improved([.. ties.Found, .. match.Ties]);
                corrected = new WarpedGeolocation(attitude.Geolocation, ReliefFit.Fit(ties, attitude.Geolocation));
            }
        }

        TieGrid check = TileMatcher.Match(scales[^1], corrected);
        return check.IsConvincing ? Describe(check.Found, attitude, corrected) : null;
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

    /// <summary>Halving, down to about two pixels.</summary>
    private static IEnumerable<double> CellSizesM(Overview reference, Overview other, double rangeM)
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
