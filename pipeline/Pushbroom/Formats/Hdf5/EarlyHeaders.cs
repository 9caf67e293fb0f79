using static System.Buffers.Binary.BinaryPrimitives;

namespace Pushbroom.Formats.Hdf5;

/// <summary>
/// Holds the sizes of attributes and fill values against the messages that contain them, in the object headers of HDF5's
/// earliest format. Those have no checksum, and PureHDF takes memory for whatever they state. Nor have they a signature, so they
/// are found from the superblock and the tables of symbols.
/// </summary>
internal sealed class EarlyHeaders(Hdf5File file)
{
    private const int OldFillValue = 4, FillValue = 5, Attribute = 12, Continuation = 16;
    private const int PrefixBytes = 16, MessageHeadBytes = 8, SymbolBytes = 40, MostBlockBytes = 64 << 20;

    private readonly HashSet<long> verified = [];

    public void VerifyIfSignature(long address, ReadOnlySpan<byte> bytes)
    {
        if (!file.HasLongAddresses)
        {
            return;
        }

        if (address == 0 && bytes.SequenceEqual(Hdf5File.Signature) && Read(8, 1) is [< 2 and var version])
        {
            VerifySymbols(version == 0 ? 56 : 60, count: 1);
        }
        else if (bytes.SequenceEqual("SNOD"u8) && verified.Add(address))
        {
            VerifySymbols(address + 8, ReadUInt16LittleEndian(Read(address + 6, 2)));
        }
    }

    private static double StatedBytes(int type, ReadOnlySpan<byte> body) => (type, body.Length) switch
    {
        (OldFillValue, >= 4) => ReadInt32LittleEndian(body),
        (FillValue, >= 8) when body[0] == 1 || (body[0] == 2 && body[3] != 0) => ReadInt32LittleEndian(body[4..]),
        (FillValue, >= 8) when body[0] == 3 && (body[1] & 0x20) != 0 => ReadInt32LittleEndian(body[2..]),
        (Attribute, >= 8) when body[0] == 1 || body[1] == 0 => AttributeBytes(body),
        _ => 0,
    };

    /// <summary>Its name, type and shape come before its values. Version 1 pads each to eight bytes.</summary>
    private static double AttributeBytes(ReadOnlySpan<byte> body)
    {
        int padding = body[0] == 1 ? 7 : 0;
        int typeAt = (body[0] == 3 ? 9 : 8) + ((ReadUInt16LittleEndian(body[2..]) + padding) & ~padding);
        int shapeAt = typeAt + ((ReadUInt16LittleEndian(body[4..]) + padding) & ~padding);
        if (typeAt + 8 > shapeAt || shapeAt + 4 > body.Length)
        {
            return double.PositiveInfinity;
        }

        ReadOnlySpan<byte> shape = body[shapeAt..];
        double bytes = shape is [2, _, _, 2, ..] ? 0 : ReadUInt32LittleEndian(body[(typeAt + 4)..]); // 2 is the empty shape.
        for (int axis = 0, at = shape[0] == 1 ? 8 : 4; axis < shape[1]; axis++, at += sizeof(long))
        {
            bytes *= at + sizeof(long) <= shape.Length ? ReadUInt64LittleEndian(shape[at..]) : double.PositiveInfinity;
        }

        return bytes;
    }

    private void VerifySymbols(long address, int count)
    {
        for (int symbol = 0; symbol < count; symbol++)
        {
            // A soft link has no header.
            long header = ReadInt64LittleEndian(Read(address + symbol * SymbolBytes + 8, sizeof(long)));
            if (header > 0 && verified.Add(header) && Read(header, PrefixBytes) is [1, ..] prefix)
            {
                VerifyMessages(header + PrefixBytes, ReadUInt32LittleEndian(prefix.AsSpan(8)));
            }
        }
    }

    private void VerifyMessages(long address, long length)
    {
        var blocks = new Queue<(long Address, long Length)>([(address, length)]);
        while (blocks.TryDequeue(out (long Address, long Length) block))
        {
            for (ReadOnlySpan<byte> rest = Read(block.Address, block.Length); rest.Length >= MessageHeadBytes;)
            {
                (int type, bool isShared) = (ReadUInt16LittleEndian(rest), (rest[4] & 2) != 0);
                int end = MessageHeadBytes + ReadUInt16LittleEndian(rest[2..]);
                ReadOnlySpan<byte> body = end <= rest.Length ? rest[MessageHeadBytes..end] : throw Corrupt(block.Address);
                if (!isShared && !(StatedBytes(type, body) <= body.Length))
                {
                    throw Corrupt(block.Address);
                }

                if (type == Continuation && body.Length >= 16 && verified.Add(ReadInt64LittleEndian(body)))
                {
                    blocks.Enqueue((ReadInt64LittleEndian(body), ReadInt64LittleEndian(body[8..])));
                }

                rest = rest[end..];
            }
        }
    }

    private byte[] Read(long address, long length)
    {
        byte[] bytes = length >= 0 && length <= Math.Min(MostBlockBytes, file.Length) ? new byte[length] : throw Corrupt(address);
        file.Read(address, bytes);
        return bytes;
    }

    private BadFileException Corrupt(long address) => file.Damaged(Invariant($"its HDF5 header at byte {address} is corrupt"));
}
