using System.Formats.Tar;
using System.IO.Compression;
using Pushbroom.Cubes;

namespace Pushbroom.Formats;

/// <summary>The files in a zip or tar archive. Links and devices are passed over.</summary>
internal sealed class CaptureArchive(string path)
{
    public const int MostGigabytes = 2;
    public const int MostEntries = 10_000;

    private const long MostBytes = (long)MostGigabytes << 30;

    private long countedBytes;
    private int countedEntries;

    /// <summary>Whether the bytes begin a zip, a gzip or a tar file.</summary>
    public static bool IsArchive(ReadOnlySpan<byte> start) =>
        start is [(byte)'P', (byte)'K', ..] or [0x1F, 0x8B, ..] || (start.Length > 257 && start[257..].StartsWith("ustar"u8));

    /// <summary>Asks something of the files' names. The archive is read only as far as they are.</summary>
    public bool Judge(Func<IEnumerable<string>, bool> ask) => Guarded(() => ask(Entries().Select(entry => entry.Name)));

    /// <summary>Writes the files whose names pass a test under an empty folder, and nowhere else.</summary>
    public void Extract(string folder, Func<string, bool> isWanted) => Guarded(() =>
    {
        foreach (Entry entry in Entries())
        {
            string[] parts = entry.Name.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries);
            string target = Path.GetFullPath(Path.Join([folder, .. parts]).Replace('\0', '_'));
            if (parts.Contains("..") || !target.StartsWith(folder, StringComparison.Ordinal))
            {
                throw new BadFileException(
                    path, $"its entry {TextFile.Quote(entry.Name)} leads out of it", "Pack the capture again.");
            }

            if (isWanted(entry.Name))
            {
                Write(entry, target);
            }
        }

        return true;
    });

    private T Guarded<T>(Func<T> work)
    {
        (countedBytes, countedEntries) = (0, 0);
        try
        {
            return work();
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException or ArgumentException
            or FormatException or OverflowException or InvalidOperationException)
        {
            throw new BadFileException(
                path, $"it is damaged, cut short or packed in a way that is not read ({error.Message.TrimEnd('.')})",
                "Copy or download it again, or unpack it yourself.", error);
        }
    }

    private IEnumerable<Entry> Entries()
    {
        using FileStream file = InputFile.Open(path);
        if (file.Length > MostBytes)
        {
            throw TooLarge();
        }

        (int, int) mark = (file.ReadByte(), file.ReadByte());
        file.Position = 0;
        foreach (Entry entry in mark is ('P', 'K') ? ZipEntries(file) : TarEntries(file, isGzip: mark is (0x1F, 0x8B)))
        {
            yield return entry;
        }
    }

    private IEnumerable<Entry> ZipEntries(FileStream file)
    {
        const int IsLink = 0xA;
        using var zip = new ZipArchive(new BufferedStream(file, 1 << 16), ZipArchiveMode.Read);
        foreach (ZipArchiveEntry entry in zip.Entries)
        {
            Count(entry.Length);
        }

        foreach (ZipArchiveEntry entry in zip.Entries)
        {
            if (entry.FullName is [.., not ('/' or '\\')] && entry.ExternalAttributes >>> 28 != IsLink)
            {
                yield return entry.IsEncrypted
                    ? throw new BadFileException(path, "it is encrypted", "Unpack it yourself.")
                    : new Entry(entry.FullName, entry.Length, entry.Open, entry.Crc32);
            }
        }
    }

    private IEnumerable<Entry> TarEntries(FileStream file, bool isGzip)
    {
        var buffered = new BufferedStream(file, 1 << 18);
        using var tar = new BoundedTar(isGzip ? new GZipStream(buffered, CompressionMode.Decompress) : buffered);
        using var reader = new TarReader(tar, leaveOpen: true);
        while (tar.NextEntryOf(reader) is { } entry)
        {
            Count(entry.Length);
            if (entry.EntryType is TarEntryType.RegularFile or TarEntryType.V7RegularFile or TarEntryType.ContiguousFile)
            {
                yield return new Entry(entry.Name, entry.Length, () => entry.DataStream ?? Stream.Null, Crc: null);
            }
        }

        // Reading on to the end is what verifies gzip's checksum.
        using var rest = new Scratch<byte>(1 << 18);
        for (int read; (read = tar.Read(rest.Span)) > 0;)
        {
            Count(read, entries: 0);
        }
    }

    /// <summary>A size is counted as it is stated, before anything is unpacked.</summary>
    private void Count(long bytes, int entries = 1)
    {
        countedBytes += Math.Min(bytes < 0 ? long.MaxValue : bytes, MostBytes + 1);
        countedEntries += entries;
        if (countedBytes > MostBytes || countedEntries > MostEntries)
        {
            throw TooLarge();
        }
    }

    private BadFileException TooLarge() => new(
        path, Invariant($"it is past the limit of {MostGigabytes} GB unpacked and {MostEntries} entries for an archive"),
        "Unpack it yourself, and name the folder.");

    private void Write(Entry entry, string target)
    {
        using Stream source = entry.Open();
        using var buffer = new Scratch<byte>(1 << 18);
        var crc = new System.IO.Hashing.Crc32();
        using FileStream copy = Writing(() => Create(entry, target));
        for (long left = entry.Bytes; left > 0; left -= buffer.Span.Length)
        {
            int count = (int)Math.Min(left, buffer.Span.Length);
            source.ReadExactly(buffer.Span[..count]);
            crc.Append(buffer.Span[..count]);
            Writing(() =>
            {
                copy.Write(buffer.Span[..count]);
                return copy;
            });
        }

        // .NET's zip reader does not verify it.
        if (entry.Crc is { } stated && stated != crc.GetCurrentHashAsUInt32())
        {
            throw new BadFileException(
                path, $"it is damaged: the checksum of {TextFile.Quote(entry.Name)} is wrong", "Copy or download it again.");
        }
    }

    private FileStream Create(Entry entry, string target)
    {
        if (Path.Exists(target))
        {
            throw new BadFileException(path, $"it holds {TextFile.Quote(entry.Name)} twice", "Pack the capture again.");
        }

        Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        return new FileStream(target, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
    }

    /// <summary>Keeps a full disk from being told as a damaged archive.</summary>
    private FileStream Writing(Func<FileStream> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (OutputFile.IsDiskError(error))
        {
            throw TemporarySpace.Lacking(path, error);
        }
    }

    private sealed record Entry(string Name, long Bytes, Func<Stream> Open, uint? Crc);
}
