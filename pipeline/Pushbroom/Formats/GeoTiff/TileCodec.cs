using System.IO.Compression;
using System.Numerics;
using System.Runtime.CompilerServices;
using Pushbroom.Cubes;
using Pushbroom.Formats.Deflate;
using Pushbroom.Kernels;

namespace Pushbroom.Formats.GeoTiff;

/// <summary>
/// Undoes a tile's compression, predictor and byte order. The TIFF library would do it on one thread and for whole tiles only,
/// and lacks Zstandard and the predictor of floats.
/// </summary>
internal sealed class TileCodec
{
    private const int NoPredictor = 1, Horizontal = 2, FloatingPoint = 3;

    private readonly TiffFile file;
    private readonly TiffImage image;
    private readonly Func<Stream, int, Stream>? decompress;
    private readonly long predictor;
    private readonly bool isDeflated;

    public TileCodec(TiffFile file, TiffDirectory tags, TiffImage image)
    {
        const int Jpeg = 7, Deflate = 8, OldDeflate = 32946, YCbCr = 6;
        (this.file, this.image) = (file, image);
        long compression = tags.Whole(Tag.Compression, 1);
        (decompress, bool mayPredict) = compression switch
        {
            1 => ((Func<Stream, int, Stream>?)null, false),
            5 => ((packed, _) => new LzwStream(packed), true),
            Deflate or OldDeflate => ((packed, _) => new ZLibStream(packed, CompressionMode.Decompress), true),
            50000 => ((packed, _) => new ZstdSharp.DecompressionStream(packed, leaveOpen: false), true),
            32773 => ((packed, _) => new PackBitsStream(packed), false),
            Jpeg when image.Type == StoredType.UInt8 => (new JpegTiles(tags, image).Open, false),
            _ => throw file.Unsupported($"it is compressed with {NameOf(compression)}, which is not read"),
        };
        isDeflated = compression is Deflate or OldDeflate;
        predictor = mayPredict ? tags.Whole(Tag.Predictor, NoPredictor) : NoPredictor;
        if (predictor is not (NoPredictor or Horizontal or FloatingPoint))
        {
            throw file.Unsupported(Invariant($"it has the unknown predictor {predictor}"));
        }

        if (tags.Whole(Tag.Photometric, 1) == YCbCr && compression != Jpeg)
        {
            throw file.Unsupported("its colours are stored as YCbCr");
        }
    }

    public bool IsCompressed => decompress is not null;

    /// <summary>The rows of a compressed tile, still to be <see cref="Restore"/>d.</summary>
    public Stream Open(int tile) =>
        decompress!(new BufferedStream(new TileBytes(file, image.AddressOf(tile), image.BytesOf(tile)), 1 << 15), tile);

    /// <summary>Faster than <see cref="Open"/>, for a deflated tile that holds just so many bytes and is sound.</summary>
    public bool TryInflate(int tile, Span<byte> rows)
    {
        if (!isDeflated || image.BytesOf(tile) > 2L * rows.Length)
        {
            return false;
        }

        using var packed = new Scratch<byte>((int)image.BytesOf(tile));
        using var stored = new TileBytes(file, image.AddressOf(tile), image.BytesOf(tile));
        stored.ReadExactly(packed.Span);
        try
        {
            Inflater.Inflate(packed.Span, rows);
            return true;
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }

    /// <summary>Turns a row as stored into little-endian values.</summary>
    public void Restore(Span<byte> row)
    {
        (int width, int bands) = (image.BytesPerValue, image.PixelBytes / image.BytesPerValue);
        if (predictor == FloatingPoint)
        {
            // The row holds planes of bytes, the most significant first, whatever the file's byte order.
            Accumulate<byte>(row, bands);
            using var planes = new Scratch<byte>(row.Length);
            int count = row.Length / width;
            for (int plane = 0; plane < width; plane++)
            {
                row.Slice(plane * count, count).CopyTo(planes.Span[((width - 1 - plane) * count)..]);
            }

            ByteShuffle.Join(planes.Span, count, width, row);
            return;
        }

        StoredBytes.SwapOrder(row, file.IsBigEndian ? width : 1);
        switch (predictor == Horizontal ? width : 0)
        {
            case 1: Accumulate<byte>(row, bands); break;
            case 2: Accumulate<ushort>(row, bands); break;
            case 4: Accumulate<uint>(row, bands); break;
            case 8: Accumulate<ulong>(row, bands); break;
        }
    }

    private static string NameOf(long compression) => compression switch
    {
        2 or 3 or 4 => "fax coding",
        6 or 7 => "an unusual kind of JPEG",
        34712 => "JPEG 2000",
        34887 => "LERC",
        34925 => "LZMA",
        50001 => "WebP",
        50002 or 52546 => "JPEG XL",
        _ => Invariant($"method {compression}"),
    };

    /// <summary>Adds to each value that of the same band in the pixel before it.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void Accumulate<T>(Span<byte> row, int bands)
        where T : struct, IAdditionOperators<T, T, T>
    {
        if (typeof(T) == typeof(byte) && bands == 1)
        {
            RunningSum.OfBytes(row);
            return;
        }

        Span<T> values = StoredBytes.As<T>(row);
        for (int band = 0; band < bands; band++)
        {
            // A sum kept in a register need not wait for the store before it.
            T sum = values[band];
            for (int index = band + bands; index < values.Length; index += bands)
            {
                values[index] = sum += values[index];
            }
        }
    }

    private sealed class TileBytes(TiffFile file, long address, long count) : ForwardStream
    {
        private long done;

        public override int Read(Span<byte> buffer)
        {
            int length = (int)Math.Min(buffer.Length, count - done);
            file.Read(address + done, buffer[..length]);
            done += length;
            return length;
        }
    }
}
