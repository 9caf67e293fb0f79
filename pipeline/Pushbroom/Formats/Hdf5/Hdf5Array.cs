using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace Pushbroom.Formats.Hdf5;

/// <summary>Reads boxes along up to three axes of a numeric dataset, from several threads, as little-endian values.</summary>
internal sealed class Hdf5Array
{
    /// <summary>The memory for inflated chunks: two rows of a nominal HYPSO cube's.</summary>
    public const long CacheBytes = 112L << 20;

    private const string Repack = "Rewrite it with 'h5repack -f GZIP=4 IN OUT'.";

    private readonly Hdf5File file;
    private readonly NativeDataset dataset;
    private readonly int[] axes;
    private readonly int width;
    private readonly bool isBigEndian;
    private readonly ChunkedReader? direct;
    private readonly SimpleReadingChunkCache? libraryCache;

    /// <summary>
    /// Boxes leave out <paramref name="spareAxis"/>, which has length 1. Reads will advance along their
    /// <paramref name="streamAxis"/>.
    /// </summary>
    public Hdf5Array(Hdf5File file, NativeDataset dataset, int streamAxis, long cacheBytes = CacheBytes, int? spareAxis = null)
    {
        this.file = file;
        this.dataset = dataset;
        width = dataset.Type.Size;
        isBigEndian = PureHdfInternals.IsBigEndian(dataset.Type);
        axes = AxesWithout(spareAxis, dataset.Space.Rank);
        Whole = new Box(new int[3], PadToThree(dataset.Space.Dimensions, axes));
        direct = file.Guard(
            () => HasRoomAlong(spareAxis) ? null : ChunkedReader.TryCreate(file, dataset, axes, Whole, streamAxis, cacheBytes));
        libraryCache = direct is null
            ? new SimpleReadingChunkCache(chunkSlotCount: 100_000, byteCount: (ulong)cacheBytes * 2)
            : null;
    }

    public Box Whole { get; }

    public static int[] PadToThree(ulong[] lengths, int[] axes)
    {
        int[] padded = [1, 1, 1];
        for (int axis = 0; axis < axes.Length; axis++)
        {
            padded[axis] = (int)Math.Min(lengths[axes[axis]], int.MaxValue);
        }

        return padded;
    }

    public void Read(Box box, Span<byte> destination)
    {
        if (direct is null)
        {
            ReadThroughLibrary(box).CopyTo(destination);
        }
        else
        {
            direct.Read(box, destination);
        }

        StoredBytes.SwapOrder(destination, isBigEndian ? width : 1);
    }

    private static int[] AxesWithout(int? spareAxis, int rank)
    {
        int[] axes = new int[spareAxis is null ? rank : rank - 1];
        for (int axis = 0; axis < axes.Length; axis++)
        {
            axes[axis] = axis >= spareAxis ? axis + 1 : axis;
        }

        return axes;
    }

    /// <summary>Chunks of an axis that can grow may be longer than it is, and then are not laid out as without it.</summary>
    private bool HasRoomAlong(int? spareAxis) =>
        spareAxis is { } axis && dataset.Layout.Class == H5DataLayoutClass.Chunked && dataset.Layout.Chunks[axis] != 1;

    /// <summary>For the newer chunk indexes and the rarer filters: right, but on one thread.</summary>
    private byte[] ReadThroughLibrary(Box box) => file.Guard(() =>
    {
        ThrowIfFilterIsUnknown();
        ThrowIfResizable();
        int rank = dataset.Space.Rank;
        ulong[] starts = new ulong[rank], counts = [.. Enumerable.Repeat(1UL, rank)];
        for (int axis = 0; axis < axes.Length; axis++)
        {
            (starts[axes[axis]], counts[axes[axis]]) = ((ulong)box.Start[axis], (ulong)box.Count[axis]);
        }

        var selection = new HyperslabSelection(rank, starts, counts);
        return CheckedDeflate.During(() => Hdf5Values.ReadRaw(dataset, selection, libraryCache));
    });

    private void ThrowIfFilterIsUnknown()
    {
        const int Deflate = 1, Shuffle = 2, Fletcher32 = 3, ScaleOffset = 6, Lzf = 32000;
        foreach (int id in PureHdfInternals.Filters(dataset).Where(
            id => id is not (Deflate or Shuffle or Fletcher32 or ScaleOffset)))
        {
            // Without h5py's plug-in, h5repack leaves such a variable out.
            (string name, string remedy) = id == Lzf
                ? ("LZF", "Write it again from h5py with compression='gzip'.")
                : (Invariant($"HDF5 filter {id}"), Repack);
            throw new BadFileException(
                file.Path, $"its variable '{dataset.Name}' is compressed with {name}, which is not read", remedy);
        }
    }

    /// <summary>The newer array indexes number chunks by the largest size allowed, and PureHDF by the present one.</summary>
    private void ThrowIfResizable()
    {
        ulong[] lengths = dataset.Space.Dimensions, most = dataset.Space.MaxDimensions;
        bool isIndexedByTree = most.Count(length => length == ulong.MaxValue) > 1;
        if (PureHdfInternals.HasNewChunkIndex(dataset) && !isIndexedByTree && !most.AsSpan(1).SequenceEqual(lengths.AsSpan(1)))
        {
            string cause =
                $"its variable '{dataset.Name}' can grow along a later axis, which is not read in HDF5's newest format";
            throw new BadFileException(file.Path, cause, Repack);
        }
    }
}
