using System.Text;
using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>Writes a cube as an ENVI header and a little-endian BIP binary, block by block.</summary>
internal static class EnviWriter
{
    /// <summary>
    /// Writes <paramref name="headerPath"/> and its <c>.img</c>, and a <c>_loc</c> pair for places that no <c>map info</c> gives.
    /// A <see cref="StoredCube"/> keeps its type and bytes, so one over a <see cref="MemoryStore{T}"/> writes any type.
    /// </summary>
    /// <returns>The files written.</returns>
    public static IReadOnlyList<string> Write(Cube cube, string headerPath, CancellationToken cancellation = default)
    {
        if (!EnviFiles.IsHeader(headerPath))
        {
            throw new OptionException($"The name of an ENVI output must end in .hdr, and '{headerPath}' does not.");
        }

        CubeInfo info = cube.Info;
        bool isOnMap = MapGeolocation.Within(info.Geolocation) is not null && CarriedFields.Of(info).ContainsKey(MapInfo.Key);
        using StoredCube? locations = info.Geolocation is { } places && !isOnMap ? EnviLocations.AsCube(places, info) : null;
        (Cube Cube, string Header)[] parts = locations is null
            ? [(cube, headerPath)]
            : [(locations, EnviFiles.CompanionOf(headerPath)), (cube, headerPath)];
        var files = new List<OutputFile>();
        try
        {
            // All names are claimed before any work, and the cube's header, by which the rest is found, appears last.
            foreach ((_, string header) in parts)
            {
                files.Add(new OutputFile(Path.ChangeExtension(header, ".img"), info.InputFiles));
                files.Add(new OutputFile(header, info.InputFiles));
                ThrowIfOthersFiles(header, isNamedByUser: header == headerPath);
            }

            foreach ((int index, (Cube part, _)) in parts.Index())
            {
                ValueEncoding encoding = WriteValues(part, files[2 * index], cancellation);
                files[2 * index + 1].Write(0, Encoding.UTF8.GetBytes(HeaderText(part.Info, encoding)));
            }

            if (locations is null && File.Exists(headerPath))
            {
                EnviLocations.RemoveStale(EnviFiles.CompanionOf(headerPath), info.InputFiles);
            }

            files.ForEach(file => file.Commit());
            return files.ConvertAll(file => file.FinalPath);
        }
        finally
        {
            files.ForEach(file => file.Dispose());
        }
    }

    private static void ThrowIfOthersFiles(string header, bool isNamedByUser)
    {
        if (!isNamedByUser)
        {
            OwnFile.Saying(Path.GetFileName(header), EnviLocations.Description).ThrowIfTaken(Path.GetDirectoryName(header)!);
        }

        OwnFile.ThrowIfCompanionTaken(Path.ChangeExtension(header, ".img"), replacesOutput: File.Exists(header));

        // Readers take a binary without an ending before one that ends in .img.
        if (Path.ChangeExtension(header, null) is var bare && File.Exists(bare))
        {
            throw OwnFile.ReadAsPartOf(bare, header);
        }
    }

    private static ValueEncoding WriteValues(Cube cube, OutputFile file, CancellationToken cancellation)
    {
        // Many of ENVI's readers do not apply gains, so only values that came with them stay packed.
        StoredCube? exact = cube is StoredCube { Encoding: { IsScaled: false } or { EnviFields: not null } } stored
            && EnviLayout.CodeOf(stored.Encoding.Type) is not null
            ? stored
            : null;
        ValueEncoding encoding = exact?.Encoding ?? ValueCodec.ForWriting(cube.Info);
        int bytesPerLine = cube.Info.Shape.ValuesPerLine * encoding.BytesPerValue;
        BlockRunner.ForEachBlock(cube.Info.Shape, (firstLine, lines) =>
        {
            cancellation.ThrowIfCancellationRequested();
            using var bytes = new Scratch<byte>(lines * bytesPerLine);
            if (exact is null)
            {
                using LineBlock block = cube.ReadLines(firstLine, lines);
                ValueCodec.Encode(encoding, block.Values, bytes.Span);
            }
            else
            {
                exact.ReadStored(firstLine, lines, bytes.Span);
            }

            file.Write((long)firstLine * bytesPerLine, bytes.Span);
        });
        if ((long)cube.Info.Shape.Lines * bytesPerLine < EnviLayout.LeastFileBytes)
        {
            file.Write(EnviLayout.LeastFileBytes - 1, [0]);
        }

        return encoding;
    }

    private static string HeaderText(CubeInfo info, ValueEncoding encoding)
    {
        OrderedDictionary<string, string> carried = CarriedFields.Of(info);
        (string Key, string? Value)[] own =
        [
            ("description", carried.GetValueOrDefault("description")),
            ("samples", Invariant($"{info.Shape.Samples}")),
            ("lines", Invariant($"{info.Shape.Lines}")),
            ("bands", Invariant($"{info.Shape.Bands}")),
            ("header offset", "0"),
            ("file type", carried.GetValueOrDefault("file type", "ENVI Standard")),
            ("data type", Invariant($"{EnviLayout.CodeOf(encoding.Type)}")),
            ("interleave", "bip"),
            ("byte order", "0"),
            ("data ignore value", encoding.NoData is { } noData && !double.IsInfinity(noData) ? Invariant($"{noData}") : null),
            ("acquisition time", info.Acquired?.ToString()),
            .. BandFields(info.Bands),
            .. EnviExtras.Of(info),
            .. encoding.EnviFields?.Select(field => (field.Key, (string?)field.Value)) ?? [],
        ];
        var text = new StringBuilder("ENVI\n");
        IEnumerable<(string Key, string? Value)> others = carried.Select(field => (field.Key, (string?)field.Value))
            .Where(field => !EnviLayout.Keys.Contains(field.Key));
        foreach ((string key, string? value) in own.Concat(others).Where(field => field.Value is not null)
            .DistinctBy(field => field.Key))
        {
            text.Append(key).Append(" = ").Append(Wrapped(value!)).Append('\n');
        }

        return text.ToString();
    }

    private static (string Key, string? Value)[] BandFields(IReadOnlyList<Band> bands)
    {
        bool hasWavelengths = bands.Any(band => band.WavelengthNm is not null);
        string? ListOf(bool isWanted, Func<Band, double> value) => isWanted ? EnviHeader.List(bands.Select(value)) : null;
        return
        [
            ("wavelength units", hasWavelengths ? "Nanometers" : null),
            ("wavelength", ListOf(hasWavelengths, band => band.WavelengthNm ?? 0)),
            ("fwhm", ListOf(hasWavelengths && bands.Any(band => band.FwhmNm is not null), band => band.FwhmNm ?? 0)),
            ("bbl", ListOf(bands.Any(band => band.IsBad), band => band.IsBad ? 0 : 1)),
            ("band names", bands.Any(band => band.Name is not null)
                ? EnviHeader.List(bands.Select((band, index) => band.Name ?? Invariant($"Band {index + 1}")))
                : null),
        ];
    }

    /// <summary>
    /// GDAL stops reading a header at a very long line, so long lists are broken; anything else stays on one line.
    /// </summary>
    private static string Wrapped(string value)
    {
        const int LongestLine = 2000;
        if (!value.StartsWith('{') || !value.EndsWith('}'))
        {
            return value.TrimStart('{').ReplaceLineEndings(" ");
        }

        return value.Split('\n').Any(line => line.Length > LongestLine)
            ? string.Join(",\n ", value.Split(", ").Chunk(8).Select(items => string.Join(", ", items)))
            : value;
    }
}
