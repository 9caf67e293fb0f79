using Pushbroom.Kernels;

namespace Pushbroom.Analysis;

/// <summary>
/// Fits a machine to every node, and makes them sparse together: each round drops the fifth of the bands that the nodes weigh
/// least, and penalises the others by the inverse of their weight (a reweighted group lasso), so that look-alikes give way.
/// </summary>
internal sealed class TreeTrainer
{
    private const double KeptPerRound = 0.8;
    private const double BiasPenalty = 1e-6;
    private const int FewestBandsUnasked = 16;

    private readonly int[] bands;
    private readonly int[] labels;
    private readonly double[] means;
    private readonly double[] deviations;
    private readonly double[][] standardised;
    private readonly List<ClassSplit> splits;

    /// <summary>For spectra of at least two classes, which have values in all of <paramref name="bands"/>.</summary>
    public TreeTrainer(IReadOnlyList<LabelledPixel> pixels, int[] bands)
    {
        this.bands = bands;
        labels = [.. pixels.Select(pixel => pixel.Label)];
        means = Array.ConvertAll(bands, band => pixels.Average(pixel => (double)pixel.Spectrum[band]));
        deviations =
            [.. bands.Select((band, i) => Math.Sqrt(pixels.Average(pixel => Math.Pow(pixel.Spectrum[band] - means[i], 2))))
                .Select(deviation => deviation > 1e-30 ? deviation : 1)];
        standardised =
            [.. pixels.Select(pixel => bands.Select((band, i) => (pixel.Spectrum[band] - means[i]) / deviations[i]).ToArray())];
        splits = ClassTree.Grow(standardised, labels);
    }

    /// <summary>Without a limit, bands are dropped for as long as the fit hardly suffers.</summary>
    public (int[] UsedBands, TreeNode[] Nodes) Train(int? mostBands)
    {
        int[] all = [.. Enumerable.Range(0, bands.Length)];
        Fit fit = Refit(all, Array.ConvertAll(all, _ => 1.0), [.. splits.Select(_ => new double[all.Length + 1])]);
        double tolerableLoss = mostBands is null ? 1.1 * fit.Loss + 0.002 * labels.Length : double.PositiveInfinity;
        int fewest = mostBands ?? FewestBandsUnasked;
        while (fit.Kept.Length > fewest)
        {
            Fit sparser = Thin(fit, Math.Max(fewest, (int)(KeptPerRound * fit.Kept.Length)));
            if (sparser.Loss > tolerableLoss)
            {
                break;
            }

            fit = sparser;
        }

        TreeNode[] nodes = [.. splits.Select((split, node) => ToNode(split, fit.Kept, fit.Weights[node]))];
        return (Array.ConvertAll(fit.Kept, index => bands[index]), nodes);
    }

    private Fit Thin(Fit fit, int count)
    {
        double Importance(int column) => Math.Sqrt(fit.Weights.Sum(weights => weights[column] * weights[column])) + 1e-9;
        int[] columns = [.. Enumerable.Range(0, fit.Kept.Length).OrderByDescending(Importance).Take(count).Order()];

        // Fewer bands need larger weights for the same margin, so the penalty falls with their number.
        double scale = columns.Average(Importance) * count / bands.Length;
        return Refit(
            Array.ConvertAll(columns, column => fit.Kept[column]),
            Array.ConvertAll(columns, column => scale / Importance(column)),
            Array.ConvertAll(fit.Weights, weights => Pick(weights, columns, weights[^1])));
    }

    private Fit Refit(int[] kept, double[] penalties, double[][] starts)
    {
        double[][] rows = Array.ConvertAll(standardised, spectrum => Pick(spectrum, kept, 1));
        double[][] weights = new double[splits.Count][];
        double loss = 0;
        for (int node = 0; node < splits.Count; node++)
        {
            (int[] above, int[] below) = splits[node];
            int[] sides = Array.ConvertAll(labels, label => above.Contains(label) ? 1 : below.Contains(label) ? -1 : 0);
            var machine = new LinearSvm([.. rows.Where((_, i) => sides[i] != 0)], Array.FindAll(sides, side => side != 0));
            weights[node] = machine.Fit([.. penalties, BiasPenalty], starts[node]);
            loss += machine.Loss(weights[node]);
        }

        return new Fit(kept, weights, loss);
    }

    /// <summary>Folds the standardisation into the weights, so that they apply to the cube's values as they are.</summary>
    private TreeNode ToNode(ClassSplit split, int[] kept, double[] weights)
    {
        int Child(int[] group) => group is [var number]
            ? -number
            : splits.FindIndex(node => node.Above.Concat(node.Below).Order().SequenceEqual(group));

        float[] raw = [.. kept.Select((index, column) => (float)(weights[column] / deviations[index]))];
        double bias = weights[^1] - kept.Select((index, column) => raw[column] * means[index]).Sum();
        return new TreeNode(raw, new LinearSplit((float)bias, Child(split.Above), Child(split.Below)));
    }

    private static double[] Pick(double[] values, int[] indices, double last)
    {
        double[] picked = new double[indices.Length + 1];
        for (int i = 0; i < indices.Length; i++)
        {
            picked[i] = values[indices[i]];
        }

        picked[^1] = last;
        return picked;
    }

    /// <summary>Indices into the candidate bands, and for each node their weights and then the bias.</summary>
    private sealed record Fit(int[] Kept, double[][] Weights, double Loss);
}
