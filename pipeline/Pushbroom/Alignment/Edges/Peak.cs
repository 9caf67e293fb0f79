using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Pushbroom.Kernels;

namespace Pushbroom.Alignment;

/// <summary>The turn at which edges agree best, in steps of pitch (lines) and roll (samples) from no turn.</summary>
/// <param name="Steps">At the middle of the capture.</param>
/// <param name="DriftSteps">From its first line to its last.</param>
/// <param name="Sigmas">Its height, in standard deviations of the scores of all turns, nearly all of which are wrong.</param>
/// <param name="RivalSigmas">The same for the best turn that is not its neighbour.</param>
internal sealed record Peak(Offset Steps, Offset DriftSteps, double Sigmas, double RivalSigmas)
{
    private const int NeighbourSteps = 4;
    private const int MostDriftSteps = 6;
    private const int FewestTurns = 100;

    // A turn that leaves a sliver of overlap has too few edges for its score to be trusted.
    private const float LeastVarianceShare = 0.04f;

    // What the sum of independent cells would scatter by; neighbouring cells are not independent, which only adds to it.
    private const double LeastScatter = 0.7;

    // The best of n scores gains 2 ln n in squared height by chance alone. There are 48 drifts, and a drift is the rarer case.
    private const double DriftCostSigmas2 = 12;

    /// <summary>The height, less what trying many drifts would add by chance.</summary>
    public double EarnedSigmas => DriftSteps == default ? Sigmas : Math.Sqrt(Math.Max(0, Sigmas * Sigmas - DriftCostSigmas2));

    /// <summary>How many times the rival's height that is.</summary>
    public double Lead => EarnedSigmas / RivalSigmas;

    /// <summary>Null if hardly any turn has edges to compare.</summary>
    public static Peak? Of(StretchScores[] stretches)
    {
        GreyImage steady = Scores(stretches, default);
        double[] known = Array.FindAll(Array.ConvertAll(steady.Values.ToArray(), score => (double)score), double.IsFinite);
        if (known.Length < FewestTurns)
        {
            return null;
        }

        double median = Statistics.Median(known);
        double deviation = Statistics.Median(Array.ConvertAll(known, score => Math.Abs(score - median)));
        double scatter = Math.Max(LeastScatter, Statistics.SigmaPerMedianDeviation * deviation);
        const int Side = MostDriftSteps + 1;
        var drifting = new Peak[Side * Side];
        Parallelism.For(drifting.Length, index =>
        {
            var drift = new Offset(2 * (index / Side) - MostDriftSteps, 2 * (index % Side) - MostDriftSteps);
            drifting[index] = Highest(Scores(stretches, drift), drift, median, scatter);
        });

        Peak best = Highest(steady, default, median, scatter);
        foreach (Peak peak in drifting)
        {
            best = peak.EarnedSigmas > best.EarnedSigmas ? peak : best;
        }

        return best;
    }

    /// <summary>The agreement over its standard deviation, at every turn; NaN where too little overlaps.</summary>
    [MethodImpl(Lanes.Hot)]
    private static GreyImage Scores(StretchScores[] stretches, Offset driftSteps)
    {
        var total = new StretchScores(0, stretches[0].Agreement.Lines, stretches[0].Agreement.Samples);
        foreach (StretchScores stretch in stretches)
        {
            total.Add(stretch, driftSteps * stretch.Phase);
        }

        Span<float> scores = total.Agreement.Values, variances = total.Variance.Values;
        float least = LeastVarianceShare * TensorPrimitives.MaxNumber(variances);
        for (int turn = 0; turn < scores.Length; turn++)
        {
            scores[turn] = variances[turn] > least ? scores[turn] / MathF.Sqrt(variances[turn] + least) : float.NaN;
        }

        return total.Agreement;
    }

    [MethodImpl(Lanes.Hot)]
    private static Peak Highest(GreyImage scores, Offset driftSteps, double median, double scatter)
    {
        (int line, int sample, float best) = (0, 0, float.NegativeInfinity);
        for (int turn = 0; turn < scores.Values.Length; turn++)
        {
            if (scores.Values[turn] > best)
            {
                (line, sample, best) = (turn / scores.Samples, turn % scores.Samples, scores.Values[turn]);
            }
        }

        float rival = (float)median;
        for (int row = 0; row < scores.Lines; row++)
        {
            for (int column = 0; column < scores.Samples; column++)
            {
                bool isElsewhere = Math.Max(Math.Abs(row - line), Math.Abs(column - sample)) > NeighbourSteps;
                rival = isElsewhere && scores[row, column] > rival ? scores[row, column] : rival;
            }
        }

        var steps = new Offset(line - scores.Lines / 2, sample - scores.Samples / 2);
        return new Peak(steps, driftSteps, Math.Max(0, best - median) / scatter, (rival - median) / scatter);
    }
}
