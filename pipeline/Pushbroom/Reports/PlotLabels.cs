using System.Text;
using OxyPlot;

namespace Pushbroom.Reports;

/// <summary>Names beside a chart's points. Each takes a side of its point that is free, or is left out.</summary>
internal static class PlotLabels
{
    private const double FontSize = Plot.FontSize - 1;
    private const double Gap = 5;
    private const int LongestText = 24;

    public static string ToSvg(IReadOnlyList<(ScreenPoint At, string Text)> labels, OxyRect area)
    {
        var svg = new StringBuilder();
        List<OxyRect> taken = [.. labels.Select(label => new OxyRect(label.At.X - 2, label.At.Y - 2, 4, 4))];
        foreach ((ScreenPoint at, string whole) in labels)
        {
            var letters = new System.Globalization.StringInfo(whole);
            string text =
                letters.LengthInTextElements > LongestText ? letters.SubstringByTextElements(0, LongestText) + "…" : whole;
            OxySize size = new TextWidths().MeasureText(text, "", FontSize, 0);
            (double X, double Y, string Anchor)[] sides =
            [
                (at.X + Gap, at.Y - size.Height / 2, "start"),
                (at.X - Gap - size.Width, at.Y - size.Height / 2, "end"),
                (at.X - size.Width / 2, at.Y - Gap - size.Height, "middle"),
                (at.X - size.Width / 2, at.Y + Gap, "middle"),
            ];
            foreach ((double left, double top, string anchor) in sides)
            {
                var box = new OxyRect(left, top, size.Width, size.Height);
                if (area.Contains(box.TopLeft) && area.Contains(box.BottomRight) && !taken.Exists(other => Overlap(box, other)))
                {
                    taken.Add(box);
                    double x = anchor switch { "start" => box.Left, "end" => box.Right, _ => at.X };
                    svg.Append(Invariant($"<text class=\"label\" x=\"{x:F1}\" y=\"{box.Bottom - 5:F1}\" "))
                        .Append(Invariant($"text-anchor=\"{anchor}\">{HtmlPage.Escape(text)}</text>"));
                    break;
                }
            }
        }

        return svg.ToString();
    }

    private static bool Overlap(OxyRect a, OxyRect b) =>
        a.Left < b.Right && b.Left < a.Right && a.Top < b.Bottom && b.Top < a.Bottom;
}
