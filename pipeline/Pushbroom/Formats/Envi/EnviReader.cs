using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>Opens ENVI cubes.</summary>
internal static class EnviReader
{
    // Deflate cannot shrink data by more than this.
    private const int MostCompression = 1032;

    /// <summary>Whether the path is a header, or a binary that has one.</summary>
    public static bool IsEnvi(string path) => EnviFiles.IsHeader(path) || EnviFiles.HeaderOf(path) is not null;

    /// <summary>Opens a header or its binary, with places from its <c>map info</c> or a location file beside it.</summary>
    public static StoredCube Open(string path)
    {
        StoredCube cube = OpenValues(path);
        try
        {
            return cube.With(EnviLocations.Attach(cube.Info, headerPath: cube.Info.InputFiles[0]));
        }
        catch
        {
            cube.Dispose();
            throw;
        }
    }

    /// <summary>The same without places. The first of its input files is the header.</summary>
    public static StoredCube OpenValues(string path)
    {
        InputFile.Open(path).Dispose();
        var header = EnviHeader.Read(EnviFiles.IsHeader(path) ? path : EnviFiles.HeaderOf(path)
            ?? throw new BadFileException(
                path, "it has no ENVI header beside it", "Put the .hdr of the same name in its folder."));
        EnviExtras.ThrowIfNewer(header);
        (FlatLayout layout, ValueEncoding encoding) = EnviLayout.Read(header);
        string binary = !EnviFiles.IsHeader(path) ? path : EnviFiles.BinaryOf(path, layout.FileBytes) ?? throw header.Refusal(
            "its binary file is missing", "Put it beside the header, under the same name with .img, .dat, .raw or no ending.");
        bool isGzip = CheckBinary(header, binary, layout);
        var info = new CubeInfo(path, layout.Shape)
        {
            Encoding = EnviPacking.Take(header, encoding, layout.Shape.Bands),
            Bands = EnviBands.Take(header, layout.Shape.Bands).ToBands(header.Warnings),
            Acquired = AcquisitionTime(header),
            InputFiles = [header.Path, binary],
        };
        info = EnviExtras.Take(header, info);
        string? ofPacking = EnviPacking.MakesReflectance(info.Encoding) ? "reflectance" : null;
        info = Quantities.Infer(info, ofPacking, header.Fields.GetValueOrDefault("description"), Path.GetFileName(header.Path));
        info = AvirisName.Describe(info, Path.GetFileName(header.Path));
        Array.ForEach(EnviLayout.Keys, key => header.Fields.Remove(key));
        return new StoredCube(
            info with { HeaderFields = header.Fields, TypedWarnings = header.Warnings }, new FlatStore(binary, layout, isGzip));
    }

    /// <summary>Refuses a binary too short for its header, and tells whether it is compressed.</summary>
    private static bool CheckBinary(EnviHeader header, string binary, FlatLayout layout)
    {
        using FileStream file = InputFile.Open(binary);
        long length = file.CanSeek ? file.Length : 0;
        Span<byte> start = stackalloc byte[3];
        file.ReadAtLeast(start, (int)Math.Min(length, start.Length), throwOnEndOfStream: false);

        // Values can begin like gzip by chance, and a file unpacked by hand keeps a header that calls it compressed.
        bool isDeclared = header.WholeNumber("file compression") > 0 || EnviFiles.HasGzipName(binary);
        bool isGzip = start is [0x1F, 0x8B, 8] && (isDeclared || length != layout.FileBytes);
        string name = Path.GetFileName(binary);
        if (length < (isGzip ? layout.FileBytes / MostCompression : layout.FileBytes))
        {
            throw header.Refusal(
                Invariant($"it describes {layout.Shape} values in {layout.FileBytes} bytes, but {name} has only {length}"),
                "Copy or download the binary again, or correct the header's size and data type.");
        }

        if (!isGzip && length > Math.Max(layout.FileBytes, EnviLayout.LeastFileBytes))
        {
            header.Warnings.Add(
                "file-size-differs",
                Invariant($"{name} has {length} bytes, of which the header describes {layout.FileBytes}; the rest is not read."));
        }

        return isGzip;
    }

    /// <summary>ENVI's own key, or a date and a time apart, as HySpex and Specim write them.</summary>
    private static Instant? AcquisitionTime(EnviHeader header)
    {
        string? time = header.Text("acquisition time") ?? header.Text("acquisition start time") ?? header.Text("start time");
        if (time is null)
        {
            return null;
        }

        Instant? acquired = TimeText.Parse(time) ?? TimeText.Parse($"{header.Text("acquisition date")} {time}");
        if (acquired is not { IsPlausible: true })
        {
            header.Warnings.Add(
                "acquisition-time-unused",
                $"The header's acquisition time {TextFile.Quote(time)} is not used, since it gives no one date and time.");
            return null;
        }

        return acquired;
    }
}
