using Pushbroom.Alignment;
using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Mapping;

/// <summary>How one capture lies on another.</summary>
public sealed record RegistrationResult
{
    internal RegistrationResult(Geolocation geolocation)
    {
        Geolocation = geolocation;
    }

    /// <summary>
    /// The capture's geolocation, corrected to agree with the reference's; its own if it fell back on telemetry.
    /// </summary>
    public Geolocation Geolocation { get; }

    /// <summary>The share of the reference's pixels, 0 to 1, whose ground the capture also shows.</summary>
    public double OverlapShare { get; internal init; }

    /// <summary>Whether the two share any ground.</summary>
    public bool Overlaps => OverlapShare > 0;

    /// <summary>Whether the images had nothing to match, so that nothing was corrected.</summary>
    public bool FellBackOnTelemetry => TiePoints == 0;

    /// <summary>The number of tiles that matched.</summary>
    public int TiePoints { get; internal init; }

    /// <summary>The median distance, in the capture's pixels, by which the tiles still miss; null if none matched.</summary>
    public double? ResidualPx { get; internal init; }

    /// <summary>The same after the attitude correction alone. What it exceeds the residual by is mostly relief.</summary>
    public double? AttitudeResidualPx { get; internal init; }

    /// <summary>The median distance by which the tiles were moved from where the telemetry put them.</summary>
    public double? ShiftM { get; internal init; }

    /// <summary>The turn given to the camera, about its own axes; null without a match or without telemetry.</summary>
    public EulerAngles? AttitudeCorrection { get; internal init; }

    /// <summary>What the user should know.</summary>
    public IReadOnlyList<string> Warnings => TypedWarnings.Texts();

    /// <summary>The same warnings, each with its kind.</summary>
    public IReadOnlyList<Warning> TypedWarnings { get; internal init; } = [];
}

/// <summary>
/// Registers one capture on another by image content: first as an attitude correction, then locally for relief.
/// </summary>
public static class Registration
{
    // Each capture's telemetry may be a degree off, and the two in opposite directions.
    private const double ReachDeg = 2.1;
    private const double ReachWithoutTelemetryPx = 300;
    private const double CoarseCellsPerReach = 22;
    private const double WantedResidualPx = 0.25;
    private const double LeastOverexposedShare = 0.05;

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
        RegistrationResult result = Match(reference, other, keepsSaturated: false) ?? new(other.Info.Geolocation!);

        // An exposure set for water can saturate all the land, though often not in the infrared.
        if (Math.Max(reference.SaturatedShare, other.SaturatedShare) > LeastOverexposedShare
            && Match(reference, other, keepsSaturated: true) is { } fuller
            && fuller.TiePoints > result.TiePoints)
        {
            result = fuller;
        }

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
            throw info.Refusal("its pixels have no places to start registration from", "Give its telemetry with --telemetry.");
        }
    }

    private static RegistrationResult? Match(Overview reference, Overview other, bool keepsSaturated)
    {
        Geolocation telemetry = other.Info.Geolocation!;
        double reachM = ReachM(other);
        (GreyImage referenceGround, GreyImage otherGround) = (reference.Ground(keepsSaturated), other.Ground(keepsSaturated));
        MatchScale[] scales = [.. CellSizesM(reference, other, reachM)
            .Select(cellM => new MatchScale((reference, referenceGround), (other, otherGround), cellM))];
        TiePoint[] shift = ShiftSearch.Find(scales[0], telemetry, reachM);
        if (shift.Length == 0)
        {
            return null;
        }

        AttitudeFit attitude = new AttitudeFit(telemetry).Improved(shift).Improved(shift);
        Geolocation corrected = attitude.Geolocation;
        foreach (MatchScale scale in scales.SelectMany(scale => new[] { scale, scale }))
        {
            if (TileMatcher.Match(scale, corrected) is { IsConvincing: true } ties)
            {
                attitude = attitude.Improved(ties.Found);
                corrected = new WarpedGeolocation(attitude.Geolocation, ReliefFit.Fit(ties, attitude.Geolocation));
            }
        }

        TieGrid check = TileMatcher.Match(scales[^1], corrected);
        return check.IsConvincing ? Describe(check.Found, attitude, corrected) : null;
    }

    private static RegistrationResult Describe(TiePoint[] ties, AttitudeFit attitude, Geolocation corrected)
    {
        double MedianOf(Func<TiePoint, double> measure) => Statistics.Median(Array.ConvertAll(ties, tie => measure(tie)));
        Vector3D Told(TiePoint tie) => attitude.Telemetry.PixelToEarth(tie.Pixel.Line, tie.Pixel.Sample) ?? Vector3D.NaN;
        return new RegistrationResult(corrected)
        {
            TiePoints = ties.Length,
            ResidualPx = Math.Sqrt(MedianOf(tie => tie.Miss(corrected).LengthSquared)),
            AttitudeResidualPx = Math.Sqrt(MedianOf(tie => tie.Miss(attitude.Geolocation).LengthSquared)),
            ShiftM = MedianOf(tie => (tie.GroundEarthM - Told(tie)).Length),
            AttitudeCorrection =
                attitude.Telemetry is SensorModel ? Rotation.FromRotationVector(attitude.TurnRad).ToEuler() : null,
        };
    }

    /// <summary>How far off on the ground the capture may be.</summary>
    private static double ReachM(Overview capture)
    {
        double acrossM = capture.Sampling!.AcrossM;
        if (capture.Info.Geolocation is not SensorModel model)
        {
            return ReachWithoutTelemetryPx * acrossM;
        }

        // A slanted view stretches the shift on the ground; a fifth more allows for 35° off nadir.
        return 1.2 * double.DegreesToRadians(ReachDeg) * acrossM / Math.Abs(model.Camera.TangentPerSample);
    }

    /// <summary>Halving, from cells that make the search quick down to about two pixels.</summary>
    private static IEnumerable<double> CellSizesM(Overview reference, Overview other, double reachM)
    {
        static double NarrowSideM(Overview view) =>
            Math.Min(view.Info.Shape.Lines * view.Sampling!.AlongM, view.Info.Shape.Samples * view.Sampling.AcrossM);
        static double PixelM(Overview view) => Math.Min(view.Sampling!.AlongM, view.Sampling.AcrossM);

        double finestM = 2 * Math.Max(PixelM(reference), PixelM(other));
        double coarsestM = Math.Min(reachM / CoarseCellsPerReach, Math.Min(NarrowSideM(reference), NarrowSideM(other)) / 16);
        for (double cellM = coarsestM; cellM > 1.4 * finestM; cellM /= 2)
        {
            yield return cellM;
        }

        yield return finestM;
    }
}
