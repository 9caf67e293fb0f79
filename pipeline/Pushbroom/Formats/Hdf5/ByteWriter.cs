namespace Pushbroom.Formats.Hdf5;

/// <summary>Builds the little-endian structures of an HDF5 file.</summary>
internal sealed class ByteWriter
{
    /// <summary>HDF5's "no address".</summary>
    public const long Undefined = -1;

    private byte[] bytes = new byte[64];

    public int Length { get; private set; }

    public ReadOnlySpan<byte> Written => bytes.AsSpan(0, Length);

    public ByteWriter Bytes(params ReadOnlySpan<byte> values)
    {
        values.CopyTo(Extend(values.Length));
        return this;
    }

    public ByteWriter Zeros(int count)
    {
        Extend(count);
        return this;
    }

    public ByteWriter Short(int value) => Number(value, 2);

    public ByteWriter Int(long value) => Number(value, 4);

    public ByteWriter Long(long value) => Number(value, 8);

    /// <summary>Appends the checksum of all that is written.</summary>
    public ByteWriter Checksum() => Int(Lookup3.Hash(Written));

    public byte[] ToArray() => Written.ToArray();

    private ByteWriter Number(long value, int size)
    {
        Span<byte> target = Extend(size);
        for (int i = 0; i < size; i++)
        {
            target[i] = (byte)(value >> (8 * i));
        }

        return this;
    }

    private Span<byte> Extend(int count)
    {
        Length += count;
        if (Length > bytes.Length)
        {
            Array.Resize(ref bytes, Math.Max(Length, 2 * bytes.Length));
        }

        return bytes.AsSpan(Length - count, count);
    }
}
