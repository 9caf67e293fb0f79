using System.Collections.Concurrent;
using System.Numerics.Tensors;
using Pushbroom.Kernels;

namespace Pushbroom.Stages;

/// <summary>
/// The weights that make one sharp line from its blurred neighbours, wherever they lie (the method of Backus and Gilbert).
/// They sum to one and minimise |their combined blur - the blur aimed at|² + damping × |weights - leaving the line alone|².
/// The aim is narrower than the blur asked for, so a third term holds coarse detail to that one: both, blurred once more.
/// </summary>
internal sealed class RestoreFilter(Restore options, ScanTrack track)
{
    /// <summary>The most lines used on each side, which bounds time and memory for the slowest scans.</summary>
    public const int MostHaloLines = 32;

    private const double ReachInWidths = 2.2;
    private const double LeastDamping = 1e-8;
    private const double MostDamping = 1e5;
    private const double SpacingClassRatio = 1.02;

    // The weights are tuned for even spacing. Real lines are a little uneven, and must keep the limit too.
    private const double UsableNoiseShare = 0.98;

    // Lines far apart hold no fine detail to boost, so there the hold on coarse detail is eased until the width is reached.
    private static readonly double[] CoarseWeights = [100, 10, 0];

    private readonly ConcurrentDictionary<int, Tuning> tuningBySpacingClass = new();
    private readonly double blurSigmaM = options.PsfM / Gaussian.FwhmPerSigma;

    // Damping always widens the result, so only a narrower aim reaches the width at a low cost in noise.
    // Aiming narrower than this gains a few metres more, but the result is no longer the blur asked for.
    private readonly double aimSigmaM = options.ToM * Math.Pow(options.ToM / options.PsfM, 0.85) / Gaussian.FwhmPerSigma;

    private double ReachM => ReachInWidths * options.PsfM;

    /// <summary>By how much weights multiply noise that is independent from line to line.</summary>
    public static double NoiseGain(ReadOnlySpan<double> weights) => Math.Sqrt(DotProduct.Of(weights, weights));

    /// <summary>The lines that a line is made from where no pixel is faulty.</summary>
    public (int First, int End) Neighbours(int line) => track.Neighbours(line, ReachM, MostHaloLines);

    /// <summary>
    /// The weights of lines <paramref name="first"/> to <paramref name="end"/>, which are among a line's neighbours.
    /// </summary>
    public double[] Weights(int line, int first, int end)
    {
        if (end - first == 1)
        {
            return [1];
        }

        double[] offsetsM = track.OffsetsM(line, first, end);
        double spacingM = (offsetsM[^1] - offsetsM[0]) / (offsetsM.Length - 1);
        Tuning tuning = tuningBySpacingClass.GetOrAdd(
            (int)Math.Round(Math.Log(spacingM, SpacingClassRatio)),
            spacingClass => Tune(EvenOffsetsM(Math.Pow(SpacingClassRatio, spacingClass)), options.MostNoiseGain));
        while (true)
        {
            double[] weights = Solve(offsetsM, line - first, tuning);
            if (NoiseGain(weights) <= options.MostNoiseGain || tuning.Damping > MostDamping)
            {
                return weights;
            }

            tuning = tuning with { Damping = 1.25 * tuning.Damping };
        }
    }

    /// <summary>The width at half maximum that a line's blur has afterwards, and the noise that costs.</summary>
    public (double WidthM, double NoiseGain) Outcome(int line)
    {
        (int first, int end) = Neighbours(line);
        double[] weights = Weights(line, first, end);
        return (WidthM(track.OffsetsM(line, first, end), weights), NoiseGain(weights));
    }

    /// <summary>The lowest noise limit under which evenly spaced lines reach the width, or null if none does.</summary>
    public double? NoiseGainNeeded(double spacingM)
    {
        double[] offsetsM = EvenOffsetsM(spacingM);
        double[] weights = Solve(offsetsM, offsetsM.Length / 2, Tune(offsetsM, Restore.HighestNoiseGain));
        return WidthM(offsetsM, weights) <= 1.01 * options.ToM ? NoiseGain(weights) / UsableNoiseShare : null;
    }

    private Tuning Tune(double[] offsetsM, double mostNoiseGain)
    {
        foreach (double coarseWeight in CoarseWeights[..^1])
        {
            Tuning tuning = Damped(offsetsM, coarseWeight, mostNoiseGain);
            double[] weights = Solve(offsetsM, offsetsM.Length / 2, tuning);
            if (NoiseGain(weights) > 0.9 * mostNoiseGain || WidthM(offsetsM, weights) <= 1.005 * options.ToM)
            {
                return tuning;
            }
        }

        return Damped(offsetsM, CoarseWeights[^1], mostNoiseGain);
    }

    /// <summary>The most damping that reaches the width, or the least that the noise limit allows.</summary>
    private Tuning Damped(double[] offsetsM, double coarseWeight, double mostNoiseGain)
    {
        bool IsEnough(double logDamping)
        {
            double[] weights = Solve(offsetsM, offsetsM.Length / 2, new Tuning(coarseWeight, Math.Exp(logDamping)));
            return NoiseGain(weights) <= UsableNoiseShare * mostNoiseGain && !(WidthM(offsetsM, weights) < options.ToM);
        }

        double leastEnough = Search.Edge(IsEnough, Math.Log(MostDamping), Math.Log(LeastDamping), Math.Log(1.02));
        return new Tuning(coarseWeight, Math.Exp(leastEnough));
    }

    private double[] EvenOffsetsM(double spacingM)
    {
        int halo = (int)Math.Clamp(ReachM / spacingM, 1, MostHaloLines);
        return [.. Enumerable.Range(-halo, 2 * halo + 1).Select(index => index * spacingM)];
    }

    private double[] Solve(double[] offsetsM, int own, Tuning tuning)
    {
        (double coarseWeight, double damping) = tuning;

        // Two Gaussians overlap by a Gaussian of their distance; a blur's overlap with itself is scaled to one.
        double pairSigmaM = Math.Sqrt(2) * blurSigmaM, coarsePairSigmaM = 2 * blurSigmaM;
        double withAimSigmaM = double.Hypot(blurSigmaM, aimSigmaM);
        double withAskedSigmaM = double.Hypot(Math.Sqrt(3) * blurSigmaM, options.ToM / Gaussian.FwhmPerSigma);
        double scale = 1 / Gaussian.Density(0, pairSigmaM), coarseScale = coarseWeight / Gaussian.Density(0, coarsePairSigmaM);
        var overlaps = new SymmetricSystem(offsetsM.Length);
        double[] aim = new double[offsetsM.Length];
        for (int i = 0; i < offsetsM.Length; i++)
        {
            Span<double> row = overlaps.Row(i);
            for (int j = 0; j <= i; j++)
            {
                // Twice the variance makes the coarse overlap the root of the fine one.
                double overlap = scale * Gaussian.Density(offsetsM[i] - offsetsM[j], pairSigmaM);
                row[j] = overlap + coarseWeight * Math.Sqrt(overlap);
            }

            row[i] += damping;
            aim[i] = scale * Gaussian.Density(offsetsM[i], withAimSigmaM)
                + coarseScale * Gaussian.Density(offsetsM[i], withAskedSigmaM)
                + (i == own ? damping : 0);
        }

        double[] weights = overlaps.Solve(aim);
        Array.Fill(aim, 1);
        double[] towardsUnitSum = overlaps.Solve(aim);
        TensorPrimitives.MultiplyAdd(towardsUnitSum, (1 - weights.Sum()) / towardsUnitSum.Sum(), weights, weights);
        return weights;
    }

    private double WidthM(double[] offsetsM, double[] weights)
    {
        double BlurAt(double placeM)
        {
            double sum = 0;
            for (int i = 0; i < weights.Length; i++)
            {
                sum += weights[i] * Gaussian.Density(placeM - offsetsM[i], blurSigmaM);
            }

            return sum;
        }

        return Gaussian.WidthAtHalfMaximum(BlurAt, blurSigmaM);
    }

    private sealed record Tuning(double CoarseWeight, double Damping);
}
