using BitMiracle.LibTiff.Classic;

namespace Pushbroom.Formats.GeoTiff;

/// <summary>
/// Decodes the JPEG tiles that basemaps often have. Each goes to the TIFF library as a small file of its own, so that threads
/// share nothing, and the library meets no tag that it would complain of.
/// </summary>
internal sealed class JpegTiles(TiffDirectory tags, TiffImage image)
{
    private const int MostTileBytes = 1 << 28;

    private readonly byte[]? tables = tags.Bytes(Tag.JpegTables);
    private readonly bool isYCbCr = tags.Whole(Tag.Photometric, 1) == (int)Photometric.YCBCR;
    private readonly double[]? subsampling = tags.Numbers(Tag.ChromaSubsampling);
    private readonly bool isTiled = tags.Has(Tag.TileWidth);

    public Stream Open(Stream packed, int tile)
    {
        int lines = isTiled ? image.TileHeight : image.LinesOf(tile);
        if ((long)lines * image.TileRowBytes > MostTileBytes || image.BytesOf(tile) > MostTileBytes)
        {
            throw new InvalidDataException("A JPEG tile is too large.");
        }

        using Tiff small = Tiff.ClientOpen("tile", "r", Wrap(packed, (int)image.BytesOf(tile), lines), new TiffStream())
            ?? throw new InvalidDataException();
        if (isYCbCr)
        {
            small.SetField(TiffTag.JPEGCOLORMODE, JpegColorMode.RGB);
        }

        byte[] values = new byte[lines * image.TileRowBytes];
        return small.ReadEncodedStrip(0, values, 0, values.Length) == values.Length
            ? new MemoryStream(values)
            : throw new InvalidDataException();
    }

    /// <summary>A TIFF file of one strip: the header, a whole JPEG picture, and tags of one number each.</summary>
    private MemoryStream Wrap(Stream packed, int packedBytes, int lines)
    {
        const int HeaderBytes = 8, MarkerBytes = 2;
        byte[] own = new byte[packedBytes];
        using (packed)
        {
            packed.ReadExactly(own);
        }

        // The shared tables end with a marker, and the tile begins with one.
        byte[] picture = tables is { Length: > MarkerBytes } && own.Length > MarkerBytes
            ? [.. tables.AsSpan()[..^MarkerBytes], .. own.AsSpan(MarkerBytes)]
            : own;
        Photometric colours = isYCbCr ? Photometric.YCBCR : image.PixelBytes < 3 ? Photometric.MINISBLACK : Photometric.RGB;
        int chroma = subsampling is [var across, var down] ? (int)across | (int)down << 16 : 0x2_0002;
        (Tag Tag, int Value)[] fields =
        [
            (Tag.Width, image.TileWidth), (Tag.Height, lines), (Tag.BitsPerSample, 8), (Tag.Compression, (int)Compression.JPEG),
            (Tag.Photometric, (int)colours), (Tag.StripOffsets, HeaderBytes), (Tag.SamplesPerPixel, image.PixelBytes),
            (Tag.RowsPerStrip, lines), (Tag.StripByteCounts, picture.Length), (Tag.ChromaSubsampling, chroma),
        ];
        var file = new MemoryStream();
        using var writer = new BinaryWriter(file, System.Text.Encoding.ASCII, leaveOpen: true);
        writer.Write("II*\0"u8);
        writer.Write(HeaderBytes + picture.Length);
        writer.Write(picture);
        writer.Write((short)fields.Length);
        foreach ((Tag tag, int value) in fields)
        {
            bool isPair = tag == Tag.ChromaSubsampling;
            writer.Write((short)tag);
            writer.Write((short)(isPair ? TiffType.SHORT : TiffType.LONG));
            writer.Write(isPair ? 2 : 1);
            writer.Write(value);
        }

        writer.Write(0);
        file.Position = 0;
        return file;
    }
}
