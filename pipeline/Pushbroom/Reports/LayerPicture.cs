using System.Runtime.InteropServices;

namespace Pushbroom.Reports;

/// <summary>A class of a <see cref="LayerPicture"/>. The colour is six hexadecimal digits.</summary>
internal sealed record LayerKey(string Label, string Colour);

/// <summary>A map of one class per pixel, in a quicklook's layout, with a key to the classes that it shows.</summary>
internal static class LayerPicture
{
    private const int LongestSide = 1200;

    /// <summary>The classes are indices of the keys, line by line. They may have fewer lines than the layout's cube.</summary>
    public static string Figure(string caption, byte[] classes, LayerKey[] keys, QuicklookLayout layout)
    {
        IEnumerable<string> shown = keys.Where((_, index) => classes.AsSpan().Contains((byte)index)).Select(key =>
            $"<span style=\"white-space:nowrap\"><span style=\"color:#{key.Colour}\">■</span> "
            + $"{HtmlPage.Escape(key.Label)}</span>");
        string source = $"data:image/png;base64,{Convert.ToBase64String(Draw(classes, keys, layout))}";
        string text = HtmlPage.Escape(caption);
        return $"<figure><span class=\"picture\"><img src=\"{source}\" alt=\"{text}\"></span>"
            + $"<figcaption>{text}: {string.Join(" &ensp;", shown)}</figcaption></figure>";
    }

    /// <summary>Each pixel of the picture takes the class under its middle, since classes must not mix.</summary>
    private static byte[] Draw(byte[] classes, LayerKey[] keys, QuicklookLayout layout)
    {
        uint[] palette = Array.ConvertAll(keys, key => BitConverter.ToUInt32(Convert.FromHexString(key.Colour + "FF")));
        (int width, int height) = layout.SizeWithin(LongestSide);
        int samples = layout.Shape.Samples;
        (int along, int across) = layout.LinesRunRight ? (width, height) : (height, width);
        int[] lineAt = Middles(along, classes.Length / samples), sampleAt = Middles(across, samples);
        if (layout.SamplesAreReversed)
        {
            Array.Reverse(sampleAt);
        }

        return Png.Encode(width, height, (y, row) =>
        {
            Span<uint> pixels = MemoryMarshal.Cast<byte, uint>(row);
            for (int x = 0; x < pixels.Length; x++)
            {
                (int line, int sample) = layout.LinesRunRight ? (lineAt[x], sampleAt[y]) : (lineAt[y], sampleAt[x]);
                pixels[x] = palette[classes[line * samples + sample]];
            }
        });
    }

    /// <summary>For equal parts of a row of cells, the cell in the middle of each.</summary>
    private static int[] Middles(int parts, int cells) =>
        [.. Enumerable.Range(0, parts).Select(part => (int)((part + 0.5) * cells / parts))];
}
