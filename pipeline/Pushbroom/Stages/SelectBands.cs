using System.Runtime.CompilerServices;
using Pushbroom.Cubes;

namespace Pushbroom.Stages;

/// <summary>Keeps some bands, in the order given.</summary>
/// <param name="Indices">The bands to keep, counted from 0. Empty where <see cref="Parse"/> read wavelengths.</param>
public sealed record SelectBands(IReadOnlyList<int> Indices) : IStage
{
    private static readonly OptionKey Key = new(
        "bands", "SelectBands.Indices", "LIST", $"Keep these bands: {BandList.Examples}.");

    /// <inheritdoc/>
    public string Description => $"select bands {(Indices.Count > 0 ? string.Join(',', Indices) : Named)}";

    internal static StageKind Kind =>
        StageKind.Of("bands", "Keep some of the bands.", [Key], values => values.Parsed(Key, Parse) ?? throw values.Missing(Key));

    /// <summary>The bands as the user named them.</summary>
    internal BandList? Named { get; private init; }

    /// <summary>
    /// Reads indices and their ranges, ends excluded, such as <c>5,20:60</c>; wavelengths, each of which takes the nearest band,
    /// and their ranges, such as <c>665nm,700nm:750nm</c>; or <c>all</c>.
    /// </summary>
    /// <exception cref="OptionException">The text is not of that form.</exception>
    public static SelectBands Parse(string text)
    {
        var list = BandList.Parse(text);
        return new SelectBands(list.Indices ?? []) { Named = list };
    }

    /// <inheritdoc/>
    public Cube Apply(Cube input)
    {
        int[] indices = Indices.Count == 0 && Named is not null ? Named.In(input.Info) : [.. Indices];
        OptionException.ThrowIfOutside("The number of bands to keep", indices.Length, 1, CubeShape.MostBands);
        BandList.ThrowIfMissing(input.Info, indices);
        int bands = input.Info.Shape.Bands;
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
