using System.Text;
using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Reports;

/// <summary>A shoreline as a clear SVG picture, to be laid over the quicklook.</summary>
internal static class ShoreOverlay
{
    private const string BeforeColour = "#ff5a36";
    private const string AfterColour = "#ffe600";

    /// <summary>Before and after a product's alignment; null where there was none, or no shore is in the picture.</summary>
    public static (string? Before, string? After) Of(CubeInfo product, QuicklookLayout layout)
    {
        PixelGrid grid = product.SensorGrid;
        return product.Alignment?.TraceShore?.Invoke() is { } shore
            ? (ToSvg(shore.Before, grid, layout, BeforeColour), ToSvg(shore.After, grid, layout, AfterColour))
            : default;
    }

    private static string? ToSvg(PixelPosition[][] lines, PixelGrid product, QuicklookLayout layout, string colour)
    {
        var path = new StringBuilder();
        foreach (PixelPosition[] line in lines)
        {
            AddLine(path, Array.ConvertAll(line, pixel => layout.PointOf(product.FromParent(pixel))), layout);
        }

        const string Stroke = "vector-effect=\"non-scaling-stroke\"";
        return path.Length == 0 ? null : Invariant($"""
            <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {layout.Width} {layout.Height}" preserveAspectRatio="none">
            <defs><path id="shore" fill="none" stroke-linejoin="round" {Stroke} d="{path}"/></defs>
            <use href="#shore" stroke="#000" stroke-opacity=".45" stroke-width="2.4"/>
            <use href="#shore" stroke="{colour}" stroke-width="1.1"/>
            </svg>

            """);
    }

    /// <summary>Leaves out the steps that lie outside the picture.</summary>
    private static void AddLine(StringBuilder path, (double X, double Y)[] points, QuicklookLayout layout)
    {
        bool IsInside((double X, double Y) at) => at.X >= 0 && at.X <= layout.Width && at.Y >= 0 && at.Y <= layout.Height;
        bool isDrawing = false;
        for (int i = 1; i < points.Length; i++)
        {
            ((double X, double Y) from, (double X, double Y) to) = (points[i - 1], points[i]);
            bool isShown = (IsInside(from) || IsInside(to)) && double.IsFinite(from.X + from.Y + to.X + to.Y);
            if (isShown)
            {
                path.Append(isDrawing ? "" : Invariant($"M{from.X:F1} {from.Y:F1}")).Append(Invariant($" {to.X:F1} {to.Y:F1}"));
            }

            isDrawing = isShown;
        }
    }
}
