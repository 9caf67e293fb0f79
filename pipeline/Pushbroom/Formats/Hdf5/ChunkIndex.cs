using System.Buffers.Binary;

namespace Pushbroom.Formats.Hdf5;

/// <summary>Where a chunk's bytes lie, and which filters (bit 0 for the first) it skipped.</summary>
internal sealed record StoredChunk(long Address, int Bytes, uint SkippedFilters);

/// <summary>Reads a version-1 B-tree of chunks, the index that NetCDF-4 uses.</summary>
internal static class ChunkIndex
{
    public const int NodeHeaderBytes = 24;

    public static int KeyBytes(int rank) => 8 + 8 * (rank + 1);

    /// <summary>
    /// The chunks by their number in the grid of chunks, along the dataset's <paramref name="axes"/>, the last fastest.
    /// </summary>
    public static StoredChunk?[] Read(Hdf5File file, long rootAddress, int rank, int[] axes, int[] chunkShape, int[] gridShape)
    {
        var chunks = new StoredChunk?[gridShape[0] * gridShape[1] * gridShape[2]];
        int entryBytes = KeyBytes(rank) + sizeof(long);
        long nodesLeft = file.Length / entryBytes;

        void Visit(long address, int? expectedLevel)
        {
            byte[] header = new byte[NodeHeaderBytes];
            file.Read(address, header);
            int level = header[5];
            if (!header.AsSpan().StartsWith("TREE\x01"u8) || level != (expectedLevel ?? level) || --nodesLeft < 0)
            {
                throw file.Damaged("its index of chunks is corrupt");
            }

            byte[] entries = new byte[BinaryPrimitives.ReadUInt16LittleEndian(header.AsSpan(6)) * entryBytes];
            file.Read(address + NodeHeaderBytes, entries);
            for (int start = 0; start < entries.Length; start += entryBytes)
            {
                ReadOnlySpan<byte> entry = entries.AsSpan(start, entryBytes);
                long child = BinaryPrimitives.ReadInt64LittleEndian(entry[^sizeof(long)..]);
                if (level > 0)
                {
                    Visit(child, level - 1);
                }
                else
                {
                    int number = Number(entry[8..], axes, chunkShape, gridShape)
                        ?? throw file.Damaged("its index of chunks is corrupt");
                    int bytes = BinaryPrimitives.ReadInt32LittleEndian(entry);
                    chunks[number] = bytes > 0 && bytes <= file.Length && chunks[number] is null
                        ? new StoredChunk(child, bytes, BinaryPrimitives.ReadUInt32LittleEndian(entry[4..]))
                        : throw file.Damaged("its index of chunks is corrupt");
                }
            }
        }

        if (rootAddress >= 0)
        {
            Visit(rootAddress, null);
        }

        return chunks;
    }

    private static int? Number(ReadOnlySpan<byte> offsets, int[] axes, int[] chunkShape, int[] gridShape)
    {
        int number = 0;
        for (int axis = 0; axis < 3; axis++)
        {
            long offset = axis < axes.Length ? BinaryPrimitives.ReadInt64LittleEndian(offsets[(8 * axes[axis])..]) : 0;
            if (offset < 0 || offset % chunkShape[axis] != 0 || offset / chunkShape[axis] >= gridShape[axis])
            {
                return null;
            }

            number = number * gridShape[axis] + (int)(offset / chunkShape[axis]);
        }

        return number;
    }
}
