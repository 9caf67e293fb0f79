using System.Text;
using PureHDF.VOL.Native;

namespace Pushbroom.Formats.Hdf5;

/// <summary>One box of a dataset, with a number for each of its axes.</summary>
internal sealed record Slab(ulong[] Start, ulong[] Count);

/// <summary>A part of a virtual dataset, and where its values lie. A slab of null is the whole of its dataset.</summary>
/// <param name="File">The source's file, or a full stop for the virtual dataset's own.</param>
/// <param name="Dataset">The source's path in it.</param>
/// <param name="From">The values of the source.</param>
/// <param name="To">Their place in the virtual dataset.</param>
internal sealed record VirtualMapping(string File, string Dataset, Slab? From, Slab? To)
{
    private const int HeadBytes = 16;
    private const int MostBytes = 16 << 20;

    /// <summary>Use only inside <see cref="Hdf5File.Guard"/>.</summary>
    /// <exception cref="NotSupportedException">A part is not one box, or the list has a newer form.</exception>
    public static List<VirtualMapping> Of(Hdf5File file, NativeDataset dataset)
    {
        (long heapAddress, int index) = PureHdfInternals.VirtualMappingsAt(dataset);
        var mappings = new List<VirtualMapping>();
        if (heapAddress < 0)
        {
            return mappings;
        }

        byte[] list = HeapObject(file, heapAddress, index);
        using var reader = new BinaryReader(new MemoryStream(list));
        if (!file.HasLongAddresses || reader.ReadByte() != 0)
        {
            throw new NotSupportedException();
        }

        if (Lookup3.Hash(list.AsSpan(..^sizeof(uint))) != BitConverter.ToUInt32(list.AsSpan(^sizeof(uint)..)))
        {
            throw file.Damaged($"the list of the sources of '{dataset.Name}' is corrupt");
        }

        for (ulong left = reader.ReadUInt64(); left > 0; left--)
        {
            mappings.Add(new VirtualMapping(Name(reader), Name(reader), Selection(reader), Selection(reader)));
        }

        return mappings;
    }

    /// <summary>Each object begins with its index and, after eight bytes, its size. Index 0 ends the heap.</summary>
    private static byte[] HeapObject(Hdf5File file, long heapAddress, int index)
    {
        byte[] head = new byte[HeadBytes];
        for (long address = heapAddress + HeadBytes; ;)
        {
            file.Read(address, head);
            (int found, long size) = (BitConverter.ToUInt16(head), BitConverter.ToInt64(head, 8));
            if (found == 0 || size is < 0 or > MostBytes)
            {
                throw file.Damaged(Invariant($"its HDF5 heap at byte {heapAddress} is corrupt"));
            }

            if (found == index)
            {
                byte[] bytes = new byte[size];
                file.Read(address + HeadBytes, bytes);
                return bytes;
            }

            address += HeadBytes + (size + 7) / 8 * 8;
        }
    }

    private static string Name(BinaryReader reader)
    {
        var bytes = new List<byte>();
        while (reader.ReadByte() is not 0 and var next)
        {
            bytes.Add(next);
        }

        return Encoding.UTF8.GetString([.. bytes]);
    }

    /// <summary>A hyperslab is listed as the corners of its blocks or, if regular, as a pattern along each axis.</summary>
    private static Slab? Selection(BinaryReader reader)
    {
        const int Hyperslab = 2, All = 3, MostAxes = 32;
        (uint kind, uint version) = (reader.ReadUInt32(), reader.ReadUInt32());
        bool isRegular = version > 1 && (reader.ReadByte() & 1) != 0;
        int width = version switch { 1 => 4, 2 => 8, _ => reader.ReadByte() };
        reader.ReadBytes(version switch { 1 => 8, 2 => 4, _ => 0 }); // Reserved, and the length.
        if (kind == All)
        {
            return null;
        }

        ulong Number() => width switch { 2 => reader.ReadUInt16(), 4 => reader.ReadUInt32(), _ => reader.ReadUInt64() };
        if (kind != Hyperslab || reader.ReadUInt32() is not (<= MostAxes and var rank) || (!isRegular && Number() != 1))
        {
            throw new NotSupportedException();
        }

        var slab = new Slab(new ulong[rank], new ulong[rank]);
        for (int axis = 0; axis < rank; axis++)
        {
            slab.Start[axis] = Number();
            if (isRegular)
            {
                (ulong stride, ulong blocks, ulong block) = (Number(), Number(), Number());
                bool isOneRun = (blocks == 1 || stride == block) && Math.Max(blocks, block) < int.MaxValue;
                slab.Count[axis] = isOneRun ? blocks * block : throw new NotSupportedException();
            }
        }

        for (int axis = 0; axis < rank && !isRegular; axis++)
        {
            slab.Count[axis] = Number() - slab.Start[axis] + 1;
        }

        return slab;
    }
}
