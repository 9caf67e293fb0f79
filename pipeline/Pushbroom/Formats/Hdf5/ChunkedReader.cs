using PureHDF;
using PureHDF.VOL.Native;
using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Formats.Hdf5;

/// <summary>
/// Reads a dataset that is contiguous, or in chunks with any of the known filters. Threads that need the same chunks share out
/// the inflating. Where a row of chunks is too large to hold, it is read in slices of lines.
/// </summary>
internal sealed class ChunkedReader
{
    private const int MostChunks = 1 << 24;

    private readonly Hdf5File file;
    private readonly Func<int, StoredChunk?> chunkAt;
    private readonly int[] chunkShape;
    private readonly int[] gridShape;
    private readonly int width;
    private readonly byte[] fillValue;
    private readonly int streamAxis;
    private readonly int lines;
    private readonly int planes;
    private readonly int linesPerSlice;
    private readonly bool hasLargeRows;
    private readonly ChunkCache? cache;
    private readonly ChunkSlicer? slicer;

    private ChunkedReader(Hdf5File file, NativeDataset dataset, int[] axes, Box whole, int streamAxis, long cacheBytes)
    {
        this.file = file;
        this.streamAxis = streamAxis;
        lines = whole.Count[streamAxis];
        width = dataset.Type.Size;
        fillValue = dataset.FillValue.Value is { } fill && fill.Length == width ? fill : new byte[width];
        ChunkFilters? filters = PureHdfInternals.Filters(dataset) is [_, ..] listed ? new ChunkFilters(listed, width) : null;
        planes = filters?.Planes ?? 1;
        bool isChunked = dataset.Layout.Class == H5DataLayoutClass.Chunked;
        chunkShape = isChunked ? Hdf5Array.PadToThree(dataset.Layout.Chunks, axes) : whole.Count;
        gridShape = [.. Enumerable.Range(0, 3).Select(axis => (whole.Count[axis] - 1) / chunkShape[axis] + 1)];
        double chunkBytes = (double)chunkShape[0] * chunkShape[1] * chunkShape[2] * width;
        double chunkCount = (double)gridShape[0] * gridShape[1] * gridShape[2];
        double mostChunkBytes = filters is { AreDeflateAlone: false } ? ChunkFilters.MostChunkBytes : uint.MaxValue;
        if (chunkCount > MostChunks || (isChunked && chunkBytes > mostChunkBytes))
        {
            throw new BadFileException(
                file.Path, $"its variable '{dataset.Name}' has too many chunks, or too large ones", "Rechunk it with nccopy -c.");
        }

        chunkAt = IndexOf(dataset, axes, isChunked);
        linesPerSlice = chunkShape[streamAxis];
        if (filters is not null)
        {
            double rowBytes = chunkBytes * chunkCount / gridShape[streamAxis];
            hasLargeRows = rowBytes > cacheBytes / 4;
            linesPerSlice = (int)Math.Ceiling(linesPerSlice / Math.Ceiling(rowBytes / (0.85 * cacheBytes)));
            cache = file.NewCache(checked((int)(chunkBytes / chunkShape[streamAxis] * linesPerSlice)), cacheBytes);
            int runs = planes * chunkShape[..streamAxis].Aggregate(1, (product, length) => product * length);
            long lineBytes = (long)chunkBytes / runs / chunkShape[streamAxis];
            slicer = new ChunkSlicer(file, filters, runs, chunkShape[streamAxis], lineBytes);
        }
    }

    public static ChunkedReader? TryCreate(
        Hdf5File file, NativeDataset dataset, int[] axes, Box whole, int streamAxis, long cacheBytes)
    {
        bool isFound = dataset.Layout.Class == H5DataLayoutClass.Chunked
            ? !LibraryChunkIndex.IsMisread(dataset)
            : PureHdfInternals.StorageAddress(dataset) is not null;
        return isFound && file.HasLongAddresses && Array.TrueForAll(PureHdfInternals.Filters(dataset), filter => filter.IsKnown)
            ? new ChunkedReader(file, dataset, axes, whole, streamAxis, cacheBytes)
            : null;
    }

    public void Read(Box box, Span<byte> destination)
    {
        List<Slice> slices = FindSlices(box);
        if (cache is null)
        {
            foreach (Slice slice in slices)
            {
                Copy(slice, null, box, destination);
            }

            return;
        }

        if (!hasLargeRows)
        {
            ReadInflated(slices, box, destination);
            return;
        }

        // One row at a time, so that the next takes over its buffers.
        foreach (IGrouping<int, Slice> row in slices.GroupBy(slice => slice.Box.Start[streamAxis]))
        {
            ReadInflated([.. row], box, destination);
        }
    }

    public byte[]? ReadSoleChunk(Box whole) =>
        chunkShape.AsSpan().SequenceEqual(whole.Count) && planes == width && chunkAt(0) is { } chunk
            ? slicer?.ReadZlibStream(chunk)
            : null;

    private void ReadInflated(List<Slice> slices, Box box, Span<byte> destination)
    {
        ChunkCache.Entry[] entries = [.. slices.Select(Pin)];
        try
        {
            void Fill(int index, bool wait)
            {
                if (slices[index].Chunk is not null)
                {
                    cache!.Fill(entries[index], buffer => Inflate(slices[index], buffer), wait);
                }
            }

            bool isAnyEmpty = Array.Exists(entries, entry => entry.Bytes is null);
            Parallelism.For(isAnyEmpty ? entries.Length : 0, index => Fill(index, wait: false));
            if (isAnyEmpty)
            {
                ReadAhead(box, slices[^1].Box.End(streamAxis), entries);
            }

            for (int index = 0; index < entries.Length; index++)
            {
                Fill(index, wait: true);
                Copy(slices[index], entries[index].Bytes, box, destination);
            }
        }
        finally
        {
            for (int index = 0; index < entries.Length; index++)
            {
                Box read = slices[index].Box.Intersect(box);
                int firstLine = read.Start[streamAxis] - slices[index].Box.Start[streamAxis];
                cache!.Release(entries[index], firstLine, read.Count[streamAxis]);
            }
        }
    }

    /// <summary>The last chunks reach past the dataset's end, and are spent without those lines being read.</summary>
    private ChunkCache.Entry Pin(Slice slice) =>
        cache!.Pin(slice.Key, Math.Min(slice.Box.End(streamAxis), lines) - slice.Box.Start[streamAxis]);

    private static void CopyRows(
        ReadOnlySpan<byte> source, int sourceStep, Span<byte> target, int targetStep, int rowBytes, int rows)
    {
        for (int row = 0; row < rows; row++)
        {
            source.Slice(row * sourceStep, rowBytes).CopyTo(target[(row * targetStep)..]);
        }
    }

    private Func<int, StoredChunk?> IndexOf(NativeDataset dataset, int[] axes, bool isChunked)
    {
        if (PureHdfInternals.StorageAddress(dataset) is not { } address)
        {
            return new LibraryChunkIndex(file, dataset).Find;
        }

        StoredChunk?[] chunks = isChunked
            ? ChunkIndex.Read(file, address, dataset.Space.Rank, axes, chunkShape, gridShape)
            : [address < 0 ? null : new StoredChunk(address, 0, 0)];
        return number => chunks[number];
    }

    /// <summary>While other threads inflate the chunks that this one waits for, it inflates those of the next row.</summary>
    private void ReadAhead(Box box, int nextLine, ChunkCache.Entry[] awaited)
    {
        var next = new Box([.. box.Start], [.. box.Count]);
        next.Start[streamAxis] = nextLine;
        next.Count[streamAxis] = 1;
        if (linesPerSlice < chunkShape[streamAxis] || next.Start[streamAxis] / linesPerSlice >= gridShape[streamAxis])
        {
            return;
        }

        foreach (Slice slice in FindSlices(next))
        {
            if (slice.Chunk is null || !Array.Exists(awaited, entry => entry.IsBeingFilled))
            {
                return;
            }

            ChunkCache.Entry entry = Pin(slice);
            try
            {
                cache!.Fill(entry, buffer => Inflate(slice, buffer), wait: false);
            }
            catch (BadFileException)
            {
                // The damage is reported if the chunk is ever wanted.
            }
            finally
            {
                cache!.Release(entry, firstLineRead: 0, linesRead: 0);
            }
        }
    }

    private List<Slice> FindSlices(Box box)
    {
        var slices = new List<Slice>();
        for (int i = box.Start[0] / chunkShape[0]; i <= (box.End(0) - 1) / chunkShape[0]; i++)
        {
            for (int j = box.Start[1] / chunkShape[1]; j <= (box.End(1) - 1) / chunkShape[1]; j++)
            {
                for (int k = box.Start[2] / chunkShape[2]; k <= (box.End(2) - 1) / chunkShape[2]; k++)
                {
                    int number = (i * gridShape[1] + j) * gridShape[2] + k;
                    AddSlices(slices, box, number, [i * chunkShape[0], j * chunkShape[1], k * chunkShape[2]]);
                }
            }
        }

        return slices;
    }

    private void AddSlices(List<Slice> slices, Box wanted, int number, int[] origin)
    {
        int first = Math.Max(0, wanted.Start[streamAxis] - origin[streamAxis]) / linesPerSlice * linesPerSlice;
        int end = Math.Min(chunkShape[streamAxis], wanted.End(streamAxis) - origin[streamAxis]);
        for (int line = first; line < end; line += linesPerSlice)
        {
            var box = new Box([.. origin], [.. chunkShape]);
            box.Start[streamAxis] += line;
            box.Count[streamAxis] = Math.Min(linesPerSlice, chunkShape[streamAxis] - line);
            slices.Add(new Slice(new SliceKey(number, line), chunkAt(number), box));
        }
    }

    private void Inflate(Slice slice, PooledBuffer buffer) =>
        slicer!.Inflate(slice.Chunk!, slice.Key.FirstLine, buffer.Bytes((int)slice.Box.Volume * width));

    /// <summary>Copies what the slice holds of the wanted box, from its inflated bytes or else straight from the file.</summary>
    private void Copy(Slice slice, PooledBuffer? inflated, Box wanted, Span<byte> destination)
    {
        Box part = slice.Box.Intersect(wanted);
        int sourceStep = slice.Box.Count[2] * width;
        int targetStep = wanted.Count[2] * width;
        int rowBytes = part.Count[2] * width;
        int runBytes = (part.Count[1] - 1) * sourceStep + rowBytes;
        bool isOneRun = sourceStep == rowBytes && targetStep == rowBytes;
        using var scratch = new Scratch<byte>(isOneRun ? 0 : runBytes);
        for (int i = part.Start[0]; i < part.End(0); i++)
        {
            long from = slice.Box.IndexOf(i, part.Start[1], part.Start[2]);
            Span<byte> target = destination[((int)wanted.IndexOf(i, part.Start[1], part.Start[2]) * width)..];
            Fetch(slice, inflated, from, isOneRun ? target[..runBytes] : scratch.Span);
            CopyRows(scratch.Span, sourceStep, target, targetStep, rowBytes, isOneRun ? 0 : part.Count[1]);
        }
    }

    private void Fetch(Slice slice, PooledBuffer? inflated, long firstValue, Span<byte> run)
    {
        Span<byte> Planes(PooledBuffer buffer) => buffer.Bytes((int)slice.Box.Volume * width);

        if (slice.Chunk is null)
        {
            for (int start = 0; start < run.Length; start += width)
            {
                fillValue.CopyTo(run[start..]);
            }
        }
        else if (inflated is null)
        {
            file.Read(slice.Chunk.Address + firstValue * width, run);
        }
        else if (planes > 1)
        {
            ByteShuffle.Join(Planes(inflated.Value)[(int)firstValue..], (int)slice.Box.Volume, width, run);
        }
        else
        {
            Planes(inflated.Value).Slice((int)firstValue * width, run.Length).CopyTo(run);
        }
    }

    private sealed record SliceKey(int ChunkNumber, int FirstLine);

    /// <summary>Some or all lines of a chunk. A chunk that was never written is null, and holds the fill value.</summary>
    private sealed record Slice(SliceKey Key, StoredChunk? Chunk, Box Box);
}
