using System.IO.Compression;
using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Formats;

/// <summary>The order of a flat file's values: band-interleaved by pixel, by line, or band-sequential.</summary>
internal enum Interleave
{
    Bip,
    Bil,
    Bsq,
}

/// <summary>Where the values lie in a file that holds little else.</summary>
internal sealed record FlatLayout(CubeShape Shape, int BytesPerValue, Interleave Interleave)
{
    /// <summary>The bytes before the first line.</summary>
    public long OffsetBytes { get; init; }

    /// <summary>Other bytes before and after each line of a BIP or BIL file.</summary>
    public (long Before, long After) LinePadding { get; init; }

    public bool IsBigEndian { get; init; }

    /// <summary>Whether a BIP file's bands are to be turned end for end.</summary>
    public bool ReversesBands { get; init; }

    public long BytesPerLine => (long)Shape.ValuesPerLine * BytesPerValue + LinePadding.Before + LinePadding.After;

    public long FileBytes => OffsetBytes + Shape.Lines * BytesPerLine;

    public long StartOfLine(int line) => OffsetBytes + line * BytesPerLine + LinePadding.Before;
}

/// <summary>
/// The values of an ENVI binary or a raw capture. A gzip file cannot be read at will, so it is first unpacked to disk.
/// </summary>
internal sealed class FlatStore : IValueStore
{
    private const int BytesPerRead = 1 << 22;

    private readonly string path;
    private readonly FlatLayout layout;
    private readonly FileStream file;
    private readonly Lazy<FileStream> values;

    public FlatStore(string path, FlatLayout layout, bool isGzip = false)
    {
        (this.path, this.layout) = (path, layout);
        file = InputFile.Open(path);
        values = isGzip ? new Lazy<FileStream>(Unpack) : new Lazy<FileStream>(file);
    }

    public bool ReadsLinesAlone => true;

    public void Read(Region window, Span<byte> destination)
    {
        switch (layout.BytesPerValue)
        {
            case 1: Read<byte>(window, destination); break;
            case 2: Read(window, StoredBytes.As<ushort>(destination)); break;
            case 4: Read(window, StoredBytes.As<uint>(destination)); break;
            default: Read(window, StoredBytes.As<ulong>(destination)); break;
        }

        if (layout.IsBigEndian)
        {
            StoredBytes.SwapOrder(destination, layout.BytesPerValue);
        }
    }

    public void Dispose()
    {
        file.Dispose();
        if (values.IsValueCreated)
        {
            values.Value.Dispose();
        }
    }

    private void Read<T>(Region window, Span<T> destination)
        where T : unmanaged
    {
        int bands = layout.Shape.Bands;
        int run = window.Samples * bands;
        if (layout.Interleave != Interleave.Bip && bands > 1)
        {
            ReadTransposed(window, destination);
            return;
        }

        bool isContiguous = (long)run * layout.BytesPerValue == layout.BytesPerLine;
        int linesPerRead = isContiguous ? window.Lines : 1;
        for (int line = 0; line < window.Lines; line += linesPerRead)
        {
            long start = layout.StartOfLine(window.FirstLine + line) + (long)window.FirstSample * bands * layout.BytesPerValue;
            ReadAt(start, destination.Slice(line * run, linesPerRead * run));
        }

        for (int pixel = 0; layout.ReversesBands && pixel < window.Lines * window.Samples; pixel++)
        {
            destination.Slice(pixel * bands, bands).Reverse();
        }
    }

    /// <summary>Gathers one BIL line, or several lines of each BSQ band, and turns them line by line.</summary>
    private void ReadTransposed<T>(Region window, Span<T> destination)
        where T : unmanaged
    {
        (int allLines, int samples, int bands) = layout.Shape;
        int mostLines = layout.Interleave == Interleave.Bil
            ? 1
            : (int)Math.Clamp(BytesPerRead / layout.BytesPerLine, 1, window.Lines);
        using var gathered = new Scratch<T>(mostLines * samples * bands);
        for (int done = 0; done < window.Lines; done += mostLines)
        {
            int lines = Math.Min(mostLines, window.Lines - done);
            int perBand = lines * samples;
            if (layout.Interleave == Interleave.Bil)
            {
                ReadAt(layout.StartOfLine(window.FirstLine + done), gathered.Span);
            }

            for (int band = 0; layout.Interleave == Interleave.Bsq && band < bands; band++)
            {
                long row = (long)band * allLines + window.FirstLine + done;
                ReadAt(layout.OffsetBytes + row * samples * layout.BytesPerValue, gathered.Span.Slice(band * perBand, perBand));
            }

            for (int line = 0; line < lines; line++)
            {
                Span<T> pixels = destination[((done + line) * window.Samples * bands)..];
                Transpose.Copy<T>(gathered.Span[(line * samples + window.FirstSample)..], perBand, bands, window.Samples, pixels);
            }
        }
    }

    private void ReadAt<T>(long offset, Span<T> destination)
        where T : unmanaged
    {
        Span<byte> bytes = System.Runtime.InteropServices.MemoryMarshal.AsBytes(destination);
        try
        {
            for (int read; bytes.Length > 0; bytes = bytes[read..], offset += read)
            {
                read = RandomAccess.Read(values.Value.SafeFileHandle, bytes, offset);
                if (read == 0)
                {
                    throw new BadFileException(path, "it ends before its last line", "Copy or download it again.");
                }
            }
        }
        catch (IOException error)
        {
            throw InputFile.Unreadable(path, error);
        }
    }

    private FileStream Unpack()
    {
        FileStream? unpacked = null;
        try
        {
            unpacked = OutputFile.Nameless();
            using var gzip = new GZipStream(file, CompressionMode.Decompress, leaveOpen: true);
            using var buffer = new Scratch<byte>(1 << 18);

            // Reading on to the end is what verifies the checksum. Data beyond the cube is refused before it fills the disk.
            for (int read; unpacked.Length <= layout.FileBytes && (read = gzip.Read(buffer.Span)) > 0;)
            {
                unpacked.Write(buffer.Span[..read]);
            }

            return unpacked.Length == layout.FileBytes ? unpacked : throw new InvalidDataException();
        }
        catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            unpacked?.Dispose();
            throw error is InvalidDataException
                ? new BadFileException(
                    path, Invariant($"it does not unpack to the {layout.FileBytes} bytes that its header describes"),
                    "Copy or download it again.", error)
                : TemporarySpace.Lacking(path, error);
        }
    }
}
