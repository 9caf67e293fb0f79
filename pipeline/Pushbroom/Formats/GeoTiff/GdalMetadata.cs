using System.Text;
using Pushbroom.Cubes;

namespace Pushbroom.Formats.GeoTiff;

/// <summary>The XML in which GDAL and QGIS look for what TIFF has no tag for: wavelengths, units, scales and names.</summary>
internal sealed class GdalMetadata
{
    private const int FormatVersion = 1;

    private readonly StringBuilder items = new();

    /// <summary>What every file says of the captures it was made from.</summary>
    public GdalMetadata(IReadOnlyList<CubeInfo> captures)
    {
        CubeInfo first = captures[0];
        Add("pushbroom_format_version", Invariant($"{FormatVersion}"));
        Add("inputs", string.Join(", ", captures.Select(info => info.Name)));
        Add("quantity", first.Quantity == Quantity.Unknown ? null : first.Quantity.ToString().ToLowerInvariant());
        Add("reflectance", Quantities.KindText(first));
        Add("processing_stages", string.Join(", ", first.History));
        Add("time_coverage_start", captures.Min(info => info.Acquired)?.ToString());
    }

    public static string? NameOfUnnamed(Band band) => band.WavelengthNm is { } centreNm ? Invariant($"{centreNm:0.0#} nm") : null;

    /// <summary>Reads back what a file of our own says of its cube.</summary>
    public static CubeInfo Restore(GdalItems items, CubeInfo info) => items.Number(null, "pushbroom_format_version") switch
    {
        null => info,
        > FormatVersion and var version => throw BadFileException.NewerFormat(info.Source, version, FormatVersion),
        _ => info with
        {
            Quantity = info.Legend.Count > 0 ? Quantity.Classes : Quantities.Named<Quantity>(items.Text(null, "quantity")),
            Reflectance = Quantities.Named<ReflectanceKind>(items.Text(null, "reflectance")),
            History = items.Text(null, "processing_stages")?.Split(", ") ?? [],
            DarkLevel = items.Number(null, "dark_level") ?? 0,
            SaturationLevel = items.Number(null, "saturation_level"),

            // Only a cube on its own pixels says this; a map is always interpolated.
            IsResampled = items.Number(null, "is_resampled") != 0,
        },
    };

    /// <summary>What measuring a cube's noise needs to know.</summary>
    public void AddLevels(CubeInfo info)
    {
        Add("dark_level", info.DarkLevel == 0 ? null : Text(info.DarkLevel));
        Add("saturation_level", Text(info.SaturationLevel));
        Add("is_resampled", info.IsResampled ? "1" : "0");
    }

    /// <summary>Wavelengths are given both as GDAL reads them from ENVI and in its IMAGERY domain.</summary>
    public void AddBand(int index, Band band, string? units)
    {
        string? name = band.Name ?? NameOfUnnamed(band);
        Add("DESCRIPTION", name, index, """ role="description" """);
        Add("UNITTYPE", units, index, """ role="unittype" """);
        Add("wavelength", Text(band.WavelengthNm), index);
        Add("fwhm", Text(band.FwhmNm), index);
        Add("wavelength_units", band.WavelengthNm is null ? null : "Nanometers", index);
        Add("bbl", band.IsBad ? "0" : null, index);
        Add("CENTRAL_WAVELENGTH_UM", Text(band.WavelengthNm / 1000), index, """ domain="IMAGERY" """);
        Add("FWHM_UM", Text(band.FwhmNm / 1000), index, """ domain="IMAGERY" """);
    }

    public void AddScale(int index, double scale, double offset)
    {
        if (scale != 1 || offset != 0)
        {
            Add("SCALE", Text(scale), index, """ role="scale" """);
            Add("OFFSET", Text(offset), index, """ role="offset" """);
        }
    }

    /// <summary>A header's key, in the domain and spelling that GDAL gives it when it reads ENVI.</summary>
    public void AddEnviField(string key, string value) =>
        Add(
            string.Concat(key.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_')),
            value,
            null,
            """ domain="ENVI" """);

    public override string ToString() => $"<GDALMetadata>\n{items}</GDALMetadata>\n";

    private static string? Text(double? number) => number is null ? null : Invariant($"{number:G15}");

    /// <summary>Plain ASCII, since a TIFF tag holds nothing else.</summary>
    private static string Escaped(string text) => string.Concat(text.EnumerateRunes().Select(rune => rune.Value switch
    {
        < ' ' => " ",
        '&' => "&amp;",
        '<' => "&lt;",
        '>' => "&gt;",
        > '~' => Invariant($"&#{rune.Value};"),
        _ => rune.ToString(),
    }));

    private void Add(string name, string? value, int? band = null, string attributes = "")
    {
        if (!string.IsNullOrEmpty(value))
        {
            // GDAL unescapes a value once more after parsing the XML.
            string sample = band is null ? "" : Invariant($" sample=\"{band}\"");
            items.Append(Invariant($"  <Item name=\"{name}\"{sample}{attributes.TrimEnd()}>{Escaped(Escaped(value))}</Item>\n"));
        }
    }
}
