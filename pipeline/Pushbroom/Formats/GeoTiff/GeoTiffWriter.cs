using BitMiracle.LibTiff.Classic;

namespace Pushbroom.Formats.GeoTiff;

/// <summary>
/// Writes a tiled GeoTIFF from packed tiles, on one thread. The file gets its name only on <see cref="Commit"/>.
/// </summary>
internal sealed class GeoTiffWriter : IDisposable
{
    private readonly GeoTiffLayout layout;
    private readonly string[] inputs;
    private readonly OutputFile file;
    private readonly Sink sink;
    private readonly Tiff tiff;

    public GeoTiffWriter(string path, GeoTiffLayout layout, IEnumerable<string> inputs, bool forcesBigTiff = false)
    {
        (this.layout, this.inputs) = (layout, [.. inputs]);
        file = new OutputFile(path, inputs);
        try
        {
            sink = new Sink(file);
            tiff = Tiff.ClientOpen(path, forcesBigTiff || layout.NeedsBigTiff ? "wl8" : "wl", null, sink);
            GeoTiffTags.Set(tiff, layout);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>A tile from <see cref="TilePacker"/>. Tiles count row by row, and may come in any order.</summary>
    public void Write(int band, int tile, byte[] packed) =>
        Require(tiff.WriteRawTile(band * layout.TilesPerBand + tile, packed, packed.Length) == packed.Length);

    public void Commit()
    {
        Require(tiff.WriteDirectory());
        GeoTiffLegend.WriteNames(file.FinalPath, layout.Legend, inputs);
        file.Commit();
    }

    /// <summary>Removes the file, unless it was committed.</summary>
    public void Dispose()
    {
        sink.IsOpen = false;
        tiff.Dispose();
        file.Dispose();
    }

    private void Require(bool isDone)
    {
        if (sink.Failure is { } failure)
        {
            throw failure;
        }

        if (!isDone)
        {
            throw new BadFileException(file.FinalPath, "it cannot be written as TIFF", "Try fewer bands or a smaller grid.");
        }
    }

    /// <summary>Sends the library's writes through the output file, whose errors name it. Once closed, it drops them.</summary>
    private sealed class Sink(OutputFile file) : TiffStream
    {
        private long position;
        private long length;

        public bool IsOpen { get; set; } = true;

        /// <summary>Kept for the writer to throw, since the library would swallow it and print a message of its own.</summary>
        public BadFileException? Failure { get; private set; }

        public override int Read(object clientData, byte[] buffer, int offset, int count)
        {
            int read = IsOpen ? RandomAccess.Read(file.Stream.SafeFileHandle, buffer.AsSpan(offset, count), position) : 0;
            position += read;
            return read;
        }

        public override void Write(object clientData, byte[] buffer, int offset, int count)
        {
            try
            {
                if (IsOpen)
                {
                    file.Write(position, buffer.AsSpan(offset, count));
                }
            }
            catch (BadFileException error)
            {
                (Failure, IsOpen) = (error, false);
            }

            position += count;
            length = Math.Max(length, position);
        }

        public override long Seek(object clientData, long offset, SeekOrigin origin) =>
            position = offset + origin switch { SeekOrigin.Current => position, SeekOrigin.End => length, _ => 0 };

        public override long Size(object clientData) => length;

        public override void Close(object clientData) => IsOpen = false;
    }
}
