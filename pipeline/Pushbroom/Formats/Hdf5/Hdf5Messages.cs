using System.Text;
using Pushbroom.Cubes;

namespace Pushbroom.Formats.Hdf5;

/// <summary>The encodings of the HDF5 File Format Specification 3.0, section IV.A.2, as far as NetCDF-4 needs them.</summary>
internal static class Hdf5Messages
{
    /// <summary>The size of a pointer into the global heap.</summary>
    public const int HeapPointerBytes = 16;

    public const int BackReferenceBytes = 16;

    /// <summary>The extent of an attribute that holds nothing.</summary>
    public static byte[] NullDataspace => [2, 0, 0, 2];

    public static byte[] ReferenceType => [0x17, 0, 0, 0, 8, 0, 0, 0];

    public static byte[] ReferenceListType => [0x19, 0, 0, 0, HeapPointerBytes, 0, 0, 0, .. ReferenceType];

    public static byte[] VariableStringType => [0x19, 0x01, 0x01, 0, HeapPointerBytes, 0, 0, 0, .. NumberType(StoredType.UInt8)];

    /// <summary>A dimension's pointer back to a variable: the reference "dataset" and the integer "dimension".</summary>
    public static byte[] BackReferenceType => new ByteWriter()
        .Bytes(0x36, 2, 0, 0).Int(BackReferenceBytes)
        .Bytes("dataset\0"u8).Bytes(0).Bytes(ReferenceType)
        .Bytes("dimension\0"u8).Bytes(8).Bytes(NumberType(StoredType.Int32))
        .ToArray();

    public static byte[] FixedStringType(int bytes) => new ByteWriter().Bytes(0x13, 0, 0, 0).Int(bytes).ToArray();

    public static byte[] NumberType(StoredType type)
    {
        int size = ValueEncoding.BytesOf(type);
        bool isSigned = type is StoredType.Int8 or StoredType.Int16 or StoredType.Int32 or StoredType.Int64;
        ByteWriter message = type switch
        {
            StoredType.Float32 => new ByteWriter().Bytes(0x11, 0x20, 31, 0).Int(4)
                .Short(0).Short(32).Bytes(23, 8, 0, 23).Int(127),
            StoredType.Float64 => new ByteWriter().Bytes(0x11, 0x20, 63, 0).Int(8)
                .Short(0).Short(64).Bytes(52, 11, 0, 52).Int(1023),
            _ => new ByteWriter().Bytes(0x10, (byte)(isSigned ? 8 : 0), 0, 0).Int(size).Short(0).Short(8 * size),
        };
        return message.ToArray();
    }

    /// <summary>No lengths make a scalar.</summary>
    public static byte[] Dataspace(params int[] lengths)
    {
        ByteWriter message = new ByteWriter().Bytes(2, (byte)lengths.Length, 0, (byte)(lengths.Length > 0 ? 1 : 0));
        foreach (int length in lengths)
        {
            message.Long(length);
        }

        return message.ToArray();
    }

    public static byte[] FillValue(byte[]? value, bool isChunked)
    {
        const int WriteIfSet = 2 << 2, HasValue = 1 << 5;
        int flags = (isChunked ? 3 : 2) | WriteIfSet;
        return value is null
            ? [3, (byte)flags]
            : new ByteWriter().Bytes(3, (byte)(flags | HasValue)).Int(value.Length).Bytes(value).ToArray();
    }

    public static byte[] ContiguousLayout(long address, long bytes) =>
        new ByteWriter().Bytes(3, 1).Long(address).Long(bytes).ToArray();

    public static byte[] ChunkedLayout(long indexAddress, int[] chunkShape, int width)
    {
        ByteWriter message = new ByteWriter().Bytes(3, 2, (byte)(chunkShape.Length + 1)).Long(indexAddress);
        foreach (int length in chunkShape)
        {
            message.Int(length);
        }

        return message.Int(width).ToArray();
    }

    /// <summary>Shuffle, then deflate; each optional, with one parameter.</summary>
    public static byte[] ShuffleAndDeflate(int width) => new ByteWriter()
        .Bytes(2, 2)
        .Short(2).Short(1).Short(1).Int(width)
        .Short(1).Short(1).Short(1).Int(1)
        .ToArray();

    public static byte[] Attribute(string name, byte[] type, byte[] space, ReadOnlySpan<byte> data)
    {
        byte[] nameBytes = Encoding.UTF8.GetBytes(name + "\0");
        return new ByteWriter()
            .Bytes(3, 0).Short(nameBytes.Length).Short(type.Length).Short(space.Length).Bytes(1)
            .Bytes(nameBytes).Bytes(type).Bytes(space).Bytes(data)
            .ToArray();
    }

    /// <summary>Says that creation order is tracked, as NetCDF requires, and that the links lie in the header itself.</summary>
    public static byte[] LinkInfo(int links) => new ByteWriter().Bytes(0, 3).Long(links).Long(-1).Long(-1).Long(-1).ToArray();

    /// <summary>The same for attributes.</summary>
    public static byte[] AttributeInfo(int attributes) =>
        new ByteWriter().Bytes(0, 3).Short(attributes).Long(-1).Long(-1).Long(-1).ToArray();

    public static byte[] Link(string name, int creationOrder, long address)
    {
        const byte TwoByteLength = 0x01, HasCreationOrder = 0x04, HasCharacterSet = 0x10;
        byte[] nameBytes = Encoding.UTF8.GetBytes(name);
        return new ByteWriter()
            .Bytes(1, TwoByteLength | HasCreationOrder | HasCharacterSet).Long(creationOrder).Bytes(1)
            .Short(nameBytes.Length).Bytes(nameBytes).Long(address)
            .ToArray();
    }
}
