using System.Xml;
using System.Xml.Linq;

namespace Pushbroom.Formats.GeoTiff;

/// <summary>
/// The files beside a GeoTIFF that readers take for part of it. Left from an earlier file of the name, they would lend a new one
/// their scales, no-data or overviews.
/// </summary>
internal static class GeoTiffSidecars
{
    private const int MostMegabytes = 64;

    /// <summary>Before a GeoTIFF is written. Only an <c>.aux.xml</c> that holds none of the user's work may go with it.</summary>
    public static void ThrowIfInTheWay(string path)
    {
        string metadata = GeoTiffLegend.SidecarOf(path);
        string? other = File.Exists(metadata) && !IsDerived(metadata)
            ? metadata
            : Array.Find([path + ".ovr", path + ".msk"], File.Exists) ?? GeoTiffFormat.HeaderBeside(path)?.Path;
        if (other is not null)
        {
            throw OwnFile.ReadAsPartOf(other, path);
        }
    }

    /// <summary>Whether it has only names of classes, and the statistics that QGIS leaves beside whatever it shows.</summary>
    private static bool IsDerived(string metadata)
    {
        static bool IsDerived(XElement leaf) =>
            leaf.Name == "PAMRasterBand"
            || leaf.AncestorsAndSelf().Any(element => element.Name.LocalName is "Histograms" or GdalItems.ClassNames)
            || (string?)leaf.Parent?.Attribute("domain") == "IMAGE_STRUCTURE"
            || ((string?)leaf.Attribute("key"))?.StartsWith("STATISTICS_", StringComparison.Ordinal) == true;

        // A power cut leaves files that are empty, or all zeros.
        ArraySegment<byte> bytes = InputFile.ReadAll(metadata, MostMegabytes);
        if (!bytes.AsSpan().ContainsAnyExcept((byte)0))
        {
            return true;
        }

        try
        {
            using var reader = XmlReader.Create(new MemoryStream([.. bytes]));
            return XElement.Load(reader).Descendants().Where(element => !element.HasElements).All(IsDerived);
        }
        catch (XmlException)
        {
            return false;
        }
    }
}
