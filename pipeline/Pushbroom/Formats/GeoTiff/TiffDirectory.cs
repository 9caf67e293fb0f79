using Pushbroom.Cubes;

namespace Pushbroom.Formats.GeoTiff;

/// <summary>The tags that we read or write: TIFF's own, GeoTIFF's and GDAL's.</summary>
internal enum Tag
{
    SubfileType = 254,
    Width = 256,
    Height = 257,
    BitsPerSample = 258,
    Compression = 259,
    Photometric = 262,
    StripOffsets = 273,
    SamplesPerPixel = 277,
    RowsPerStrip = 278,
    StripByteCounts = 279,
    PlanarConfiguration = 284,
    Software = 305,
    Predictor = 317,
    ColourMap = 320,
    TileWidth = 322,
    TileHeight = 323,
    TileOffsets = 324,
    TileByteCounts = 325,
    ExtraSamples = 338,
    SampleFormat = 339,
    JpegTables = 347,
    ChromaSubsampling = 530,
    PixelScale = 33550,
    TiePoints = 33922,
    Transformation = 34264,
    GeoKeys = 34735,
    GeoKeyNumbers = 34736,
    GeoKeyText = 34737,
    GdalMetadata = 42112,
    GdalNoData = 42113,
    Rpc = 50844,
}

/// <summary>The tags of one image in a TIFF file. Their values stay in the file until they are asked for.</summary>
internal sealed class TiffDirectory
{
    private const int MostTagBytes = 1 << 27;

    private readonly TiffFile file;
    private readonly Dictionary<Tag, Entry> entries = [];

    public TiffDirectory(TiffFile file, long address)
    {
        this.file = file;
        int wordBytes = file.WordBytes;
        int countBytes = wordBytes == 8 ? 8 : 2;
        int entryBytes = 4 + 2 * wordBytes;
        long count = file.Whole(file.Read(address, countBytes));
        byte[] table = count is > 0 and <= ushort.MaxValue
            ? file.Read(address + countBytes, (int)count * entryBytes + wordBytes)
            : throw file.Damaged("a directory of tags is corrupt");
        for (int start = 0; start < count * entryBytes; start += entryBytes)
        {
            ReadOnlySpan<byte> entry = table.AsSpan(start, entryBytes);
            entries.TryAdd(
                (Tag)file.Whole(entry[..2]),
                new Entry((int)file.Whole(entry[2..4]), file.Whole(entry.Slice(4, wordBytes)), entry[^wordBytes..].ToArray()));
        }

        NextAddress = file.Whole(table.AsSpan()[^wordBytes..]);
    }

    /// <summary>0 after the last.</summary>
    public long NextAddress { get; }

    public bool IsMask => (Whole(Tag.SubfileType, 0) & 4) != 0;

    /// <summary>Neither a mask nor an overview.</summary>
    public bool IsImage => !IsMask && (Whole(Tag.SubfileType, 0) & 1) == 0;

    public bool Has(Tag tag) => entries.ContainsKey(tag);

    public long Whole(Tag tag, long otherwise) => Numbers(tag) is [var first, ..] ? (long)first : otherwise;

    /// <summary>Null for a tag that is absent, or holds no plain numbers.</summary>
    public double[]? Numbers(Tag tag)
    {
        if (!entries.TryGetValue(tag, out Entry? entry) || TypeOf(entry) is not { } type)
        {
            return null;
        }

        int width = ValueEncoding.BytesOf(type);
        byte[] bytes = Bytes(entry, width);
        StoredBytes.SwapOrder(bytes, file.IsBigEndian ? width : 1);
        double[] numbers = new double[entry.Count];
        StoredBytes.ToDoubles(type, bytes, numbers);
        return numbers;
    }

    public byte[]? Bytes(Tag tag) => entries.TryGetValue(tag, out Entry? entry) ? Bytes(entry, 1) : null;

    public string? Text(Tag tag) => Bytes(tag) is { } bytes ? System.Text.Encoding.UTF8.GetString(bytes).TrimEnd('\0') : null;

    private static StoredType? TypeOf(Entry entry) => entry.Type switch
    {
        1 => StoredType.UInt8,
        3 => StoredType.UInt16,
        4 => StoredType.UInt32,
        6 => StoredType.Int8,
        8 => StoredType.Int16,
        9 => StoredType.Int32,
        11 => StoredType.Float32,
        12 => StoredType.Float64,
        16 => StoredType.UInt64,
        17 => StoredType.Int64,
        _ => null,
    };

    private byte[] Bytes(Entry entry, int width)
    {
        int length = entry.Count >= 0 && entry.Count <= MostTagBytes / width
            ? (int)entry.Count * width
            : throw file.Damaged("a tag is past the limit of 128 MB");
        return length <= entry.Word.Length ? entry.Word[..length] : file.Read(file.Whole(entry.Word), length);
    }

    /// <summary>The word holds the values themselves if they fit, and else their address.</summary>
    private sealed record Entry(int Type, long Count, byte[] Word);
}
