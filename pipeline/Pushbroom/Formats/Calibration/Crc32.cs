using System.Buffers.Binary;

namespace Pushbroom.Formats;

/// <summary>
/// The checksum of zip archives. .NET's zip reader does not verify it, and a flipped bit is a wrong coefficient.
/// </summary>
internal static class Crc32
{
    // Table k is the effect of a byte followed by k zero bytes, so that four bytes take one step.
    private static readonly uint[] Tables = MakeTables();

    public static uint Of(ReadOnlySpan<byte> bytes, uint soFar = 0)
    {
        uint[] tables = Tables;
        uint crc = ~soFar;
        for (; bytes.Length >= 4; bytes = bytes[4..])
        {
            crc ^= BinaryPrimitives.ReadUInt32LittleEndian(bytes);
            crc = tables[768 + (byte)crc] ^ tables[512 + (byte)(crc >> 8)] ^ tables[256 + (byte)(crc >> 16)] ^ tables[crc >> 24];
        }

        foreach (byte next in bytes)
        {
            crc = tables[(byte)crc ^ next] ^ (crc >> 8);
        }

        return ~crc;
    }

    private static uint[] MakeTables()
    {
        uint[] tables = new uint[1024];
        for (uint entry = 0; entry < tables.Length; entry++)
        {
            uint crc = entry < 256 ? entry : tables[entry - 256];
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0xEDB88320);
            }

            tables[entry] = crc;
        }

        return tables;
    }
}
