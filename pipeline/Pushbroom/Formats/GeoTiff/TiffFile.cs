namespace Pushbroom.Formats.GeoTiff;

/// <summary>An open TIFF or BigTIFF file, which any number of threads read at once.</summary>
internal sealed class TiffFile : IDisposable
{
    private readonly FileStream stream;
    private readonly long length;

    public TiffFile(string path)
    {
        Path = path;
        stream = InputFile.Open(path);
        length = stream.Length;
        Span<byte> start = stackalloc byte[4];
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        IsBigEndian = start[0] == 'M';
        WordBytes = Whole(start[2..]) == 43 ? 8 : 4;
    }

    public string Path { get; }

    public bool IsBigEndian { get; }

    /// <summary>The size of an address or a count: 8 in BigTIFF, else 4.</summary>
    public int WordBytes { get; }

    /// <summary>Its images, overviews and masks, in the file's order.</summary>
    public List<TiffDirectory> ReadDirectories()
    {
        var directories = new List<TiffDirectory>();
        var seen = new HashSet<long>();
        long address = Whole(Read(WordBytes, WordBytes));
        while (address != 0 && seen.Add(address) && directories.Count <= Cubes.CubeShape.MostBands)
        {
            directories.Add(new TiffDirectory(this, address));
            address = directories[^1].NextAddress;
        }

        return directories;
    }

    /// <summary>An unsigned number of any width, in the file's byte order.</summary>
    public long Whole(ReadOnlySpan<byte> bytes)
    {
        long number = 0;
        for (int index = 0; index < bytes.Length; index++)
        {
            number = number << 8 | bytes[IsBigEndian ? index : bytes.Length - 1 - index];
        }

        return number;
    }

    public byte[] Read(long address, int count)
    {
        ThrowIfOutside(address, count);
        byte[] bytes = new byte[count];
        Read(address, bytes);
        return bytes;
    }

    public void Read(long address, Span<byte> destination)
    {
        while (destination.Length > 0)
        {
            int read = RandomAccess.Read(stream.SafeFileHandle, destination, address);
            destination = read > 0 ? destination[read..] : throw CutShort();
            address += read;
        }
    }

    public void ThrowIfOutside(long address, long count)
    {
        if (address < 0 || count < 0 || count > length - address)
        {
            throw CutShort();
        }
    }

    public BadFileException Damaged(string cause, Exception? inner = null) =>
        new(Path, cause, "Copy or download it again.", inner);

    public BadFileException Unsupported(string cause) =>
        new(Path, cause, "Convert it with 'gdal_translate -ot Float32 -co COMPRESS=DEFLATE IN OUT.tif'.");

    public void Dispose() => stream.Dispose();

    private BadFileException CutShort() => Damaged(Invariant($"it is cut short or damaged, with only {length} bytes"));
}
