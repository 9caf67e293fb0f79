using Pushbroom.Cubes;
using Pushbroom.Formats.Deflate;

namespace Pushbroom.Formats.Hdf5;

/// <summary>A numeric variable being written, in runs of whole rows of its first axis, from any thread.</summary>
internal sealed class Hdf5Dataset
{
    private readonly Hdf5Writer writer;
    private readonly long rowBytes;
    private readonly long address = ByteWriter.Undefined;
    private readonly List<StoredChunk> chunks = [];
    private readonly Dictionary<int, PooledBuffer> earlyChunks = [];
    private readonly int[] packedBytes;

    /// <summary>With <paramref name="rowsPerChunk"/> it is compressed in such chunks; without, it is contiguous.</summary>
    public Hdf5Dataset(Hdf5Writer writer, StoredType type, IReadOnlyList<Dimension> dimensions, int? rowsPerChunk)
    {
        this.writer = writer;
        (Type, Dimensions, RowsPerChunk) = (type, dimensions, rowsPerChunk);
        Width = ValueEncoding.BytesOf(type);
        rowBytes = Width;
        foreach (Dimension dimension in dimensions.Skip(1))
        {
            rowBytes *= dimension.Length;
        }

        packedBytes = new int[rowsPerChunk is { } rows ? (Rows + rows - 1) / rows : 0];
        if (rowsPerChunk is null && Rows * rowBytes > 0)
        {
            address = writer.Allocate(Rows * rowBytes);
        }
    }

    public StoredType Type { get; }

    public IReadOnlyList<Dimension> Dimensions { get; }

    private int? RowsPerChunk { get; }

    private int Width { get; }

    private int Rows => Dimensions.Count > 0 ? Dimensions[0].Length : 1;

    /// <summary>A compressed dataset takes one chunk's rows at a time.</summary>
    public void Write(int firstRow, ReadOnlySpan<byte> rows)
    {
        if (RowsPerChunk is not { } rowsPerChunk)
        {
            writer.Write(address + firstRow * rowBytes, rows);
            return;
        }

        if (firstRow % rowsPerChunk != 0 || rows.Length != Math.Min(rowsPerChunk, Rows - firstRow) * rowBytes)
        {
            throw new ArgumentException("A compressed product takes blocks only as Cube.Run cuts them, one to a chunk.");
        }

        // HDF5 stores the last chunk at full size too.
        int chunkBytes = checked((int)(rowsPerChunk * rowBytes));
        using var padded = new Scratch<byte>(rows.Length < chunkBytes ? chunkBytes : 0);
        if (rows.Length < chunkBytes)
        {
            rows.CopyTo(padded.Span);
            padded.Span[rows.Length..].Clear();
        }

        int number = firstRow / rowsPerChunk;
        int mostBytes = PlaneDeflater.MostBytes(chunkBytes);
        PooledBuffer packed = PooledBuffer.Rent(mostBytes);
        ReadOnlySpan<byte> whole = rows.Length < chunkBytes ? padded.Span : rows;
        packedBytes[number] = PlaneDeflater.Compress(whole, Width, packed.Bytes(mostBytes));
        Append(number, packed);
    }

    /// <summary>For a dataset of one chunk, which is shuffled and deflated already.</summary>
    public void WriteDeflated(ReadOnlySpan<byte> stream)
    {
        chunks.Add(new StoredChunk(writer.Allocate(stream.Length), stream.Length, 0));
        writer.Write(chunks[0].Address, stream);
    }

    /// <summary>Writes the index of the chunks, if there are any, and returns the messages that describe the storage.</summary>
    public Action<ObjectHeader> Finish(byte[]? fillValue)
    {
        if (RowsPerChunk is not { } rowsPerChunk)
        {
            return header => header
                .Add(MessageType.FillValue, Hdf5Messages.FillValue(fillValue, isChunked: false))
                .Add(MessageType.Layout, Hdf5Messages.ContiguousLayout(address, Rows * rowBytes));
        }

        if (chunks.Count < packedBytes.Length)
        {
            throw new InvalidOperationException("Not every block of the cube has been written.");
        }

        (byte[] nodes, long rootAddress) = ChunkIndexWriter.Build(chunks, Dimensions.Count, rowsPerChunk, writer.Allocate(0));
        writer.Write(writer.Allocate(nodes.Length), nodes);
        int[] chunkShape = [rowsPerChunk, .. Dimensions.Skip(1).Select(dimension => dimension.Length)];
        return header => header
            .Add(MessageType.FillValue, Hdf5Messages.FillValue(fillValue, isChunked: true))
            .Add(MessageType.Filters, Hdf5Messages.ShuffleAndDeflate(Width))
            .Add(MessageType.Layout, Hdf5Messages.ChunkedLayout(rootAddress, chunkShape, Width));
    }

    /// <summary>Chunks get their places in order, whichever thread made them, so the file does not depend on threads.</summary>
    private void Append(int number, PooledBuffer packed)
    {
        List<ReadyChunk> ready = [];
        lock (chunks)
        {
            earlyChunks[number] = packed;
            while (earlyChunks.Remove(chunks.Count, out PooledBuffer next))
            {
                int bytes = packedBytes[chunks.Count];
                chunks.Add(new StoredChunk(writer.Allocate(bytes), bytes, 0));
                ready.Add(new ReadyChunk(chunks[^1], next));
            }
        }

        foreach ((StoredChunk chunk, PooledBuffer buffer) in ready)
        {
            writer.Write(chunk.Address, buffer.Bytes(chunk.Bytes), buffer);
        }
    }

    private sealed record ReadyChunk(StoredChunk Chunk, PooledBuffer Packed);
}
