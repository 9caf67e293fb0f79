using System.Runtime.CompilerServices;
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

    [MethodImpl(Lanes.Hot)]
    private static byte[] Draw(byte[] classes, LayerKey[] keys, QuicklookLayout layout)
    {
        uint[] palette = Array.ConvertAll(keys, key => BitConverter.ToUInt32(Convert.FromHexString(key.Colour + "FF")));
        uint[] rgba = new uint[classes.Length];
        for (int pixel = 0; pixel < rgba.Length; pixel++)
        {
            rgba[pixel] = palette[classes[pixel]];
        }

        return Png.Draw(rgba, layout.Shape.Samples, layout, LongestSide, blends: false);
    }
}
