using static Pushbroom.Reports.HtmlPage;

namespace Pushbroom.Reports;

/// <summary>The controls around a capture's quicklook. Without scripts or their data, it stays a plain picture.</summary>
internal static class ExplorerSection
{
    private const string Controls = """
        <template id="explorer-controls">
        <p class="tools"><button data-do="in" aria-label="Zoom in">+</button>
        <button data-do="out" aria-label="Zoom out">−</button><button data-do="fit">Fit</button>
        <button data-do="box" aria-pressed="false">Draw a region</button>
        <small>Drag to move, and scroll or pinch to zoom. Click for a spectrum; Shift-drag for a region.</small></p>
        <div class="view" tabindex="0" role="application" aria-label="The capture. Arrow keys move it; plus and minus zoom.">
        <svg class="north" viewBox="-20 -20 40 40" role="img" aria-label="North">
        <path d="M0-5 6 15 0 10-6 15Z"/><text y="-7">N</text></svg>
        <span class="scale"></span></div>
        <p class="position">Point at the picture for a position.</p>
        <p class="tools region" hidden><input readonly aria-label="The region, in the input's pixels">
        <button data-do="copy">Copy</button><span></span></p>
        <div class="spectrum" aria-live="polite"></div>
        </template>
        """;

    private static readonly string[] Scripts = ["explorer-capture.js", "explorer-view.js", "explorer-chart.js", "explorer.js"];

    /// <summary>Makes the picture that was last added to the page explorable.</summary>
    public static void Add(HtmlPage page, string dataPath) => page
        .Markup(Controls)
        .Markup($"<style>{Resource("explorer.css")}</style>")
        .Markup($"<script src=\"{Url(dataPath)}\" charset=\"utf-8\"></script>")
        .Markup($"<script type=\"module\">\n{string.Concat(Array.ConvertAll(Scripts, Resource))}</script>");
}
