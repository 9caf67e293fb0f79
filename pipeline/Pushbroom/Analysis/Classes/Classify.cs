using Pushbroom.Cubes;

namespace Pushbroom.Analysis;

/// <summary>Turns spectra into one band of class numbers, with 0 where a band that the model needs is missing.</summary>
/// <param name="Model">
/// The classifier. It refuses a cube with other bands, or of another quantity, than it was trained on.
/// </param>
public sealed record Classify(ClassModel Model) : IStage
{
    internal static readonly OptionKey ModelKey = new(
        "model", "Classify.Model", "MODEL.json", "Classify every pixel with a model from 'classify train'.");

    /// <inheritdoc/>
    public string Description =>
        Invariant($"classify classes={Model.Classes.Count} bands={Model.UsedBands.Count} model={Fingerprint():x16}");

    /// <inheritdoc/>
    public Cube Apply(Cube input)
    {
        CubeInfo info = input.Info;
        Model.Input.ThrowIfUnlike(info, Model.UsedBands);
        PixelClass[] legend = [PixelClass.Unclassified, .. Model.Classes];
        CubeInfo classes = info.WithOneBand("class", Quantity.Classes, units: null).AsLabels(legend) with
        {
            TypedWarnings = [.. info.TypedWarnings, .. Model.Input.Doubts(info)],
            InputFiles = [.. info.InputFiles, .. Model.InputFiles],
        };
        return new DerivedCube(this, input, classes, block => Fill(input, block));
    }

    internal static StageKind Kind(Func<string, ClassModel> readModel) => StageKind.Of(
        "classify",
        "Give each pixel a class, by a trained model.",
        [ModelKey],
        values => new Classify(readModel(values.Location(ModelKey) ?? throw values.Missing(ModelKey))));

    private static void Repack(LineBlock spectra, ValueEncoding packing)
    {
        Span<float> values = spectra.Values;
        for (int index = 0; index < values.Length; index++)
        {
            (double scale, double offset) = packing.PackingOf(index % spectra.Bands);
            values[index] = (float)((values[index] - offset) / (scale == 0 ? 1 : scale));
        }
    }

    private void Fill(Cube input, LineBlock block) => input.ReadInPieces(block.FirstLine, block.Lines, (spectra, line) =>
    {
        if (Model.Input.IsOfStoredValues && input.Info.Encoding is { IsScaled: true, EnviFields: not null } packing)
        {
            Repack(spectra, packing);
        }

        Model.Decide(spectra.Values, block.Values.Slice(line * block.Samples, spectra.Quality.Length));
        spectra.Quality.CopyTo(block.Quality[(line * block.Samples)..]);
    });

    /// <summary>Tells models apart in a product's history (FNV-1a over words; a cryptographic hash is slow to load).</summary>
    private ulong Fingerprint()
    {
        static IEnumerable<int> Words(TreeNode node) =>
            [.. node.Weights.Append(node.Split.Bias).Select(BitConverter.SingleToInt32Bits), node.Split.Above, node.Split.Below];

        IEnumerable<int> words = Model.Nodes.SelectMany(Words).Concat(Model.UsedBands);
        return words.Aggregate(0xCBF29CE484222325, (hash, word) => (hash ^ (uint)word) * 0x100000001B3);
    }
}
