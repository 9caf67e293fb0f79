using System.IO.Compression;
using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Formats.Hdf5;

/// <summary>Shuffles and deflates a chunk.</summary>
internal static class ChunkCompressor
{
    public static int MostBytes(int chunkBytes) => chunkBytes + chunkBytes / 8 + 4096;

    public static int Compress(ReadOnlySpan<byte> values, int width, byte[] output)
    {
        using var planes = new Scratch<byte>(values.Length);
        ByteShuffle.Split(values, width, planes.Span);
        using var stream = new MemoryStream(output);
        using (var packer = new ZLibStream(stream, new ZLibCompressionOptions { CompressionStrategy = ZLibCompressionStrategy.RunLengthEncoding }, true))
        {
            packer.Write(planes.Span);
        }

        return (int)stream.Position;
    }
}
