using System.IO.Compression;
using PureHDF.Filters;
using Pushbroom.Formats.Deflate;
using Pushbroom.Kernels;

namespace Pushbroom.Formats.Hdf5;

/// <summary>One of a dataset's filters, by its number in HDF5's register.</summary>
internal sealed record ChunkFilter(int Id, uint[] Parameters)
{
    public const int Deflate = 1, Shuffle = 2, Fletcher32 = 3, ScaleOffset = 6, Lzf = 32000, Zstandard = 32015;

    public bool IsKnownToLibrary => Id is Deflate or Shuffle or Fletcher32 or ScaleOffset;

    public bool IsKnown => IsKnownToLibrary || Id is Lzf or Zstandard;
}

/// <summary>
/// Undoes a dataset's filters, but for those that a chunk skipped: HDF5 stores a chunk as it is where compression gains nothing.
/// A shuffle that comes first is left for the reader, which joins only the planes' wanted parts.
/// </summary>
internal sealed class ChunkFilters(ChunkFilter[] filters, int width)
{
    /// <summary>The most that is held at once of a chunk that cannot be streamed.</summary>
    public const int MostChunkBytes = 256 << 20;

    public int Planes { get; } =
        filters is [{ Id: ChunkFilter.Shuffle, Parameters: [var size] }, ..] && size == width ? width : 1;

    /// <summary>Whether a chunk that skipped nothing is one zlib stream of its planes.</summary>
    public bool AreDeflateAlone => filters[^1].Id == ChunkFilter.Deflate
        && (filters.Length == 1 || (filters is [{ Id: ChunkFilter.Shuffle }, _] && Planes == width));

    /// <exception cref="InvalidDataException">The chunk is corrupt, or does not fill the planes exactly.</exception>
    public void Undo(ArraySegment<byte> stored, uint skipped, Span<byte> planes)
    {
        bool IsSkipped(int index) => (skipped >> index & 1) != 0;

        if (AreDeflateAlone && skipped == 0)
        {
            Inflater.Inflate(stored, planes);
            return;
        }

        Memory<byte> bytes = stored;
        for (int index = filters.Length - 1; index >= (Planes > 1 ? 1 : 0); index--)
        {
            bytes = IsSkipped(index) ? bytes : Undo(filters[index], bytes, planes.Length);
        }

        if (bytes.Length != planes.Length)
        {
            throw new InvalidDataException("a chunk has the wrong size");
        }

        if (Planes > 1 && IsSkipped(0))
        {
            ByteShuffle.Split(bytes.Span, width, planes);
        }
        else
        {
            bytes.Span.CopyTo(planes);
        }
    }

    private static Memory<byte> Undo(ChunkFilter filter, Memory<byte> bytes, int chunkBytes)
    {
        var info = new FilterInfo(H5FilterFlags.Decompress, filter.Parameters, chunkBytes, bytes);
        try
        {
            return filter.Id switch
            {
                ChunkFilter.Shuffle => new ShuffleFilter().Filter(info),
                ChunkFilter.Fletcher32 => new Fletcher32Filter().Filter(info),
                ChunkFilter.ScaleOffset => new ScaleOffsetFilter().Filter(info),
                _ => Decompress(filter.Id, bytes, chunkBytes),
            };
        }
        catch (Exception error) when (error is not InvalidDataException)
        {
            // The libraries report damage by exceptions of any type.
            throw new InvalidDataException("a chunk is corrupt", error);
        }
    }

    private static Memory<byte> Decompress(int id, Memory<byte> packed, int chunkBytes)
    {
        // An earlier filter may have added a checksum or a header.
        const int SpareBytes = 1024;
        byte[] output = GC.AllocateUninitializedArray<byte>(chunkBytes + SpareBytes);
        if (id == ChunkFilter.Lzf)
        {
            return output.AsMemory(0, Lzf.Decode(packed.Span, output));
        }

        if (id == ChunkFilter.Zstandard)
        {
            using var zstandard = new ZstdSharp.Decompressor();
            return output.AsMemory(0, zstandard.Unwrap(packed.Span, output.AsSpan()));
        }

        using var stream = new ZLibStream(new MemoryStream(packed.ToArray()), CompressionMode.Decompress);
        Memory<byte> inflated = output.AsMemory(0, stream.ReadAtLeast(output, output.Length, throwOnEndOfStream: false));
        Inflater.CheckSum(packed.Span, inflated.Span);
        return inflated;
    }
}
