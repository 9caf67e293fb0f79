using Pushbroom.Cubes;
using Pushbroom.Formats.Hdf5;
using Pushbroom.Kernels;

namespace Pushbroom.Formats.GeoTiff;

/// <summary>
/// The values of a TIFF file. A window reads only its own strips or tiles. Compressed ones are decoded on all cores and cached,
/// in slices of lines where a whole row of them would not fit.
/// </summary>
internal sealed class TiffStore : IValueStore
{
    private readonly TiffFile file;
    private readonly TiffImage image;
    private readonly TileCodec codec;
    private readonly TileSlicer slicer;
    private readonly ChunkCache cache;
    private readonly byte[] fillValue;
    private readonly int linesPerSlice;

    /// <summary><paramref name="noData"/> stands in the tiles that a sparse file leaves out.</summary>
    public TiffStore(TiffFile file, TiffImage image, TileCodec codec, double? noData, long cacheBytes)
    {
        (this.file, this.image, this.codec) = (file, image, codec);
        fillValue = new byte[image.BytesPerValue];
        if (NumericArrays.One(image.Type, noData ?? 0) is { } fill)
        {
            Buffer.BlockCopy(fill, 0, fillValue, 0, fillValue.Length);
        }

        // Blocks on either side of a boundary need two rows of slices at once.
        double rowOfTilesBytes = (double)image.TileRowBytes * image.TileHeight * image.TilesAcross * image.Planes;
        linesPerSlice = (int)Math.Ceiling(image.TileHeight / Math.Ceiling(rowOfTilesBytes / (0.45 * cacheBytes)));
        slicer = new TileSlicer(file, image, codec);
        cache = new ChunkCache(linesPerSlice * image.TileRowBytes, cacheBytes);
    }

    public void Read(Region window, Span<byte> destination)
    {
        int lineBytes = destination.Length / window.Lines;
        for (int line = window.FirstLine; line < window.EndLine;)
        {
            (int row, int lineInTile) = Math.DivRem(line, image.TileHeight);
            int firstInTile = lineInTile / linesPerSlice * linesPerSlice;
            int sliceLines = Math.Min(linesPerSlice, image.LinesOf(image.TileAt(0, row, 0)) - firstInTile);
            int end = Math.Min(window.EndLine, line - lineInTile + firstInTile + sliceLines);
            var part = new Part(window with { FirstLine = line, EndLine = end }, row, firstInTile, sliceLines);
            ReadInterleaved(part, destination.Slice((line - window.FirstLine) * lineBytes, (end - line) * lineBytes));
            line = end;
        }
    }

    public void EmptyCache() => cache.Empty();

    public void Dispose()
    {
        slicer.Dispose();
        cache.Empty();
        file.Dispose();
    }

    private void ReadInterleaved(Part part, Span<byte> destination)
    {
        if (image.Planes == 1)
        {
            ReadPlanes(part, destination);
            return;
        }

        using var planes = new Scratch<byte>(destination.Length);
        ReadPlanes(part, planes.Span);
        switch (image.BytesPerValue)
        {
            case 1: Interleave<byte>(planes.Span, part.Window, destination); break;
            case 2: Interleave<ushort>(planes.Span, part.Window, destination); break;
            case 4: Interleave<uint>(planes.Span, part.Window, destination); break;
            default: Interleave<ulong>(planes.Span, part.Window, destination); break;
        }
    }

    private void Interleave<T>(Span<byte> planes, Region window, Span<byte> destination)
        where T : struct
    {
        int run = image.Planes * window.Samples;
        for (int start = 0; start < window.Lines * run; start += run)
        {
            Transpose.Copy<T>(
                StoredBytes.As<T>(planes)[start..], window.Samples, image.Planes, window.Samples,
                StoredBytes.As<T>(destination)[start..]);
        }
    }

    /// <summary>Fills the window line by line, and each line plane by plane.</summary>
    private void ReadPlanes(Part part, Span<byte> planes)
    {
        int firstColumn = part.Window.FirstSample / image.TileWidth;
        int columns = (part.Window.EndSample - 1) / image.TileWidth - firstColumn + 1;
        int[] tiles = [.. Enumerable.Range(0, image.Planes * columns)
            .Select(index => image.TileAt(index / columns, part.Row, firstColumn + index % columns))];
        bool isWholeSlice = part.Window.Lines == part.SliceLines && part.Window.Samples == image.TileWidth;
        if (isWholeSlice && codec.IsCompressed && tiles is [var only] && image.BytesOf(only) > 0)
        {
            slicer.Decode(only, part.FirstInTile, planes);
            return;
        }

        ChunkCache.Entry[] entries =
            codec.IsCompressed ? Array.ConvertAll(tiles, tile => cache.Pin((tile, part.FirstInTile), part.SliceLines)) : [];
        void Fill(int index, bool wait)
        {
            if (codec.IsCompressed && image.BytesOf(tiles[index]) > 0)
            {
                int bytes = part.SliceLines * image.TileRowBytes;
                cache.Fill(entries[index], slice => slicer.Decode(tiles[index], part.FirstInTile, slice.Bytes(bytes)), wait);
            }
        }

        try
        {
            Parallelism.For(
                Array.Exists(entries, entry => entry.Bytes is null) ? tiles.Length : 0, index => Fill(index, wait: false));
            for (int index = 0; index < tiles.Length; index++)
            {
                Fill(index, wait: true);
                Copy(part, tiles[index], entries.ElementAtOrDefault(index)?.Bytes, planes);
            }
        }
        finally
        {
            int firstInSlice = part.Window.FirstLine % image.TileHeight - part.FirstInTile;
            Array.ForEach(entries, entry => cache.Release(entry, firstInSlice, part.Window.Lines));
        }
    }

    /// <summary>Copies what a tile holds of the window, from its decoded slice or else straight from the file.</summary>
    private void Copy(Part part, int tile, PooledBuffer? slice, Span<byte> planes)
    {
        Region window = part.Window;
        (int pixelBytes, int rowBytes) = (image.PixelBytes, image.TileRowBytes);
        (int plane, int tileStart) = (tile / image.TilesAcross / image.TilesDown, tile % image.TilesAcross * image.TileWidth);
        int first = Math.Max(window.FirstSample, tileStart);
        int runBytes = (Math.Min(window.EndSample, tileStart + image.TileWidth) - first) * pixelBytes;
        int skippedBytes = (first - tileStart) * pixelBytes;
        for (int line = 0; line < window.Lines; line++)
        {
            int pixel = (line * image.Planes + plane) * window.Samples + first - window.FirstSample;
            Span<byte> run = planes.Slice(pixel * pixelBytes, runBytes);
            int lineInTile = (window.FirstLine + line) % image.TileHeight;
            if (slice is { } decoded)
            {
                int start = (lineInTile - part.FirstInTile) * rowBytes + skippedBytes;
                decoded.Bytes(start + runBytes)[start..].CopyTo(run);
            }
            else
            {
                ReadPlain(tile, (long)lineInTile * rowBytes + skippedBytes, run);
            }
        }
    }

    private void ReadPlain(int tile, long offset, Span<byte> run)
    {
        if (image.BytesOf(tile) == 0)
        {
            for (int start = 0; start < run.Length; start += fillValue.Length)
            {
                fillValue.CopyTo(run[start..]);
            }
        }
        else if (offset + run.Length <= image.BytesOf(tile))
        {
            file.Read(image.AddressOf(tile) + offset, run);
            codec.Restore(run);
        }
        else
        {
            throw file.Damaged(Invariant($"the strip or tile at byte {image.AddressOf(tile)} is too short for its pixels"));
        }
    }

    /// <summary>The lines of a window that lie in one slice of one row of tiles.</summary>
    private sealed record Part(Region Window, int Row, int FirstInTile, int SliceLines);
}
