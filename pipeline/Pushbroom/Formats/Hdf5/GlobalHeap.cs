namespace Pushbroom.Formats.Hdf5;

/// <summary>The collections that hold variable-length strings and lists, laid one after another from an address.</summary>
internal sealed class GlobalHeap(long address)
{
    private const int HeaderBytes = 16;
    private const int SmallestCollection = 4096;
    private const int MostObjects = 60_000;

    private readonly ByteWriter closed = new();
    private ByteWriter objects = new();
    private int count;

    /// <summary>Stores a list of <paramref name="elements"/> elements, and appends the pointer to it.</summary>
    public void Add(ReadOnlySpan<byte> data, int elements, ByteWriter pointers)
    {
        if (count == MostObjects)
        {
            Close();
        }

        objects.Short(++count).Short(0).Int(0).Long(data.Length).Bytes(data).Zeros(-data.Length & 7);
        pointers.Int(elements).Long(address + closed.Length).Int(count);
    }

    public byte[] Finish()
    {
        Close();
        return closed.ToArray();
    }

    private void Close()
    {
        // Object 0 is the free space that is left, its own header included.
        int freeBytes = Math.Max(HeaderBytes, SmallestCollection - HeaderBytes - objects.Length);
        closed.Bytes("GCOL"u8).Bytes(1, 0, 0, 0).Long(HeaderBytes + objects.Length + freeBytes);
        closed.Bytes(objects.Written).Long(0).Long(freeBytes).Zeros(freeBytes - HeaderBytes);
        (objects, count) = (new ByteWriter(), 0);
    }
}
