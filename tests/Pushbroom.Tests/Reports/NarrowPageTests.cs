using System.Text.Json;
using System.Text.Json.Nodes;
using Pushbroom.Tests.Batch;

namespace Pushbroom.Tests.Reports;

public sealed class NarrowPageTests
{
    [Fact]
    public async Task At_390_px_no_figure_is_out_of_sight_letters_are_legible_and_latency_comes_first()
    {
        using var lab = new Lab();
        lab.Capture("in/a_name_as_long_as_those_of_real_captures_2024-06-14T10-30-00Z.nc");
        lab.Capture("in/b.nc");
        lab.Process();
        JsonNode plan = CommandLine.Json(
            "plan", "low-latency", "--tle", ExamplePass.TlePath, "--near=2024-06-14T10:30:00Z", "--target=63.8,8.7",
            "-o", lab["plan"]);
        string[] pages = [lab["out/index.html"], lab["out/report/b.html"], lab["plan/index.html"]];

        // Chromium's window cannot be so narrow, but a frame can.
        string host = lab.Folder.Write("out/report/host.html", "<!DOCTYPE html><head></head><body></body>");
        JsonNode seen = await Browser.Evaluate(host, $$"""
            const seen = [];
            for (const srcdoc of {{JsonSerializer.Serialize(pages.Select(File.ReadAllText))}}) {
              const frame = Object.assign(document.createElement("iframe"), { width: 390, srcdoc });
              await new Promise(onload => document.body.append(Object.assign(frame, { onload })));
              const page = frame.contentDocument;
              const parts = [...page.querySelectorAll("td, dd, p, a, input, figure, .view")];
              const cut = parts.filter(part => !part.closest("svg") && part.getBoundingClientRect().right > 390);
              const [fact, card] = [".facts div", ".cards td:last-child"].map(selector => page.querySelector(selector));
              const lettersPx = [...page.querySelectorAll(".plots svg text:not(.credit)")]
                .map(text => [parseFloat(getComputedStyle(text).fontSize), text.getScreenCTM()])
                .map(([size, scaling]) => size * Math.hypot(scaling.a, scaling.b));
              seen.push({ lettersPx, cut: cut.length, fact: fact.textContent, heading: card?.dataset.heading });
            }
            return seen;
            """);
        Assert.All(seen.AsArray(), page => Assert.Equal(0, (int)page["cut"]));
        Assert.All(seen.AsArray().Skip(1), page => Assert.InRange(page["lettersPx"].AsArray().Min(px => (double)px), 10.5, 13));
        Assert.Equal("Spectral SNR", (string)seen[0]["heading"]);
        double latencyS = (double)plan["figures"]["labels_latency_s"];
        Assert.Equal(FormattableString.Invariant($"Latency from scan to labels{latencyS:F0} s"), (string)seen[2]["fact"]);
    }
}
