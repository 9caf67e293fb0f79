using System.Net;
using System.Xml;
using System.Xml.Linq;

namespace Pushbroom.Formats.GeoTiff;

/// <summary>
/// What GDAL records of a file and its bands: in a tag, and in the <c>.aux.xml</c> beside it, which holds over the tag.
/// Names are found in any letter case.
/// </summary>
internal sealed class GdalItems
{
    public const string Description = "DESCRIPTION", Scale = "SCALE", Offset = "OFFSET", Unit = "UNITTYPE";
    public const string NoData = "NoDataValue", System = "SRS", Transform = "GeoTransform", ClassNames = "CategoryNames";
    public const string ImageryDomain = "IMAGERY";

    private const int MostMegabytes = 64;

    private readonly OrderedDictionary<(int? Band, string Domain, string Name), string> items = [];

    public GdalItems(string? tag, string? sidecar, List<Warning> warnings)
    {
        foreach (XElement item in Parse(tag, "The file's GDAL metadata", warnings)?.Elements("Item") ?? [])
        {
            // GDAL escapes a value once more before writing the XML.
            int? band = NumberText.TryParse(Attribute(item, "sample"), out double sample) ? (int)sample : null;
            Set(band, Attribute(item, "domain"), Attribute(item, "name"), WebUtility.HtmlDecode(item.Value));
        }

        string? text = sidecar is null ? null : string.Join('\n', TextFile.ReadLines(sidecar, MostMegabytes));
        if (Parse(text, Path.GetFileName(sidecar) ?? "", warnings) is { } dataset)
        {
            ReadSidecar(dataset, null);
            foreach (XElement band in dataset.Elements("PAMRasterBand"))
            {
                ReadSidecar(band, NumberText.TryParse(Attribute(band, "band"), out double number) ? (int)number - 1 : -1);
            }
        }
    }

    /// <summary>The keys of the ENVI header that the file was made from, as that spells them.</summary>
    public OrderedDictionary<string, string> EnviFields => new(items
        .Where(item => item.Key is (null, "envi", _))
        .Select(item => KeyValuePair.Create(item.Key.Name.Replace('_', ' '), item.Value))
        .DistinctBy(pair => pair.Key));

    /// <summary>Of a band, or of the file where <paramref name="band"/> is null.</summary>
    public string? Text(int? band, string name, string domain = "") =>
        items.GetValueOrDefault((band, domain.ToLowerInvariant(), name.ToLowerInvariant()))?.Trim() is [_, ..] text ? text : null;

    public double? Number(int? band, string name, string domain = "") =>
        NumberText.TryParse(Text(band, name, domain) ?? "", out double number) ? number : null;

    private static string Attribute(XElement element, string name) => (string?)element.Attribute(name) ?? "";

    private static XElement? Parse(string? xml, string subject, List<Warning> warnings)
    {
        try
        {
            // The reader's defaults refuse document types, and so any entity that could grow without bound.
            using XmlReader? reader = string.IsNullOrWhiteSpace(xml) ? null : XmlReader.Create(new StringReader(xml));
            return reader is null ? null : XElement.Load(reader);
        }
        catch (XmlException)
        {
            warnings.Add("metadata-unused", $"{subject} is damaged, so any wavelengths, scales and offsets in it are not used.");
            return null;
        }
    }

    private void ReadSidecar(XElement owner, int? band)
    {
        foreach (XElement element in owner.Elements().Where(element => element.Name.LocalName != "PAMRasterBand"))
        {
            foreach (XElement item in element.Elements("MDI"))
            {
                Set(band, Attribute(element, "domain"), Attribute(item, "key"), item.Value);
            }

            string name = element.Name.LocalName;
            Set(band, "", name, name == ClassNames ? string.Join('\n', element.Elements().Select(Numbered)) : element.Value);
        }
    }

    /// <summary>Keeps a class without a name from being trimmed away.</summary>
    private static string Numbered(XElement category, int number) =>
        Invariant($"{number} {category.Value.ReplaceLineEndings(" ")}");

    private void Set(int? band, string domain, string name, string value) =>
        items[(band, domain.ToLowerInvariant(), name.ToLowerInvariant())] = value;
}
