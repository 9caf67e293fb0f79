using Pushbroom.Cubes;

namespace Pushbroom.Formats.Ccsds123;

/// <summary>A CCSDS-123 stream with no capture's sidecars beside it. Its values and bands stay as they were compressed.</summary>
internal sealed class StreamFormat : CubeFormat
{
    // No imager works below 100 nm or above 100 µm, so the size of a wavelength tells the two units apart.
    private const double MostMicrometres = 100;

    public static StreamFormat Instance { get; } = new();

    public override string Name => "CCSDS-123";

    public override string Input => "a CCSDS-123 stream";

    public override IReadOnlyList<string> Endings => [".cmpr", ".c123"];

    /// <summary>A stream has no mark of its own.</summary>
    public override bool ReadsAnyLine => false;

    public override bool Recognises(InputProbe input) => !input.IsFolder && HasEnding(input.Path);

    public override StoredCube Open(string path, InputOptions options) =>
        CompressedStream.Open(path, options, expected: null, stream => Describe(path, stream));

    /// <summary>An ENVI header of the same name is that of a decoded copy.</summary>
    public override string? MainFileOf(string path) => HasEnding(path) ? path : null;

    public override string? StemOf(string fullPath) => HasEnding(fullPath) ? Path.GetFileNameWithoutExtension(fullPath) : null;

    private static CubeInfo Describe(string path, CompressedStream stream)
    {
        List<SupplementaryTable> unused = [.. stream.Parameters.Tables];
        Func<int, double>? Take(TablePurpose purpose)
        {
            SupplementaryTable? table = unused.Find(table => table.Purpose == purpose && table.Values is not null);
            unused.RemoveAll(other => ReferenceEquals(other, table));
            return table?.Values is { } values ? band => values[Math.Min(band, values.Length - 1)] : null;
        }

        Func<int, double>? centre = Take(TablePurpose.Wavelength), defect = Take(TablePurpose.Defect);
        Func<int, double>? width = centre is null ? null : Take(TablePurpose.Width);
        bool isMicrometres = centre is not null
            && Enumerable.Range(0, stream.Shape.Bands).All(band => !(centre(band) >= MostMicrometres));
        double? Nm(double? value) => value > 0 ? value * (isMicrometres ? 1000 : 1) : null;

        var warnings = new List<Warning>();
        if (centre is not null)
        {
            string unit = isMicrometres ? "micrometres" : "nanometres";
            warnings.Add(
                "wavelength-unit-assumed", $"The stream's wavelengths have no unit; by their size they are taken as {unit}.");
        }

        warnings.AddRange(UnusedTables(unused));
        return new CubeInfo(path, stream.Shape)
        {
            Encoding = new ValueEncoding(stream.Parameters.IsSigned ? StoredType.Int16 : StoredType.UInt16),
            Bands = [.. Enumerable.Range(0, stream.Shape.Bands).Select(band => new Band
            {
                WavelengthNm = Nm(centre?.Invoke(band)),
                FwhmNm = Nm(width?.Invoke(band)),
                IsBad = defect is not null && defect(band) != 0,
            })],
            TypedWarnings = warnings,
        };
    }

    /// <summary>The standard leaves it to each mission what a scale or an offset means.</summary>
    public static Warning[] UnusedTables(IReadOnlyList<SupplementaryTable> tables)
    {
        static string NameOf(SupplementaryTable table) =>
            Enum.IsDefined(table.Purpose) ? table.Purpose.ToString().ToLowerInvariant() : "the mission's own";

        string text = $"These tables in the stream's header are not applied: {string.Join(", ", tables.Select(NameOf))}.";
        return tables.Count == 0 ? [] : [new Warning("stream-tables-unused", text)];
    }
}
