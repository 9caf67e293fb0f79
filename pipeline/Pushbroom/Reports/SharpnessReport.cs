using System.Text.Json.Nodes;
using Pushbroom.Analysis;
using Pushbroom.Formats;

namespace Pushbroom.Reports;

/// <summary>A sharpness measurement as JSON, as a table and as a page with its curves.</summary>
internal static class SharpnessReport
{
    private const int MostDots = 600;

    public static JsonObject ToJson(SharpnessResult result) => new JsonObject
    {
        ["format_version"] = 1,
        ["along"] = ToJson(result.Along),
        ["across"] = ToJson(result.Across),
    }.WithWarnings(result.TypedWarnings);

    /// <summary>A heading row, then a row for each figure.</summary>
    public static string[][] Table(SharpnessResult result)
    {
        string[] Row(string name, Func<EdgeSharpness, string> cell) =>
            [name, .. new[] { result.Along, result.Across }.Select(edge => edge is null ? "-" : cell(edge))];
        static string Also(double? value, string unit) => value is null ? "" : Invariant($" = {value:G4} {unit}");

        return
        [
            ["", "along track", "across track"],
            Row("line-spread width (FWHM)", edge => Invariant($"{edge.WidthPixels:F2} px{Also(edge.WidthM, "m")}")),
            Row("its standard error", edge => Invariant($"{100 * edge.Uncertainty:F1}%")),
            Row("edge rise, 10% to 90%", edge => Invariant($"{edge.RisePixels:F2} px{Also(edge.RiseM, "m")}")),
            Row("relative edge response", edge => Invariant($"{edge.RelativeEdgeResponse:F3}")),
            Row("MTF50", edge => Invariant($"{edge.Mtf50CyclesPerPixel:F3} cycles/px{Also(edge.Mtf50CyclesPerKm, "cycles/km")}")),
            Row("MTF at Nyquist", edge => Invariant($"{edge.MtfAtNyquist:F3}")),
            Row("pixel", edge => edge.PixelM is { } sizeM ? Invariant($"{sizeM:G4} m") : "unknown"),
            Row("edge", edge => Invariant($"{edge.Region}, slanted {Math.Abs(edge.SlantDeg):F1}°")),
        ];
    }

    /// <summary>Writes <c>sharpness.json</c>, and <c>sharpness.html</c> with a picture of each edge.</summary>
    public static void Write(SharpnessResult result, Cubes.CubeInfo info, string folder)
    {
        OwnFile.ThrowIfAnyTaken(folder, "sharpness.json", "sharpness.html");
        string[][] table = Table(result);
        HtmlPage page = new HtmlPage("Sharpness", info.Name)
            .MarkSimulated(info.IsSimulated)
            .Warnings(result.Warnings)
            .Table(table[0], table.Skip(1))
            .Paragraph(
                "The line spread is the blur of a thin line, and FWHM its full width at half maximum. The modulation transfer "
                + "function (MTF) is the contrast that is left of ever finer stripes. It is a half at MTF50; Nyquist is the "
                + "finest pattern that pixels can hold. The relative edge response is the edge's rise over one pixel.")
            .Plots(Plots(result))
            .Heading("The edges")
            .Paragraph(
                "The pixels that were fitted are tinted blue. Lines run down and samples across, with pixels drawn square.");
        foreach (FoundEdge edge in new[] { result.Along?.Edge, result.Across?.Edge }.OfType<FoundEdge>())
        {
            string name = edge.IsAlong ? "sharpness-along.png" : "sharpness-across.png";
            OutputFile.WriteBytes(Path.Combine(folder, name), EdgePicture.ToPng(edge), info.InputFiles);
            page.Image(name, $"Measured {edge.Direction}, in region {edge.Region}.");
        }

        OutputFile.WriteText(Path.Combine(folder, "sharpness.json"), Json.Format(ToJson(result)), info.InputFiles);
        OutputFile.WriteText(Path.Combine(folder, "sharpness.html"), page.ToString(), info.InputFiles);
    }

    private static List<Plot> Plots(SharpnessResult result)
    {
        var plots = new List<Plot>();
        var spread = new Plot("Line spread", "pixels from the edge", "per pixel");
        var mtf = new Plot("Modulation transfer function", "cycles per pixel", "MTF") { StartsAtZero = true };
        foreach ((int colour, EdgeSharpness? edge) in new[] { result.Along, result.Across }.Index())
        {
            if (edge is not null)
            {
                string name = edge.Edge.Direction;
                double[] places = Places(edge), frequencies = Frequencies();
                (double Pixels, double Response)[] dots =
                    [.. edge.Points.Where((_, i) => i % (edge.Points.Count / MostDots + 1) == 0)];
                plots.Add(new Plot($"Edge response {name}", "pixels from the edge", "share of the step")
                    .Curve(
                        "pixels",
                        [.. dots.Select(dot => dot.Pixels)],
                        [.. dots.Select(dot => dot.Response)],
                        Stroke.Dots,
                        colour: 5 - colour)
                    .Curve("fit", places, Array.ConvertAll(places, edge.EdgeResponse), colour: colour));
                spread.Curve(name, places, Array.ConvertAll(places, edge.LineSpread), colour: colour);
                mtf.Curve(name, frequencies, Array.ConvertAll(frequencies, edge.Mtf), colour: colour);
            }
        }

        return [.. plots, spread, mtf];
    }

    private static JsonObject? ToJson(EdgeSharpness? edge) => edge is null ? null : new()
    {
        ["fwhm_px"] = Json.Number(edge.WidthPixels),
        ["fwhm_m"] = Json.Number(edge.WidthM),
        ["fwhm_relative_error"] = Json.Number(edge.Uncertainty),
        ["rise_10_90_px"] = Json.Number(edge.RisePixels),
        ["rise_10_90_m"] = Json.Number(edge.RiseM),
        ["relative_edge_response"] = Json.Number(edge.RelativeEdgeResponse),
        ["mtf50_cycles_per_px"] = Json.Number(edge.Mtf50CyclesPerPixel),
        ["mtf50_cycles_per_km"] = Json.Number(edge.Mtf50CyclesPerKm),
        ["mtf_at_nyquist"] = Json.Number(edge.MtfAtNyquist),
        ["pixel_m"] = Json.Number(edge.PixelM),
        ["slant_deg"] = Json.Number(edge.SlantDeg),
        ["contrast_to_noise"] = Json.Number(edge.ContrastToNoise),
        ["region"] = Json.Numbers(edge.Region.FirstLine, edge.Region.EndLine, edge.Region.FirstSample, edge.Region.EndSample),
        ["distance_px"] = Json.Numbers(Places(edge)),
        ["edge_response"] = Json.Numbers(Places(edge).Select(edge.EdgeResponse)),
        ["line_spread"] = Json.Numbers(Places(edge).Select(edge.LineSpread)),
        ["frequency_cycles_per_px"] = Json.Numbers(Frequencies()),
        ["mtf"] = Json.Numbers(Frequencies().Select(edge.Mtf)),
    };

    private static double[] Places(EdgeSharpness edge)
    {
        double step = edge.WidthPixels / 20;
        return [.. Enumerable.Range(-50, 101).Select(index => index * step)];
    }

    private static double[] Frequencies() => [.. Enumerable.Range(0, 101).Select(index => index / 100.0)];
}
