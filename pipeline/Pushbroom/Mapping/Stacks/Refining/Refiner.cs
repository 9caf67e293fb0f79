using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Mapping.Stacks;

/// <summary>Sets up the new lines of a refined stack, and works out what they reach.</summary>
internal sealed class Refiner
{
    private const int MostLinesSurveyed = 100;

    // A look that leaves this much of a gap open fell on the reference's own lines.
    private const double LeastGapLeftOpen = 0.85;

    // Looks that fall at random do so on 30% of the ground.
    private const double MostUsualUnfilledShare = 0.4;

    private readonly Cube reference;
    private readonly Fusion fusion;
    private readonly GapPlanner planner;
    private readonly int factor;

    public Refiner(Cube reference, StackMember[] members, Fusion fusion, StackOptions options)
    {
        (this.reference, factor, CubeInfo info) = (reference, options.Refine, reference.Info);
        this.fusion = fusion with { Basis = fusion.Basis ?? Fusion.ErrorDirections(info, fusion.Noise, members) };

        // A camera of unknown make is taken to be blurred by one of its own lines.
        double spacingM = GroundSampling.Of(info.Geolocation!)!.AlongM;
        double blurM = options.BlurM ?? (info.Capture is null ? spacingM : WithBinning(Hypso.AlongTrackBlurM, spacingM, info));
        GapLook[] looks = [.. members.Where(member => member.CanGain)
            .Select(member => new GapLook(member.Look, member.HasTrueDetail, member.Describe().Weight))];
        planner = new GapPlanner(info.Shape, looks, new LineKriging(Math.Clamp(blurM / spacingM, 0.05, 10)));
        Result = Survey(spacingM, blurM);
    }

    public Refinement Result { get; }

    public IEnumerable<Warning> Warnings
    {
        get
        {
            if (Result.SameLinesShare > MostUsualUnfilledShare)
            {
                yield return new Warning(
                    "looks-on-same-lines",
                    Invariant($"On {100 * Result.SameLinesShare:F0}% of the ground the other captures fell on the reference's ")
                        + "own lines and added nothing between them, so the new lines there are interpolated.");
            }

            if (Result.UnseenShare > MostUsualUnfilledShare)
            {
                yield return new Warning(
                    "little-refined",
                    Invariant($"On {100 * Result.UnseenShare:F0}% of the ground no other capture could add detail: it lies ")
                        + "elsewhere, differs or scans across the reference. The new lines there are interpolated.");
            }
        }
    }

    public Cube Apply(Cube stack)
    {
        CubeInfo info = stack.Info;
        CubeInfo unplaced = info with { Geolocation = null, Clock = null };
        CubeInfo finer = unplaced.On(new PixelGrid(info.Shape.Lines * factor, info.Shape.Samples)) with
        {
            Geolocation = RefinedGeolocation.Of(info.Geolocation!, factor),
            Clock = info.Clock is { } clock ? RefinedGeolocation.Finer(clock, factor) : null,
            SensorShape = info.SensorShape with { Lines = info.SensorShape.Lines * factor },
            SensorGrid =
                info.SensorGrid with { Lines = info.Shape.Lines * factor, FirstLine = info.SensorGrid.FirstLine * factor },
            History = [.. info.History, Invariant($"refine to {factor} times the lines")],
        };
        return new RefinedCube(finer, stack, reference, planner, fusion, factor);
    }

    /// <summary>The mean of n lines adds the variance of n points spread evenly over the bin.</summary>
    private static double WithBinning(double blurM, double spacingM, CubeInfo info)
    {
        double binned = info.SensorGrid.LinesPerPixel;
        return double.Hypot(blurM, Gaussian.FwhmPerSigma * spacingM * Math.Sqrt((1 - 1 / (binned * binned)) / 12));
    }

    private double NoiseOf(GapPlan plan, Func<(float Sharp, float Smooth), float> weight) => Math.Sqrt(plan.AtFirst
        .Select((weights, tap) => Math.Pow(weight(weights), 2)
            / (tap < plan.OwnLines ? 1 : planner.Looks[plan.Looks[(tap - plan.OwnLines) / Crossing.Taps].Index].Weight))
        .Sum());

    /// <summary>On the new lines nearest the middle of evenly spread gaps.</summary>
    private Refinement Survey(double spacingM, double blurM)
    {
        int gaps = reference.Info.Shape.Lines - 1;
        var lines = new List<GapPlan>[Math.Min(gaps, MostLinesSurveyed)];
        double fraction = (double)(factor / 2) / factor;
        Parallelism.For(lines.Length, index => lines[index] = planner.Plan((int)((long)index * gaps / lines.Length), fraction));
        GapPlan[] plans = [.. lines.SelectMany(line => line)];
        double Mean(Func<GapPlan, double> figure) =>
            plans.Sum(plan => figure(plan) * (plan.EndSample - plan.FirstSample)) / lines.Length / reference.Info.Shape.Samples;
        static bool HasDetail(GapPlan plan) => plan.AtFirst.Skip(plan.OwnLines).Any(weights => weights.Sharp != 0);

        return new Refinement(factor)
        {
            BlurM = blurM,
            ReferenceSpacingM = spacingM,
            SamplingM = spacingM * Mean(plan => plan.WidestGap),
            SameLinesShare = Mean(plan => HasDetail(plan) && plan.WidestGap >= LeastGapLeftOpen ? 1 : 0),
            UnseenShare = Mean(plan => HasDetail(plan) ? 0 : 1),
            NoiseOnDetail = Mean(plan => NoiseOf(plan, weights => weights.Sharp)),
            NoiseOnSmoothGround = Mean(plan => NoiseOf(plan, weights => weights.Smooth)),
        };
    }
}
