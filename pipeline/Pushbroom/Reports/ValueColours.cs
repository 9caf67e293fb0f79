using System.Drawing;
using Pushbroom.Analysis;
using Pushbroom.Cubes;
using Pushbroom.Mapping;

namespace Pushbroom.Reports;

/// <summary>Colours for a cube of one band that is no brightness: a scale for an index, and a colour for each class.</summary>
internal static class ValueColours
{
    private const double ShareCutAtEachEnd = 0.02;
    private const int Steps = 256;

    /// <summary>Five stops of the viridis scale (public domain), which reads evenly in grey and to colour-blind eyes.</summary>
    private static readonly Color[] Stops = Array.ConvertAll([0x440154, 0x3B528B, 0x21918C, 0x5EC962, 0xFDE725], PixelClass.Rgb);

    public static bool Suit(Quantity quantity) => quantity is Quantity.Index or Quantity.Classes;

    /// <summary>The values at the ends of an index's scale. Ratios have wild outliers, which must not set them.</summary>
    public static (double Low, double High) Range(ReadOnlySpan<float> plane) =>
        ToneCurve.Sample(plane) is [_, ..] sample
            ? (Statistics.Quantile(sample, ShareCutAtEachEnd), Statistics.Quantile(sample, 1 - ShareCutAtEachEnd))
            : (double.NaN, double.NaN);

    /// <summary>A plane as RGBA, with no-data transparent.</summary>
    public static uint[] ToPixels(ReadOnlySpan<float> plane, Quantity quantity, IReadOnlyList<PixelClass> legend)
    {
        (double low, double high) = quantity == Quantity.Index ? Range(plane) : (0, PixelClass.HighestNumber);
        uint[] palette = quantity == Quantity.Index
            ? [.. Enumerable.Range(0, Steps).Select(OnScale)]
            : [0, .. Enumerable.Range(0, PixelClass.HighestNumber)
                .Select(rank => Rgba(PixelClass.Unnamed(rank + 1, rank).Colour))];
        foreach (PixelClass entry in legend.Where(entry => quantity == Quantity.Classes && entry.Number > 0))
        {
            palette[entry.Number] = Rgba(entry.Colour);
        }

        double stepsPerValue = high > low ? (palette.Length - 1) / (high - low) : 0;
        uint[] pixels = new uint[plane.Length];
        for (int i = 0; i < pixels.Length; i++)
        {
            double step = Math.Clamp((plane[i] - low) * stepsPerValue, 0, palette.Length - 1);
            pixels[i] = double.IsNaN(step) ? 0 : palette[(int)(step + 0.5)];
        }

        return pixels;
    }

    private static uint OnScale(int step)
    {
        (int stop, int past) = Math.DivRem(step * (Stops.Length - 1), Steps);
        (Color from, Color to) = (Stops[stop], Stops[stop + 1]);
        int Between(byte first, byte second) => first + (second - first) * past / Steps;
        return Rgba(Color.FromArgb(Between(from.R, to.R), Between(from.G, to.G), Between(from.B, to.B)));
    }

    private static uint Rgba(Color colour) => BitConverter.ToUInt32([colour.R, colour.G, colour.B, byte.MaxValue]);
}
