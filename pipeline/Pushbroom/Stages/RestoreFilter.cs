using System.Collections.Concurrent;
using System.Numerics.Tensors;
using Pushbroom.Kernels;

namespace Pushbroom.Stages;

/// <summary>
/// The weights that make one sharp line from its blurred neighbours, wherever they lie (the method of Backus and Gilbert).
/// They sum to one and minimise |their combined blur - the blur aimed at|² + damping × |weights - leaving the line alone|².
/// </summary>
internal sealed class RestoreFilter(Restore options, ScanTrack track)
{
    /// <summary>The most lines used on each side, which bounds time and memory for the slowest scans.</summary>
    public const int MostHaloLines = 32;

    private const double ReachInWidths = 2.2;
    private const double LeastDamping = 1e-8;
    private const double MostDamping = 1e3;
    private const double SpacingClassRatio = 1.02;

    private readonly ConcurrentDictionary<int, double> dampingBySpacingClass = new();
    private readonly double blurSigmaM = options.PsfM / Gaussian.FwhmPerSigma;

    // Damping always widens the result, so only a narrower aim reaches the width at a finite cost in noise.
    // Aiming narrower than this gains a few metres more, but boosts middle frequencies beyond those of the blur asked for.
    private readonly double aimSigmaM =
        Math.Max(0.96 * options.ToM, options.ToM - 0.08 * (options.PsfM - options.ToM)) / Gaussian.FwhmPerSigma;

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
        double damping = dampingBySpacingClass.GetOrAdd((int)Math.Round(Math.Log(spacingM, SpacingClassRatio)), ChooseDamping);
        while (true)
        {
            double[] weights = Solve(offsetsM, line - first, damping);
            if (NoiseGain(weights) <= options.MostNoiseGain || damping > MostDamping)
            {
                return weights;
            }

            damping *= 1.25;
        }
    }

    /// <summary>The width at half maximum that a line's blur has afterwards, and the noise that costs.</summary>
    public (double WidthM, double NoiseGain) Outcome(int line)
    {
        (int first, int end) = Neighbours(line);
        double[] weights = Weights(line, first, end);
        return (WidthM(track.OffsetsM(line, first, end), weights), NoiseGain(weights));
    }

    /// <summary>
    /// For evenly spaced lines: the most damping that reaches the width, or the least that the noise limit allows.
    /// </summary>
    private double ChooseDamping(int spacingClass)
    {
        double spacingM = Math.Pow(SpacingClassRatio, spacingClass);
        int halo = (int)Math.Clamp(ReachM / spacingM, 1, MostHaloLines);
        double[] offsetsM = [.. Enumerable.Range(-halo, 2 * halo + 1).Select(index => index * spacingM)];
        double tooLittle = LeastDamping, enough = MostDamping;
        while (enough / tooLittle > 1.02)
        {
            double damping = Math.Sqrt(tooLittle * enough);
            double[] weights = Solve(offsetsM, halo, damping);
            bool needsMore = !(NoiseGain(weights) <= 0.98 * options.MostNoiseGain) || WidthM(offsetsM, weights) < options.ToM;
            (tooLittle, enough) = needsMore ? (damping, enough) : (tooLittle, damping);
        }

        return enough;
    }

    private double[] Solve(double[] offsetsM, int own, double damping)
    {
        // Two Gaussians overlap by a Gaussian of their distance; a blur's overlap with itself is scaled to one.
        double pairSigmaM = Math.Sqrt(2) * blurSigmaM;
        double scale = 1 / Gaussian.Density(0, pairSigmaM);
        var overlaps = new SymmetricSystem(offsetsM.Length);
        double[] aim = new double[offsetsM.Length];
        for (int i = 0; i < offsetsM.Length; i++)
        {
            Span<double> row = overlaps.Row(i);
            for (int j = 0; j <= i; j++)
            {
                row[j] = scale * Gaussian.Density(offsetsM[i] - offsetsM[j], pairSigmaM);
            }

            row[i] += damping;
            aim[i] = scale * Gaussian.Density(offsetsM[i], double.Hypot(blurSigmaM, aimSigmaM)) + (i == own ? damping : 0);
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
}
