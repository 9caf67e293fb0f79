using System.Text;

namespace Pushbroom.Formats.GeoTiff;

/// <summary>A tag to write. Its values are bytes of text, or 16-bit, 32-bit or 64-bit whole numbers, or doubles.</summary>
internal sealed record TiffField(Tag Tag, Array Values)
{
    public ushort Type => Values switch
    {
        byte[] => 2,
        ushort[] or short[] => 3,
        uint[] => 4,
        double[] => 12,
        _ => 16,
    };

    public static TiffField Shorts(Tag tag, int value, int count = 1) =>
        new(tag, Enumerable.Repeat((ushort)value, count).ToArray());

    public static TiffField Whole(Tag tag, int value) => new(tag, new[] { (uint)value });

    public byte[] ToBytes()
    {
        byte[] bytes = new byte[Buffer.ByteLength(Values)];
        Buffer.BlockCopy(Values, 0, bytes, 0, bytes.Length);
        return bytes;
    }
}

/// <summary>The start of a little-endian TIFF file: its header, and all its directories, each followed by its values.</summary>
internal static class TiffHead
{
    /// <summary>Its length does not depend on the fields' values. <paramref name="notice"/> follows the header.</summary>
    public static byte[] Of(IReadOnlyList<TiffField[]> directories, bool isBig, string notice)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(isBig ? "II+\0\b\0\0\0"u8 : "II*\0"u8);
        long link = stream.Position;
        WriteWord(writer, 0, isBig);
        writer.Write(Encoding.ASCII.GetBytes(notice));
        foreach (TiffField[] fields in directories)
        {
            long address = Even(stream.Length);
            stream.Position = link;
            WriteWord(writer, address, isBig);
            stream.Position = address;
            link = WriteDirectory(writer, fields, isBig);
        }

        return stream.ToArray();
    }

    /// <summary>Returns where the address of the next directory goes.</summary>
    private static long WriteDirectory(BinaryWriter writer, TiffField[] fields, bool isBig)
    {
        Stream stream = writer.BaseStream;
        int wordBytes = isBig ? 8 : 4;
        writer.Write(BitConverter.GetBytes((long)fields.Length), 0, isBig ? 8 : 2);
        int entryBytes = 4 + 2 * wordBytes;
        long firstEntry = stream.Position;
        long link = firstEntry + fields.Length * entryBytes;
        stream.SetLength(link + wordBytes);
        foreach ((int index, TiffField field) in fields.OrderBy(field => field.Tag).Index())
        {
            stream.Position = firstEntry + index * entryBytes;
            writer.Write((ushort)field.Tag);
            writer.Write(field.Type);
            WriteWord(writer, field.Values.Length, isBig);
            byte[] values = field.ToBytes();
            if (values.Length > wordBytes)
            {
                WriteWord(writer, Even(stream.Length), isBig);
                stream.Position = Even(stream.Length);
            }

            writer.Write(values);
        }

        return link;
    }

    private static void WriteWord(BinaryWriter writer, long value, bool isBig) =>
        writer.Write(BitConverter.GetBytes(value), 0, isBig ? 8 : 4);

    private static long Even(long address) => address + address % 2;
}
