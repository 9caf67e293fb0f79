using System.Collections.Concurrent;
using PureHDF;
using PureHDF.VOL.Native;

namespace Pushbroom.Formats.Hdf5;

/// <summary>Finds chunks in the kinds of index that only PureHDF reads, as they are wanted. Make it inside a guard.</summary>
internal sealed class LibraryChunkIndex(Hdf5File file, NativeDataset dataset)
{
    private readonly Func<ulong, (long Address, ulong Bytes, uint SkippedFilters)> locate =
        PureHdfInternals.ChunkLocator(dataset);

    private readonly bool skipsAtEdges = PureHdfInternals.LeavesEdgeChunksUnfiltered(dataset);
    private readonly ConcurrentDictionary<int, StoredChunk?> found = new();

    /// <summary>The newer array indexes number chunks by the largest size allowed, and PureHDF by the present one.</summary>
    public static bool IsMisread(NativeDataset dataset)
    {
        ulong[] lengths = dataset.Space.Dimensions, most = dataset.Space.MaxDimensions;
        bool isIndexedByTree = most.Count(length => length == ulong.MaxValue) > 1;
        return PureHdfInternals.HasNewChunkIndex(dataset) && !isIndexedByTree && !most.AsSpan(1).SequenceEqual(lengths.AsSpan(1));
    }

    /// <summary>Whether any chunk skipped a filter. PureHDF would then leave out the wrong one.</summary>
    public static bool HasSkippedFilters(Hdf5File file, NativeDataset dataset)
    {
        if (dataset.Layout.Class != H5DataLayoutClass.Chunked || PureHdfInternals.Filters(dataset).Length == 0)
        {
            return false;
        }

        var index = new LibraryChunkIndex(file, dataset);
        double chunks = dataset.Space.Dimensions.Zip(dataset.Layout.Chunks)
            .Aggregate(1.0, (product, axis) => product * Math.Ceiling((double)axis.First / axis.Second));
        return Enumerable.Range(0, (int)Math.Min(chunks, file.Length)).Any(number => index.Find(number)?.SkippedFilters > 0);
    }

    /// <summary>By its number in the grid of chunks, the last axis fastest. Null if it was never written.</summary>
    public StoredChunk? Find(int number) => found.GetOrAdd(number, _ => file.Guard(() => Read(number)));

    private StoredChunk? Read(int number)
    {
        (long address, ulong bytes, uint skipped) = locate((ulong)number);
        if (address < 0)
        {
            return null;
        }

        return bytes > 0 && bytes <= (ulong)Math.Min(file.Length, int.MaxValue)
            ? new StoredChunk(address, (int)bytes, skipsAtEdges && IsAtEdge((ulong)number) ? uint.MaxValue : skipped)
            : throw file.Damaged("its index of chunks is corrupt");
    }

    private bool IsAtEdge(ulong number)
    {
        (ulong[] lengths, ulong[] chunk) = (dataset.Space.Dimensions, dataset.Layout.Chunks);
        for (int axis = lengths.Length - 1; axis >= 0; axis--)
        {
            (number, ulong place) = Math.DivRem(number, (lengths[axis] - 1) / chunk[axis] + 1);
            if ((place + 1) * chunk[axis] > lengths[axis])
            {
                return true;
            }
        }

        return false;
    }
}
