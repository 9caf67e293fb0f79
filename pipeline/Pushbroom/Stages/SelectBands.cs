using System.Globalization;
using System.Runtime.CompilerServices;
using Pushbroom.Cubes;

namespace Pushbroom.Stages;

/// <summary>Keeps some bands, in the order given.</summary>
/// <param name="Indices">The bands to keep, counted from 0.</param>
public sealed record SelectBands(IReadOnlyList<int> Indices) : IStage
{
    /// <inheritdoc/>
    public string Description => $"select bands {string.Join(',', Indices)}";

    /// <summary>Reads indices and ranges with the end excluded, such as <c>5,20:60</c>.</summary>
    /// <exception cref="OptionException">The text is not of that form.</exception>
    public static SelectBands Parse(string text)
    {
        static int Index(string word) =>
            int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int index) && index <= CubeShape.MostBands
                ? index
                : -1;

        IEnumerable<int> Expand(string part) => Array.ConvertAll(part.Split(':', StringSplitOptions.TrimEntries), Index) switch
        {
            [>= 0 and var band] => [band],
            [>= 0 and var first, var end] when end > first => Enumerable.Range(first, end - first),
            _ => throw new OptionException(
                $"'{text}' is not a list of bands. Write indices from 0 and ranges, ends excluded, such as 5,20:60."),
        };

        return new SelectBands([.. text.Split(',').SelectMany(Expand)]);
    }

    /// <inheritdoc/>
    public Cube Apply(Cube input)
    {
        int[] indices = [.. Indices];
        OptionException.ThrowIfOutside("The number of bands to keep", indices.Length, 1, CubeShape.MostBands);
        int bands = input.Info.Shape.Bands;
        foreach (int band in indices.Where(band => (uint)band >= bands))
        {
            throw input.Info.Refusal(Invariant($"it has no band {band}"), Invariant($"Choose bands from 0 to {bands - 1}."));
        }

        input = input.Then(new HeaderScaling());
        CubeInfo info = input.Info.WithBands(Array.ConvertAll(indices, band => input.Info.Bands[band]));
        int[] usableBands = info.UsableBands();
        return new DerivedCube(input, info with { History = [.. info.History, Description] }, block =>
        {
            input.ReadInPieces(block.FirstLine, block.Lines, (piece, offset) =>
            {
                Pick(piece.Values, bands, indices, block.Values[(offset * info.Shape.ValuesPerLine)..]);
                piece.Quality.CopyTo(block.Quality[(offset * block.Samples)..]);
            });
            for (int line = 0; line < block.Lines; line++)
            {
                block.ClearMendedPixels(line, usableBands);
            }
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pick(ReadOnlySpan<float> spectra, int bands, int[] indices, Span<float> picked)
    {
        for (int from = 0, to = 0; from < spectra.Length; from += bands)
        {
            foreach (int band in indices)
            {
                picked[to++] = spectra[from + band];
            }
        }
    }
}
