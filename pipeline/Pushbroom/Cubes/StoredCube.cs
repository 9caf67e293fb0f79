using System.Runtime.InteropServices;
using Pushbroom.Kernels;

namespace Pushbroom.Cubes;

/// <summary>
/// A cube straight from a file. It decodes values, flags pixels, and also gives the stored bytes for exact copies.
/// </summary>
/// <param name="info">The description, with its <see cref="CubeInfo.Encoding"/> set.</param>
/// <param name="store">The values.</param>
/// <param name="qualityStore">A mask of one byte per pixel, where the file has one.</param>
internal sealed class StoredCube(CubeInfo info, IValueStore store, IValueStore? qualityStore = null) : Cube(info)
{
    private readonly int[] usableBands = info.UsableBands();

    public ValueEncoding Encoding { get; } =
        info.Encoding ?? throw new ArgumentException("A stored cube needs an encoding.", nameof(info));

    /// <inheritdoc cref="IValueStore.ReadsLinesAlone"/>
    public bool ReadsLinesAlone => store.ReadsLinesAlone;

    public override void Read(LineBlock block)
    {
        var window = new Region(block.FirstLine, block.FirstLine + block.Lines, 0, block.Samples);
        using var stored = new Scratch<byte>(block.Values.Length * Encoding.BytesPerValue);
        store.Read(window, stored.Span);
        if (qualityStore is null)
        {
            block.Quality.Clear();
        }
        else
        {
            qualityStore.Read(window, MemoryMarshal.AsBytes(block.Quality));

            // A file's other flags are about the place, which the geolocation answers for.
            foreach (ref PixelQuality flags in block.Quality)
            {
                flags &= PixelQuality.Saturated | PixelQuality.Invalid;
            }
        }

        int bytesPerLine = stored.Span.Length / block.Lines;
        for (int line = 0; line < block.Lines; line++)
        {
            ValueCodec.Decode(Encoding, stored.Span.Slice(line * bytesPerLine, bytesPerLine), block.Line(line));
            Flag(block, line);
        }
    }

    /// <summary>Whole lines in the stored type, interleaved by pixel and little-endian.</summary>
    public void ReadStored(int firstLine, int lines, Span<byte> destination) =>
        store.Read(new Region(firstLine, firstLine + lines, 0, Info.Shape.Samples), destination);

    public void ReadStored(Region window, Span<byte> destination) => store.Read(window, destination);

    /// <summary>A part that reads no more of the file than it must.</summary>
    public StoredCube Window(Region region, CubeInfo windowInfo) =>
        new(windowInfo, new WindowStore(store, region), qualityStore is null ? null : new WindowStore(qualityStore, region));

    internal override StoredCube With(CubeInfo info) => new(info, store, qualityStore);

    internal override void EmptyCache() => store.EmptyCache();

    protected override void Dispose(bool disposing)
    {
        store.Dispose();
        qualityStore?.Dispose();
        base.Dispose(disposing);
    }

    private void Flag(LineBlock block, int line)
    {
        float saturation = (float)(Info.SaturationLevel ?? double.PositiveInfinity);
        Span<PixelQuality> quality = block.LineQuality(line);

        // Bad bands are often NaN throughout, so each run of usable bands is judged alone.
        for (int first = 0, end = 1; first < usableBands.Length; first = end++)
        {
            while (end < usableBands.Length && usableBands[end] == usableBands[end - 1] + 1)
            {
                end++;
            }

            PixelFlags.Mark(block.Line(line), usableBands[first], end - first, saturation, MemoryMarshal.AsBytes(quality));
        }
    }

    private sealed class WindowStore(IValueStore whole, Region part) : IValueStore
    {
        public void Read(Region window, Span<byte> destination) =>
            whole.Read(window.Shifted(part.FirstLine, part.FirstSample), destination);

        public void Dispose() => whole.Dispose();
    }
}
