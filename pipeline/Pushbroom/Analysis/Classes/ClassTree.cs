using System.Numerics.Tensors;
using Pushbroom.Kernels;

namespace Pushbroom.Analysis;

/// <summary>The class numbers that one node sends to each side.</summary>
internal sealed record ClassSplit(int[] Above, int[] Below);

/// <summary>Shapes the decision tree: each node parts its classes into the two groups that a plane separates best.</summary>
internal static class ClassTree
{
    private const double Ridge = 0.01;

    /// <summary>The nodes for standardised spectra, each before its children.</summary>
    public static List<ClassSplit> Grow(double[][] spectra, int[] labels)
    {
        int[] classes = [.. labels.Distinct().Order()];
        if (classes.Length == 1)
        {
            return [];
        }

        double[] counts = Array.ConvertAll(classes, number => (double)labels.Count(label => label == number));
        bool[] isAbove = BestPartition(Affinities(spectra, labels, classes), counts);
        var split = new ClassSplit([.. classes.Where((_, i) => isAbove[i])], [.. classes.Where((_, i) => !isAbove[i])]);
        List<ClassSplit> Branch(int[] group) =>
            Grow([.. spectra.Where((_, i) => group.Contains(labels[i]))], [.. labels.Where(label => group.Contains(label))]);

        return [split, .. Branch(split.Above), .. Branch(split.Below)];
    }

    /// <summary>
    /// The products of the classes' summed spectra after whitening, from which any grouping's regression follows.
    /// </summary>
    private static double[][] Affinities(double[][] spectra, int[] labels, int[] classes)
    {
        int bands = spectra[0].Length;
        double[] mean = new double[bands], centred = new double[bands];
        Array.ForEach(spectra, spectrum => TensorPrimitives.MultiplyAdd(spectrum, 1.0 / spectra.Length, mean, mean));
        double[][] sums = Array.ConvertAll(classes, _ => new double[bands]);
        var scatter = new SymmetricSystem(bands);
        for (int i = 0; i < spectra.Length; i++)
        {
            double[] sum = sums[Array.IndexOf(classes, labels[i])];
            TensorPrimitives.Subtract<double>(spectra[i], mean, centred);
            TensorPrimitives.Add<double>(sum, centred, sum);
            scatter.AddOuter(centred);
        }

        for (int band = 0; band < bands; band++)
        {
            scatter.AddToDiagonal(band, Ridge * spectra.Length);
        }

        return [.. sums.Select(sum => scatter.Solve(sum))
            .Select(whitened => Array.ConvertAll(sums, sum => DotProduct.Of(whitened, sum)))];
    }

    /// <summary>From each class alone, moves one class across at a time while that helps; the best end wins.</summary>
    private static bool[] BestPartition(double[][] affinities, double[] counts)
    {
        bool[] Moved(bool[] sides, int index) => [.. sides.Select((side, i) => side != (i == index))];
        double Merit(bool[] sides) => ExplainedShare(affinities, counts, sides);

        bool[] Climb(bool[] sides)
        {
            bool[] best = Enumerable.Range(0, counts.Length).Select(index => Moved(sides, index)).MaxBy(Merit)!;
            return Merit(best) > Merit(sides) ? Climb(best) : sides;
        }

        return Enumerable.Range(0, counts.Length).Select(index => Climb(Moved(new bool[counts.Length], index))).MaxBy(Merit)!;
    }

    /// <summary>The R² of a linear regression of the side on the spectrum; -1 if one side is empty.</summary>
    private static double ExplainedShare(double[][] affinities, double[] counts, bool[] isAbove)
    {
        double explained = 0, above = 0, below = 0;
        for (int i = 0; i < counts.Length; i++)
        {
            (above, below) = isAbove[i] ? (above + counts[i], below) : (above, below + counts[i]);
            for (int j = 0; j < counts.Length && isAbove[i]; j++)
            {
                explained += isAbove[j] ? affinities[i][j] : 0;
            }
        }

        return above * below > 0 ? explained * (above + below) / (above * below) : -1;
    }
}
