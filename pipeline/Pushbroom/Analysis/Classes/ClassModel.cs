using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Analysis;

/// <summary>A node of the tree, with one weight for each of the model's used bands, in the cube's own units.</summary>
internal sealed record TreeNode(float[] Weights, LinearSplit Split);

/// <summary>A trained classifier: sparse linear support vector machines in a binary decision tree. Immutable.</summary>
public sealed class ClassModel
{
    internal const int MostClasses = 64;

    private readonly LinearSplit[] splits;
    private readonly float[] packedWeights;

    internal ClassModel(
        TrainedInput input, IReadOnlyList<PixelClass> classes, IReadOnlyList<int> usedBands, IReadOnlyList<TreeNode> nodes)
    {
        (Input, Classes, UsedBands, Nodes) = (input, classes, usedBands, nodes);
        splits = [.. nodes.Select(node => node.Split)];
        int length = LinearTree.PackedLength(input.Bands);
        packedWeights = new float[nodes.Count * length];
        float[] weights = new float[input.Bands];
        for (int node = 0; node < nodes.Count; node++)
        {
            for (int used = 0; used < usedBands.Count; used++)
            {
                weights[usedBands[used]] = nodes[node].Weights[used];
            }

            LinearTree.Pack(weights, packedWeights.AsSpan(node * length, length));
        }
    }

    /// <summary>The classes it tells apart, by rising number.</summary>
    public IReadOnlyList<PixelClass> Classes { get; }

    /// <summary>The indices of the bands it looks at, rising.</summary>
    public IReadOnlyList<int> UsedBands { get; }

    internal TrainedInput Input { get; }

    /// <summary>The root comes first.</summary>
    internal IReadOnlyList<TreeNode> Nodes { get; }

    /// <summary>The files it was trained from or read from. None of them may be overwritten.</summary>
    internal IReadOnlyList<string> InputFiles { get; init; } = [];

    /// <summary>Classifies every pixel of a cube. One that lacks a band it needs gets 0.</summary>
    /// <exception cref="BadFileException">
    /// The cube has other bands, or holds another quantity, than the model was trained on.
    /// </exception>
    public ClassMap Apply(Cube cube) => ClassMap.Collect(cube.Then(new Classify(this)), Classes, cube.Info.Shape);

    internal void Decide(ReadOnlySpan<float> pixels, Span<float> classNumbers) =>
        LinearTree.Classify(pixels, Input.Bands, splits, packedWeights, classNumbers);
}
