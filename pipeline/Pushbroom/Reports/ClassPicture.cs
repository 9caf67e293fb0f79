using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Pushbroom.Analysis;
using Pushbroom.Cubes;

namespace Pushbroom.Reports;

/// <summary>Draws a class map in its classes' colours, which are never blended.</summary>
public static class ClassPicture
{
    private const double LongestSide = 8000;
    private const double ShortestLongSide = 480;

    /// <summary>
    /// A PNG file's bytes. A map with a place on the ground lies like its quicklook; any other has square pixels.
    /// </summary>
    public static byte[] ToPng(ClassMap map)
    {
        QuicklookLayout layout = Layout(map.Info);
        (int along, int across) = layout.LinesRunRight ? (layout.Width, layout.Height) : (layout.Height, layout.Width);
        int[] lineStarts = Array.ConvertAll(Nearest(along, map.Lines), line => line * map.Samples);
        int[] samples = Nearest(across, map.Samples);
        if (layout.SamplesAreReversed)
        {
            Array.Reverse(samples);
        }

        int[] palette = new int[map.Classes[^1].Number + 1];
        foreach (PixelClass entry in map.Classes)
        {
            palette[entry.Number] = BitConverter.ToInt32([entry.Colour.R, entry.Colour.G, entry.Colour.B, byte.MaxValue]);
        }

        int[] rgba = layout.LinesRunRight
            ? Paint(map.Numbers, palette, samples, lineStarts)
            : Paint(map.Numbers, palette, lineStarts, samples);
        return Png.Encode(layout.Width, layout.Height, MemoryMarshal.AsBytes(rgba.AsSpan()));
    }

    private static QuicklookLayout Layout(CubeInfo info)
    {
        if (info.Geolocation is not null || info.Capture is not null)
        {
            return QuicklookLayout.Of(info, []);
        }

        int longSide = Math.Max(info.Shape.Lines, info.Shape.Samples);
        double scale = Math.Min(Math.Ceiling(ShortestLongSide / longSide), LongestSide / longSide);
        int Scaled(int pixels) => Math.Max(1, (int)Math.Round(pixels * scale));
        return new QuicklookLayout(info.Shape, Scaled(info.Shape.Samples), Scaled(info.Shape.Lines), false, false);
    }

    private static int[] Nearest(int drawn, int held) =>
        [.. Enumerable.Range(0, drawn).Select(at => (int)((at + 0.5) * held / drawn))];

    /// <summary>A pixel's index in the map is the sum of an offset for its row and one for its column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] Paint(ReadOnlySpan<ushort> numbers, int[] palette, int[] rowOffsets, int[] columnOffsets)
    {
        int[] rgba = new int[rowOffsets.Length * columnOffsets.Length];
        int next = 0;
        foreach (int row in rowOffsets)
        {
            foreach (int column in columnOffsets)
            {
                rgba[next++] = palette[numbers[row + column]];
            }
        }

        return rgba;
    }
}
