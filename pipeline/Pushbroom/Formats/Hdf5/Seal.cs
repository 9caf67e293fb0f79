using System.IO.Hashing;
using System.Runtime.InteropServices;
using Pushbroom.Kernels;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Pushbroom.Formats.Hdf5;

/// <summary>
/// An Adler-32 for every stretch of a file that we wrote, since HDF5 has none for plain values, heaps or the index of chunks.
/// The seal lies beyond the end that the superblock states. Other readers never look there, and the HDF5 library cuts it off
/// when it changes the file, so that an edit is never taken for damage.
/// </summary>
/// <remarks>Layout, little-endian: the mark, the stretches by address, their count, the CRC-32 of all that, the mark.</remarks>
internal sealed class Seal
{
    private const int MarkBytes = 8;
    private const int StretchBytes = 16;
    private const int TailBytes = 2 * sizeof(int) + MarkBytes;

    private readonly Hdf5File file;
    private readonly Stretch[] stretches;
    private readonly long[] addresses;
    private readonly bool[] isVerified;

    private Seal(Hdf5File file, Stretch[] stretches)
    {
        (this.file, this.stretches) = (file, stretches);
        addresses = Array.ConvertAll(stretches, stretch => stretch.Address);
        isVerified = new bool[stretches.Length];
    }

    /// <summary>Its last letter is the format version.</summary>
    private static ReadOnlySpan<byte> Mark => "PBSUMS\01"u8;

    public static byte[] Encode(List<Stretch> stretches)
    {
        ByteWriter seal = new ByteWriter().Bytes(Mark);
        stretches.Sort((first, second) => first.Address.CompareTo(second.Address));
        foreach (Stretch stretch in stretches)
        {
            seal.Long(stretch.Address).Int(stretch.Bytes).Int(stretch.Checksum);
        }

        seal.Int(stretches.Count);
        return seal.Int(Crc32.HashToUInt32(seal.Written)).Bytes(Mark).ToArray();
    }

    /// <summary>Null for a file without one. Either mark tells of a seal, so damage to the other cannot hide it.</summary>
    public static Seal? Find(Hdf5File file, long statedEnd)
    {
        bool IsMarkAt(long address) => address >= 0 && address <= file.Length - MarkBytes
            && ReadUnchecked(file, address, MarkBytes).AsSpan().SequenceEqual(Mark);

        if (file.BaseAddress != 0 || !(IsMarkAt(statedEnd) || IsMarkAt(file.Length - MarkBytes)))
        {
            return null;
        }

        long length = file.Length - statedEnd;
        byte[] seal = statedEnd >= 0 && length is >= MarkBytes + TailBytes and <= Hdf5Values.MostBytes
            ? ReadUnchecked(file, statedEnd, (int)length)
            : [];
        return Decode(seal, statedEnd) is { } stretches
            ? new Seal(file, stretches)
            : throw file.Damaged("its table of checksums is corrupt or cut short");
    }

    /// <summary>Checks, once each, the stretches that some bytes just read belong to. Safe from several threads.</summary>
    public void Verify(long address, ReadOnlySpan<byte> bytes)
    {
        int found = Array.BinarySearch(addresses, address);
        int first = Math.Max(0, found >= 0 ? found : ~found - 1);
        for (int index = first; index < stretches.Length && addresses[index] < address + bytes.Length; index++)
        {
            (long start, int length, _) = stretches[index];
            bool isAtHand = start >= address && start + length <= address + bytes.Length;
            Verify(index, isAtHand ? bytes.Slice((int)(start - address), length) : []);
        }
    }

    /// <summary>Reads the whole file back.</summary>
    public void VerifyAll() => Parallelism.For(stretches.Length, index => Verify(index, []));

    private static byte[] ReadUnchecked(Hdf5File file, long address, int length)
    {
        byte[] bytes = new byte[length];
        file.ReadUnchecked(address, bytes);
        return bytes;
    }

    private static Stretch[]? Decode(ReadOnlySpan<byte> seal, long end)
    {
        const int AfterCount = sizeof(uint) + MarkBytes;
        if (!seal.EndsWith(Mark) || Crc32.HashToUInt32(seal[..^AfterCount]) != ReadUInt32LittleEndian(seal[^AfterCount..])
            || (long)ReadInt32LittleEndian(seal[^TailBytes..]) * StretchBytes != seal.Length - MarkBytes - TailBytes)
        {
            return null;
        }

        Stretch[] stretches = MemoryMarshal.Cast<byte, Stretch>(seal[MarkBytes..^TailBytes]).ToArray();
        return Array.TrueForAll(stretches, one => one.Address >= 0 && one.Bytes >= 0 && one.Address <= end - one.Bytes)
            ? stretches
            : null;
    }

    /// <summary>Without its bytes, the stretch is read.</summary>
    private void Verify(int index, ReadOnlySpan<byte> bytes)
    {
        if (isVerified[index])
        {
            return;
        }

        (long address, int length, uint checksum) = stretches[index];
        using var whole = new Cubes.Scratch<byte>(bytes.IsEmpty ? length : 0);
        file.ReadUnchecked(address, whole.Span);
        if (Adler32.Of(bytes.IsEmpty ? whole.Span : bytes) != checksum)
        {
            throw file.Damaged(Invariant($"it is corrupt: bytes {address} to {address + length} do not match their checksum"));
        }

        isVerified[index] = true;
    }

    /// <summary>The bytes of one write. Their checksum is that of zlib, since a CRC would slow the main job.</summary>
    [StructLayout(LayoutKind.Sequential)]
    internal readonly record struct Stretch(long Address, int Bytes, uint Checksum);
}
