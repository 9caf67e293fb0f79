using static System.Buffers.Binary.BinaryPrimitives;

namespace Pushbroom.Formats.Hdf5;

/// <summary>
/// Verifies the checksums of object headers and of the heaps and trees that hold attributes and links. Without this, one
/// flipped bit could silently change an exposure, a scale or a size. Offsets are from the HDF5 file format specification, 3.0.
/// </summary>
internal sealed class StructureChecksums(Hdf5File file)
{
    private const int SignatureBytes = 4;
    private const int ChecksumBytes = 4;
    private const int MostBytes = 64 << 20;

    private readonly HashSet<long> verified = [];
    private int largestNodeBytes;

    public void VerifyIfSignature(long address, ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length is not (SignatureBytes or SignatureBytes - 1) || !file.HasLongAddresses)
        {
            return;
        }

        // PureHDF reads the first letter of OHDR apart, since an old header has its version there.
        if (bytes.SequenceEqual("HDR"u8) && Read(address - 1, 5).AsSpan().SequenceEqual("OHDR\x02"u8)
            && verified.Add(address - 1))
        {
            VerifyHeader(address - 1);
        }
        else if (bytes.SequenceEqual("FHDB"u8) && verified.Add(address))
        {
            VerifyHeapBlock(address);
        }
        else if (bytes.SequenceEqual("BTHD"u8) && verified.Add(address))
        {
            byte[] header = Checked(address, 38);
            largestNodeBytes = Math.Max(largestNodeBytes, ReadInt32LittleEndian(header.AsSpan(6)));
        }
        else if ((bytes.SequenceEqual("BTLF"u8) || bytes.SequenceEqual("BTIN"u8)) && verified.Add(address))
        {
            VerifyTreeNode(address);
        }
    }

    /// <summary>Only its parent knows how full a node is, so the checksum is sought.</summary>
    private void VerifyTreeNode(long address)
    {
        ReadOnlySpan<byte> node = Read(address, Math.Min(largestNodeBytes, file.Length - file.BaseAddress - address));
        for (int end = Math.Min(node.TrimEnd((byte)0).Length, node.Length - ChecksumBytes); end > SignatureBytes; end--)
        {
            if (Lookup3.Hash(node[..end]) == ReadUInt32LittleEndian(node[end..]))
            {
                return;
            }
        }

        throw Corrupt(address);
    }

    private void VerifyHeader(long address)
    {
        int flags = Read(address, 6)[5];
        int sizeAt = 6 + ((flags & 0x20) != 0 ? 16 : 0) + ((flags & 0x10) != 0 ? 4 : 0);
        int sizeBytes = 1 << (flags & 3);
        long size = ReadInt64LittleEndian([.. Read(address + sizeAt, sizeBytes), .. new byte[sizeof(long)]]);
        int prefixBytes = (flags & 4) != 0 ? 6 : 4;
        var blocks = new Queue<byte[]>([Checked(address, sizeAt + sizeBytes + size + ChecksumBytes)[(sizeAt + sizeBytes)..]]);
        while (blocks.TryDequeue(out byte[]? messages))
        {
            for (int at = 0; at + prefixBytes <= messages.Length; at += prefixBytes
                + ReadUInt16LittleEndian(messages.AsSpan(at + 1)))
            {
                const byte Continuation = 0x10;
                ReadOnlySpan<byte> body = messages.AsSpan(at + prefixBytes);
                if (messages[at] == Continuation && body.Length >= 16 && verified.Add(ReadInt64LittleEndian(body)))
                {
                    blocks.Enqueue(Checked(ReadInt64LittleEndian(body), ReadInt64LittleEndian(body[8..]))[SignatureBytes..]);
                }
            }
        }
    }

    /// <summary>
    /// A block's size follows from its offset in the heap: the first two rows have the starting size, then it doubles.
    /// </summary>
    private void VerifyHeapBlock(long address)
    {
        long heapAddress = ReadInt64LittleEndian(Read(address + 5, sizeof(long)));
        byte[] start = Read(heapAddress, 10);
        bool isFiltered = ReadUInt16LittleEndian(start.AsSpan(7)) > 0, hasChecksums = (start[9] & 2) != 0;
        if (isFiltered || !hasChecksums)
        {
            return;
        }

        ReadOnlySpan<byte> heap = Checked(heapAddress, 146);
        long width = ReadUInt16LittleEndian(heap[110..]), size = ReadInt64LittleEndian(heap[112..]);
        int offsetBytes = (ReadUInt16LittleEndian(heap[128..]) + 7) / 8;
        long offset = ReadInt64LittleEndian([.. Read(address + 13, offsetBytes), .. new byte[sizeof(long)]]);
        while (size is > 0 and <= MostBytes && offset >= 2 * width * size)
        {
            size *= 2;
        }

        byte[] block = Read(address, size);
        Span<byte> field = block.AsSpan(13 + offsetBytes, ChecksumBytes);
        uint stated = ReadUInt32LittleEndian(field);
        field.Clear();
        if (Lookup3.Hash(block) != stated)
        {
            throw Corrupt(address);
        }
    }

    /// <summary>A structure that ends in its checksum, without that.</summary>
    private byte[] Checked(long address, long length)
    {
        byte[] bytes = Read(address, length);
        byte[] content = bytes[..^ChecksumBytes];
        return Lookup3.Hash(content) == ReadUInt32LittleEndian(bytes.AsSpan(content.Length)) ? content : throw Corrupt(address);
    }

    private byte[] Read(long address, long length)
    {
        byte[] bytes = length > 0 && length <= Math.Min(MostBytes, file.Length) ? new byte[length] : throw Corrupt(address);
        file.Read(address, bytes);
        return bytes;
    }

    private BadFileException Corrupt(long address) => file.Damaged(Invariant($"its HDF5 structure at byte {address} is corrupt"));
}
