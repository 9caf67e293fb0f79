using Pushbroom.Analysis;

namespace Pushbroom.Reports;

/// <summary>
/// The region around a measured edge, with lines down and samples across, and the pixels that were fitted tinted.
/// </summary>
internal static class EdgePicture
{
    private const int MarginPixels = 12;
    private const int LongSide = 360;

    public static byte[] ToPng(FoundEdge edge)
    {
        EdgeFit fit = edge.Fit;
        HashSet<(int, int)> fitted = [.. fit.Pixels.Select(pixel => (pixel.Profile, pixel.Place))];
        (int firstProfile, int profiles) = Around(fit.Pixels.Select(pixel => pixel.Profile), edge.Image.Profiles);
        (int firstPlace, int places) = Around(fit.Pixels.Select(pixel => pixel.Place), edge.Image.Length);
        int zoom = Math.Max(1, LongSide / Math.Max(profiles, places));
        (int width, int height) = edge.IsAlong ? (profiles, places) : (places, profiles);
        double dark = Math.Min(fit.Base, fit.Base + fit.Contrast);
        return Png.Encode(width * zoom, height * zoom, (y, row) =>
        {
            for (int x = 0; x < width * zoom; x++)
            {
                int profile = firstProfile + (edge.IsAlong ? x : y) / zoom, place = firstPlace + (edge.IsAlong ? y : x) / zoom;
                double share = (edge.Image[profile][place] - dark) / Math.Abs(fit.Contrast);
                Paint(row.Slice(x * Png.Channels, Png.Channels), share, fitted.Contains((profile, place)));
            }
        });
    }

    private static (int First, int Count) Around(IEnumerable<int> indices, int length)
    {
        int first = Math.Max(0, indices.Min() - MarginPixels);
        return (first, Math.Min(length, indices.Max() + 1 + MarginPixels) - first);
    }

    /// <summary>The step runs from dark to light grey. Saturated and missing pixels are transparent.</summary>
    private static void Paint(Span<byte> rgba, double share, bool isFitted)
    {
        double grey = Math.Clamp(50 + 160 * share, 0, 255);
        rgba[0] = (byte)(isFitted ? 0.7 * grey : grey);
        rgba[1] = (byte)grey;
        rgba[2] = (byte)(isFitted ? Math.Min(255, grey + 45) : grey);
        rgba[3] = double.IsNaN(share) ? byte.MinValue : byte.MaxValue;
    }
}
