using Pushbroom.Reports;

namespace Pushbroom.Demo;

/// <summary>A small picture with its lines running to the right, each several pixels wide.</summary>
internal static class GreyPicture
{
    /// <summary><paramref name="grey"/> takes a line and a sample, and gives 0 for black and 1 for white.</summary>
    public static byte[] ToPng(int lines, int samples, int pixelsPerLine, Func<int, int, double> grey) =>
        Png.Encode(lines * pixelsPerLine, samples, (sample, row) =>
        {
            row.Fill(byte.MaxValue);
            for (int x = 0; x < lines * pixelsPerLine; x++)
            {
                row.Slice(x * Png.Channels, 3).Fill(byte.CreateSaturating(byte.MaxValue * grey(x / pixelsPerLine, sample)));
            }
        });
}
