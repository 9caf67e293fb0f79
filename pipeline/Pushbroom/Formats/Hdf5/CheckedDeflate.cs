using System.Buffers.Binary;
using System.IO.Compression;
using PureHDF.Filters;

namespace Pushbroom.Formats.Hdf5;

/// <summary>
/// Stands in for PureHDF's deflate filter, which does not check a chunk's checksum and so can return damaged values.
/// </summary>
internal sealed class CheckedDeflate : IH5Filter
{
    private static readonly DeflateFilter Original = new();

    public ushort FilterId => Original.FilterId;

    public string Name => Original.Name;

    public Memory<byte> Filter(FilterInfo info)
    {
        // PureHDF has one list of filters for the whole process, so a program that writes with it also comes here.
        if (!info.Flags.HasFlag(H5FilterFlags.Decompress))
        {
            return Original.Filter(info);
        }

        var inflated = new MemoryStream(info.ChunkSize + sizeof(uint));
        using var stream = new ZLibStream(new MemoryStream(info.Buffer.ToArray()), CompressionMode.Decompress);
        stream.CopyTo(inflated);

        // A damaged stream that runs out of input ends without an error, before zlib comes to its checksum.
        Memory<byte> bytes = inflated.GetBuffer().AsMemory(0, (int)inflated.Length);
        return Adler32(bytes.Span) == BinaryPrimitives.ReadUInt32BigEndian(info.Buffer.Span[^sizeof(uint)..])
            ? bytes
            : throw new InvalidDataException("a compressed chunk is corrupt");
    }

    public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) =>
        Original.GetParameters(chunkDimensions, typeSize, options);

    private static uint Adler32(ReadOnlySpan<byte> bytes)
    {
        const int Modulus = 65521, LongestRun = 1 << 16;
        ulong sum = 1, sumOfSums = 0;
        for (int start = 0; start < bytes.Length; start += LongestRun)
        {
            foreach (byte value in bytes.Slice(start, Math.Min(LongestRun, bytes.Length - start)))
            {
                sum += value;
                sumOfSums += sum;
            }

            (sum, sumOfSums) = (sum % Modulus, sumOfSums % Modulus);
        }

        return (uint)(sumOfSums << 16 | sum);
    }
}
