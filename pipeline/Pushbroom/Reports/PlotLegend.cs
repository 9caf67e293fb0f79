using System.Text;

namespace Pushbroom.Reports;

/// <summary>A chart's legend. It is HTML, not a part of the picture, so that it wraps and keeps its size on any screen.</summary>
internal sealed class PlotLegend
{
    private readonly StringBuilder entries = new();

    /// <summary>A null label adds nothing, and a null stroke stands for an area.</summary>
    public void Add(string? label, string hexColour, Stroke? stroke)
    {
        if (label is not null)
        {
            string kind = stroke switch
            {
                Stroke.Solid => "solid",
                Stroke.Dashed => "dashed",
                Stroke.Dots => "dots",
                _ => "area",
            };
            entries.Append(Invariant($"<li><i class=\"{kind}\" style=\"color:{hexColour}\"></i>{HtmlPage.Escape(label)}</li>"));
        }
    }

    public override string ToString() => $"<ul class=\"legend\">{entries}</ul>";
}
