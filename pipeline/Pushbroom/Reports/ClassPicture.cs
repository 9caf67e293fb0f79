using Pushbroom.Analysis;
using Pushbroom.Cubes;

namespace Pushbroom.Reports;

/// <summary>Draws a class map in its classes' colours, which are never blended.</summary>
public static class ClassPicture
{
    private const int LongestSide = 8000;
    private const double ShortestLongSide = 480;

    /// <summary>
    /// A PNG file's bytes. A map with a place on the ground lies like its quicklook; any other has square pixels.
    /// </summary>
    public static byte[] ToPng(ClassMap map)
    {
        uint[] palette = new uint[map.Classes[^1].Number + 1];
        foreach (PixelClass entry in map.Classes)
        {
            palette[entry.Number] = BitConverter.ToUInt32([entry.Colour.R, entry.Colour.G, entry.Colour.B, byte.MaxValue]);
        }

        uint[] rgba = new uint[map.Numbers.Length];
        for (int pixel = 0; pixel < rgba.Length; pixel++)
        {
            rgba[pixel] = palette[map.Numbers[pixel]];
        }

        return Png.Draw(rgba, map.Samples, Layout(map.Info), LongestSide);
    }

    private static QuicklookLayout Layout(CubeInfo info)
    {
        if (info.Geolocation is not null || info.Capture is not null)
        {
            return QuicklookLayout.Of(info, []);
        }

        int longSide = Math.Max(info.Shape.Lines, info.Shape.Samples);
        double scale = Math.Min(Math.Ceiling(ShortestLongSide / longSide), (double)LongestSide / longSide);
        int Scaled(int pixels) => Math.Max(1, (int)Math.Round(pixels * scale));
        return new QuicklookLayout(info.Shape, Scaled(info.Shape.Samples), Scaled(info.Shape.Lines), false, false);
    }
}
