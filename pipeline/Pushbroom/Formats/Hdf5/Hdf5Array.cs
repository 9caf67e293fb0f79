using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace Pushbroom.Formats.Hdf5;

/// <summary>Reads boxes along up to three axes of a numeric dataset, from several threads, as little-endian values.</summary>
internal sealed class Hdf5Array
{
    /// <summary>The memory for inflated chunks: two rows of a nominal HYPSO cube's.</summary>
    public const long CacheBytes = 112L << 20;

    private readonly Hdf5File file;
    private readonly NativeDataset dataset;
    private readonly int[] axes;
    private readonly int width;
    private readonly bool isBigEndian;
    private readonly ChunkedReader? direct;
    private readonly VirtualArray? gathered;
    private readonly SimpleReadingChunkCache? libraryCache;
    private bool isReadable;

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
        if (dataset.Layout.Class == H5DataLayoutClass.VirtualStorage)
        {
            gathered = new VirtualArray(file, dataset, axes, streamAxis, cacheBytes);
            return;
        }

        direct = file.Guard(
            () => HasRoomAlong(spareAxis) ? null : ChunkedReader.TryCreate(file, dataset, axes, Whole, streamAxis, cacheBytes));
        libraryCache = direct is null
            ? new SimpleReadingChunkCache(chunkSlotCount: 100_000, byteCount: (ulong)cacheBytes * 2)
            : null;
    }

    public Box Whole { get; }

    public static int[] PadToThree(ulong[] lengths, int[] axes, int padding = 1)
    {
        int[] padded = [padding, padding, padding];
        for (int axis = 0; axis < axes.Length; axis++)
        {
            padded[axis] = (int)Math.Min(lengths[axes[axis]], int.MaxValue);
        }

        return padded;
    }

    public void Read(Box box, Span<byte> destination)
    {
        if (gathered is not null)
        {
            gathered.Read(box, destination);
            return;
        }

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

    /// <summary>The stored bytes, if they are one shuffled and deflated chunk of just the dataset's shape.</summary>
    public byte[]? ReadSoleChunk() => direct?.ReadSoleChunk(Whole);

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

    /// <summary>For the rarest kinds of storage: right, but on one thread.</summary>
    private byte[] ReadThroughLibrary(Box box) => file.Guard(() =>
    {
        if (!isReadable)
        {
            LibraryLimits.ThrowIfMisread(file, dataset);
            isReadable = true;
        }

        int rank = dataset.Space.Rank;
        ulong[] starts = new ulong[rank], counts = [.. Enumerable.Repeat(1UL, rank)];
        for (int axis = 0; axis < axes.Length; axis++)
        {
            (starts[axes[axis]], counts[axes[axis]]) = ((ulong)box.Start[axis], (ulong)box.Count[axis]);
        }

        var selection = new HyperslabSelection(rank, starts, counts);
        return CheckedDeflate.During(() => Hdf5Values.ReadRaw(dataset, selection, libraryCache));
    });
}
