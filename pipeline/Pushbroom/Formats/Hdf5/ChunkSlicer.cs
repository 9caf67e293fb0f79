using System.Collections.Concurrent;
using System.IO.Compression;
using Pushbroom.Cubes;

namespace Pushbroom.Formats.Hdf5;

/// <summary>Inflates some or all lines of a dataset's chunks. Shuffled bytes stay in their planes.</summary>
/// <param name="file">The file that holds the chunks.</param>
/// <param name="filters">What was done to them.</param>
/// <param name="runs">How many times a chunk's bytes go through its lines: once for each plane and each slower index.</param>
/// <param name="lines">The lines of a chunk.</param>
/// <param name="lineBytes">The bytes of one line in one run.</param>
internal sealed class ChunkSlicer(Hdf5File file, ChunkFilters filters, int runs, int lines, long lineBytes)
{
    private readonly ConcurrentDictionary<long, Lazy<long?>> spilled = new();

    private long ChunkBytes => lineBytes * lines * runs;

    /// <summary>Fills <paramref name="slice"/> with as many lines as it has room for.</summary>
    public void Inflate(StoredChunk chunk, int firstLine, Span<byte> slice)
    {
        try
        {
            if (slice.Length == ChunkBytes)
            {
                InflateWhole(chunk, slice);
            }
            else if (!TryReadSpilled(chunk, firstLine, slice))
            {
                using var stored = new Scratch<byte>(IsZlib(chunk) ? chunk.Bytes : WholeBytes());
                using Stream stream = Open(chunk, stored);
                KeepPart(stream, firstLine, slice);
            }
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw file.Damaged(Invariant($"a compressed chunk at byte {chunk.Address} is corrupt"), error);
        }
    }

    /// <summary>The chunk as it is stored, once it is known to be sound. Null if it is no plain zlib stream.</summary>
    public byte[]? ReadZlibStream(StoredChunk chunk)
    {
        if (!IsZlib(chunk))
        {
            return null;
        }

        using var inflated = new Scratch<byte>(WholeBytes());
        Inflate(chunk, firstLine: 0, inflated.Span);
        byte[] stream = new byte[chunk.Bytes];
        file.Read(chunk.Address, stream);
        return stream;
    }

    private static void Skip(Stream stream, long bytes, Span<byte> waste)
    {
        for (; bytes > 0; bytes -= waste.Length)
        {
            stream.ReadExactly(waste[..(int)Math.Min(bytes, waste.Length)]);
        }
    }

    private void InflateWhole(StoredChunk chunk, Span<byte> inflated)
    {
        using var packed = new Scratch<byte>(chunk.Bytes);
        file.Read(chunk.Address, packed.Span);
        filters.Undo(packed.AsSegment(), chunk.SkippedFilters, inflated);
    }

    private bool TryReadSpilled(StoredChunk chunk, int firstLine, Span<byte> slice)
    {
        if (spilled.GetOrAdd(chunk.Address, _ => new Lazy<long?>(() => Spill(chunk))).Value is not { } address)
        {
            return false;
        }

        int runBytes = slice.Length / runs;
        for (int run = 0; run < runs; run++)
        {
            if (!file.Spill.TryRead(address + ((long)run * lines + firstLine) * lineBytes, slice.Slice(run * runBytes, runBytes)))
            {
                return false;
            }
        }

        return true;
    }

    private long? Spill(StoredChunk chunk)
    {
        // Many short reads would cost more than inflating does.
        const int MostRuns = 1024;
        if (ChunkBytes > ChunkSpill.MostChunkBytes || runs > MostRuns || !file.Spill.HasRoom)
        {
            return null;
        }

        using var whole = new Scratch<byte>((int)ChunkBytes);
        InflateWhole(chunk, whole.Span);
        return file.Spill.Keep(whole.Span);
    }

    private bool IsZlib(StoredChunk chunk) => filters.AreDeflateAlone && chunk.SkippedFilters == 0;

    private int WholeBytes() => ChunkBytes <= ChunkFilters.MostChunkBytes ? (int)ChunkBytes : throw new InvalidDataException();

    /// <summary>The chunk's planes. Only zlib is inflated as it is read.</summary>
    private Stream Open(StoredChunk chunk, Scratch<byte> buffer)
    {
        if (IsZlib(chunk))
        {
            file.Read(chunk.Address, buffer.Span);
            return new ZLibStream(buffer.AsStream(), CompressionMode.Decompress);
        }

        InflateWhole(chunk, buffer.Span);
        return buffer.AsStream();
    }

    /// <summary>Keeps the slice's bytes and reads on to the end, where zlib checks its checksum.</summary>
    private void KeepPart(Stream stream, int firstLine, Span<byte> slice)
    {
        using var waste = new Scratch<byte>(1 << 16);
        int runBytes = slice.Length / runs;
        for (int run = 0; run < runs; run++)
        {
            Skip(stream, firstLine * lineBytes, waste.Span);
            stream.ReadExactly(slice.Slice(run * runBytes, runBytes));
            Skip(stream, (lines - firstLine) * lineBytes - runBytes, waste.Span);
        }

        if (stream.ReadByte() >= 0)
        {
            throw new InvalidDataException();
        }
    }
}
