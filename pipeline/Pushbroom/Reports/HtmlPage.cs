using System.Net;
using System.Text;

namespace Pushbroom.Reports;

/// <summary>A report page that works offline. Every method escapes its text, except <see cref="Markup"/>.</summary>
internal sealed class HtmlPage(string title, string? subtitle = null)
{
    private readonly StringBuilder body = new();
    private int charts;

    public static string Escape(string text) => WebUtility.HtmlEncode(text);

    /// <summary>A relative path, with forward slashes, as the value of an attribute.</summary>
    public static string Url(string relativePath) => string.Join('/', relativePath.Split('/').Select(Uri.EscapeDataString));

    /// <summary>A style sheet, script or table that is built into the library, by its file name.</summary>
    public static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    public HtmlPage Heading(string text) => Markup($"<h2>{Escape(text)}</h2>");

    public HtmlPage Paragraph(string text) => Markup($"<p>{Escape(text)}</p>");

    /// <summary>A badge, so that no page of made-up data is taken for a measurement.</summary>
    public HtmlPage MarkSimulated(bool isSimulated, string text = "The data is made up. Nothing here was measured in orbit.") =>
        isSimulated ? Markup($"<p class=\"simulated\"><b>Simulated</b> {Escape(text)}</p>") : this;

    /// <summary>Headline figures, as a row of cards.</summary>
    public HtmlPage Facts(params IEnumerable<(string Label, string Value)> facts)
    {
        IEnumerable<string> cards =
            facts.Select(fact => $"<div><dt>{Escape(fact.Label)}</dt><dd>{Escape(fact.Value)}</dd></div>");
        return Markup($"<dl class=\"facts\">{string.Concat(cards)}</dl>");
    }

    public HtmlPage Warnings(IEnumerable<string> warnings)
    {
        string items = string.Concat(warnings.Select(warning => $"<li>{Escape(warning)}</li>"));
        return items.Length == 0 ? this : Markup($"<ul class=\"warnings\">{items}</ul>");
    }

    public HtmlPage Table(IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows)
    {
        static string Row(string tag, IEnumerable<string> cells) =>
            $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{Escape(cell)}</{tag}>"))}</tr>\n";

        string content = $"<thead>{Row("th", header)}</thead><tbody>{string.Concat(rows.Select(row => Row("td", row)))}</tbody>";
        return Markup($"<div class=\"scroll\"><table>{content}</table></div>");
    }

    public HtmlPage Links(params IEnumerable<(string Text, string RelativePath)> links)
    {
        IEnumerable<string> anchors = links.Select(link => $"<a href=\"{Url(link.RelativePath)}\">{Escape(link.Text)}</a>");
        return Markup($"<p class=\"links\">{string.Join(" ", anchors)}</p>");
    }

    /// <summary>A picture, with an optional frame drawn over a part of it.</summary>
    public HtmlPage Image(string relativePath, string caption, ImageFrame? frame = null)
    {
        string url = Url(relativePath);
        string mark = frame is not (var left, var top, var width, var height) ? "" : "<span class=\"mark\" style=\""
            + Invariant($"left:{left:0.00%};top:{top:0.00%};width:{width:0.00%};height:{height:0.00%}\"></span>");
        string picture = $"<a class=\"picture\" href=\"{url}\"><img src=\"{url}\" alt=\"{Escape(caption)}\">{mark}</a>";
        return Markup($"<figure>{picture}<figcaption>{Escape(caption)}</figcaption></figure>");
    }

    /// <summary>A picture under a clear one of the same shape.</summary>
    public HtmlPage Overlaid(string relativePath, string overlayPath, string caption)
    {
        string images = $"<img src=\"{Url(relativePath)}\" alt=\"{Escape(caption)}\">"
            + $"<img class=\"over\" src=\"{Url(overlayPath)}\" alt=\"\">";
        return Markup($"<figure><span class=\"picture\">{images}</span><figcaption>{Escape(caption)}</figcaption></figure>");
    }

    /// <summary>Plots side by side, as many to a row as fit.</summary>
    public HtmlPage Plots(params IEnumerable<Plot> plots)
    {
        IEnumerable<string> figures =
            plots.Select(plot => $"<figure><figcaption>{Escape(plot.Title)}</figcaption>{Chart(plot)}</figure>");
        return Markup($"<div class=\"plots\">{string.Concat(figures)}</div>");
    }

    /// <summary>Markup as it is. Users' text must go through <see cref="Escape"/> first.</summary>
    public HtmlPage Markup(string html)
    {
        body.Append(html).Append('\n');
        return this;
    }

    public override string ToString() => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>{Escape(title)}</title>
        <style>{Resource("page.css")}</style>
        </head>
        <body>
        <h1>{Escape(title)}</h1>
        <p class="subtitle">{Escape(subtitle ?? "")}</p>
        {body}<footer>Pushbroom {ProductVersion.Text}</footer>
        <script type="module">{Resource("narrow.js")}</script>
        </body>
        </html>

        """;

    /// <summary>Every chart numbers its clip paths from 1, and a browser would clip them all as it does the first.</summary>
    private string Chart(Plot plot)
    {
        string prefix = Invariant($"chart{++charts}clip");
        return plot.ToHtml()
            .Replace("\"clipPath", $"\"{prefix}", StringComparison.Ordinal)
            .Replace("#clipPath", $"#{prefix}", StringComparison.Ordinal);
    }
}

/// <summary>A rectangle in a picture, in fractions of the picture's width and height from its top left.</summary>
internal sealed record ImageFrame(double Left, double Top, double Width, double Height);
