using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Pushbroom.Kernels;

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

    /// <summary>By the nearest pixel.</summary>
    [MethodImpl(Lanes.Hot)]
    private static byte[] Draw(byte[] classes, LayerKey[] keys, QuicklookLayout layout)
    {
        double scale = Math.Min(1, (double)LongestSide / Math.Max(layout.Width, layout.Height));
        (int width, int height) = (Math.Max(1, (int)(layout.Width * scale)), Math.Max(1, (int)(layout.Height * scale)));
        (int lines, int samples) = (classes.Length / layout.Shape.Samples, layout.Shape.Samples);
        uint[] palette = Array.ConvertAll(keys, key => BitConverter.ToUInt32(Convert.FromHexString(key.Colour + "FF")));
        uint[] rgba = new uint[width * height];
        for (int y = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++)
            {
                (double right, double down) = ((x + 0.5) / width, (y + 0.5) / height);
                (double along, double across) = layout.LinesRunRight ? (right, down) : (down, right);
                int sample = (int)((layout.SamplesAreReversed ? 1 - across : across) * samples);
                rgba[y * width + x] = palette[classes[(int)(along * lines) * samples + sample]];
            }
        }

        return Png.Encode(width, height, MemoryMarshal.AsBytes(rgba.AsSpan()));
    }
}
