using System.Drawing;
using System.Xml.Linq;
using Pushbroom.Analysis;
using Pushbroom.Cubes;

namespace Pushbroom.Formats.GeoTiff;

/// <summary>
/// The colours of classes as a GeoTIFF's palette, and their names in the <c>.aux.xml</c> where GDAL and QGIS look.
/// </summary>
internal static class GeoTiffLegend
{
    private const string Mark = " The names of the classes, from Pushbroom. ";
    private const int LevelsPerByte = 257;

    public static string SidecarOf(string path) => path + ".aux.xml";

    /// <summary>
    /// A file with a palette or with names of classes holds labels. Our own also have an ENVI classification's keys.
    /// </summary>
    public static CubeInfo Read(CubeInfo info, TiffDirectory tags, GdalItems items)
    {
        string[] names = [.. items.Text(0, GdalItems.ClassNames)?.Split('\n')
            .Select(line => line.Split(' ', 2).ElementAtOrDefault(1) ?? "") ?? []];
        double[] palette = tags.Numbers(Tag.ColourMap) ?? [];
        if (info.Shape.Bands > 1 || (names.Length == 0 && (palette.Length == 0 || info.Legend.Count > 0)))
        {
            return info;
        }

        // A palette is padded with black to the size of its type.
        int count = palette.Length / 3;
        int Level(int channel, int number) => (int)palette[channel * count + number] >> 8 & byte.MaxValue;
        Color?[] colours = [.. Enumerable.Range(0, count)
            .Select(number => Color.FromArgb(Level(0, number), Level(1, number), Level(2, number)))];
        int used = Array.FindLastIndex(colours, colour => (colour!.Value.ToArgb() & 0xFFFFFF) != 0) + 1;
        return info.AsLabels(EnviLegend.Of(names, colours[..Math.Min(count, Math.Max(used, names.Length))]));
    }

    /// <summary>The red, green and blue of every value; null where TIFF allows no palette.</summary>
    public static short[][]? Palette(GeoTiffLayout layout)
    {
        if (layout is not { Legend.Count: > 0, Shape.Bands: 1, Encoding.Type: StoredType.UInt8 or StoredType.UInt16 })
        {
            return null;
        }

        short[][] channels = [.. Enumerable.Range(0, 3).Select(_ => new short[1 << 8 * layout.Encoding.BytesPerValue])];
        foreach ((int number, _, Color colour) in layout.Legend.Where(entry => entry.Number < channels[0].Length))
        {
            channels[0][number] = (short)(colour.R * LevelsPerByte);
            channels[1][number] = (short)(colour.G * LevelsPerByte);
            channels[2][number] = (short)(colour.B * LevelsPerByte);
        }

        return channels;
    }

    /// <summary>Without a legend, removes the names and statistics of an earlier file of that name.</summary>
    public static void WriteNames(string path, IReadOnlyList<PixelClass> legend, IReadOnlyList<string> inputs)
    {
        string sidecar = SidecarOf(path);
        if (legend.Count > 0)
        {
            IEnumerable<XElement> names = EnviLegend.WithoutGaps(legend)
                .Select(entry => new XElement("Category", string.Concat(entry.Name.Where(letter => !char.IsControl(letter)))));
            var band = new XElement("PAMRasterBand", new XAttribute("band", 1), new XElement(GdalItems.ClassNames, names));
            OutputFile.WriteText(sidecar, $"{new XElement("PAMDataset", new XComment(Mark), band)}\n", inputs);
        }
        else
        {
            File.Delete(sidecar);
        }
    }
}
