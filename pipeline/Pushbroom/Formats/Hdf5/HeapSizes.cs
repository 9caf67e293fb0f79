using static System.Buffers.Binary.BinaryPrimitives;

namespace Pushbroom.Formats.Hdf5;

/// <summary>
/// Holds the sizes in the heaps of strings and names against the file's own. They have no checksum, and PureHDF takes memory for
/// whatever they state.
/// </summary>
internal sealed class HeapSizes(Hdf5File file)
{
    // A heap and each of its objects begin with eight bytes and a size.
    private const int HeadBytes = 16;

    private readonly HashSet<long> verified = [];

    public void VerifyIfSignature(long address, ReadOnlySpan<byte> bytes)
    {
        if (!file.HasLongAddresses)
        {
            return;
        }

        if (bytes.SequenceEqual("HEAP"u8))
        {
            ReadHead(address, mostBytes: file.Length);
        }
        else if (bytes.SequenceEqual("GCOL"u8) && verified.Add(address))
        {
            long end = address + ReadHead(address, mostBytes: file.Length).Size;
            long at = address + HeadBytes;
            while (at + HeadBytes <= end)
            {
                // The object with index 0 is the free space at the end.
                (int index, long size) = ReadHead(at, mostBytes: end - at);
                at = index == 0 ? end : at + HeadBytes + (size + 7) / 8 * 8;
            }

            if (at > end)
            {
                throw Corrupt(address);
            }
        }
    }

    private (int Index, long Size) ReadHead(long address, long mostBytes)
    {
        Span<byte> head = stackalloc byte[HeadBytes];
        file.Read(address, head);
        long size = ReadInt64LittleEndian(head[8..]);
        return size >= 0 && size <= mostBytes ? (ReadUInt16LittleEndian(head), size) : throw Corrupt(address);
    }

    private BadFileException Corrupt(long address) => file.Damaged(Invariant($"its HDF5 heap at byte {address} is corrupt"));
}
