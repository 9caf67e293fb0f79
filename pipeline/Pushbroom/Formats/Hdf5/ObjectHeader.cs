namespace Pushbroom.Formats.Hdf5;

/// <summary>The numbers of the header messages that are written.</summary>
internal enum MessageType : byte
{
    Dataspace = 1,
    LinkInfo = 2,
    Datatype = 3,
    FillValue = 5,
    Link = 6,
    Layout = 8,
    GroupInfo = 10,
    Filters = 11,
    Attribute = 12,
    AttributeInfo = 21,
    ReferenceCount = 22,
}

/// <summary>A version-2 object header, with all its messages in one block.</summary>
internal sealed class ObjectHeader
{
    /// <summary>A message's size is 16 bits; this leaves room for an attribute's name and type.</summary>
    public const int MostAttributeBytes = 64_000;

    private readonly ByteWriter messages = new();
    private int attributes;

    public ObjectHeader Add(MessageType type, byte[] body)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(body.Length, ushort.MaxValue);
        int creationOrder = type == MessageType.Attribute ? attributes++ : 0;
        messages.Bytes((byte)type).Short(body.Length).Bytes(0).Short(creationOrder).Bytes(body);
        return this;
    }

    public ObjectHeader AddAttribute(string name, byte[] type, byte[] space, ReadOnlySpan<byte> data) =>
        Add(MessageType.Attribute, Hdf5Messages.Attribute(name, type, space, data));

    public byte[] Finish()
    {
        const byte FourByteSize = 0x02, AttributeOrderIndexed = 0x0C;
        Add(MessageType.AttributeInfo, Hdf5Messages.AttributeInfo(attributes));
        return new ByteWriter()
            .Bytes("OHDR"u8).Bytes(2, FourByteSize | AttributeOrderIndexed).Int(messages.Length)
            .Bytes(messages.Written).Checksum()
            .ToArray();
    }
}
