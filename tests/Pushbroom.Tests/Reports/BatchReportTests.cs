using System.Text.Json.Nodes;
using Pushbroom.Batch;
using Pushbroom.Tests.Batch;

namespace Pushbroom.Tests.Reports;

public sealed class BatchReportTests : IDisposable
{
    private const string OddName = "=1+1 <img src=x onerror=errors.push(1)> \"Frøya\" & #50%";

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public void The_first_format_of_summaries_and_failures_is_read()
    {
        lab.Folder.Write("out/cube-summary.json", File.ReadAllBytes(Repository.TestData("formats/v1/cube-summary.json")));
        lab.Folder.Write("out/report/cut-failure.json", File.ReadAllBytes(Repository.TestData("formats/v1/cut-failure.json")));
        lab.Folder.Write("out/torn-summary.json", "{");
        BatchProcessor.WriteReport(lab.Output);
        string[] rows = File.ReadAllLines(lab["out/captures.csv"]);
        Assert.StartsWith("cube,warning,/data/cube.hdr,cube-l1", rows[1]);
        Assert.StartsWith("cut,failed,/data/cut.nc,", rows[2]);
        Assert.Contains("is not valid JSON", rows[3]);
        Assert.Contains("Signal-to-noise ratio", File.ReadAllText(lab["out/report/cube.html"]));
    }

    [Fact]
    public async Task A_thousand_captures_sort_filter_and_map_in_a_browser()
    {
        lab.Capture($"in/{OddName}.nc");
        lab.Folder.Write("in/broken<b>.nc", "");
        lab.Process();
        AddCopies(998);
        BatchProcessor.WriteReport(lab.Output);
        Assert.StartsWith("\"'=1+1 <img", File.ReadAllLines(lab["out/captures.csv"])[1]);

        JsonNode seen = await Browser.Evaluate(lab["out/index.html"], """
            const rows = () => [...document.querySelectorAll("#captures tbody tr")].filter(row => row.offsetHeight > 0);
            const names = () => rows().map(row => row.querySelector("b").textContent);
            const mapped = () => [...document.querySelectorAll(".footprint")].filter(a => a.getBoundingClientRect().width > 0);
            const click = title => [...document.querySelectorAll("th button")].find(b => b.textContent === title).click();
            const picture = new Image();
            const src = rows()[0].querySelector("img").src;
            await new Promise(done => Object.assign(picture, { onload: done, onerror: done, src }));
            const seen = { first: names()[0], rows: rows().length, mapped: mapped().length, thumbnail: picture.naturalWidth > 0 };
            click("GSD (m)");
            seen.rising = [...names().slice(0, 2), names().at(-1)];
            click("GSD (m)");
            seen.falling = [names()[0], names().at(-1)];
            const filter = Object.assign(document.getElementById("filter"), { value: "COPY99" });
            filter.dispatchEvent(new Event("input"));
            seen.filtered = [rows().length, mapped().length];
            seen.remote = document.querySelectorAll("[src^=http], [href^=http], link").length;
            return { ...seen, errors: errors.filter(error => !error.includes("/copy")) };
            """);
        var expected = new JsonObject
        {
            ["first"] = OddName,
            ["rows"] = 1000,
            ["mapped"] = 999,
            ["thumbnail"] = true,
            ["rising"] = new JsonArray("copy997", "copy996", "broken<b>"),
            ["falling"] = new JsonArray("copy0", "broken<b>"),
            ["filtered"] = new JsonArray(9, 9),
            ["remote"] = 0,
            ["errors"] = new JsonArray(),
        };
        Assert.Equal(expected.ToJsonString(), seen.ToJsonString());
    }

    [Fact]
    public async Task A_captures_page_shows_its_quicklook_region_and_curves_in_a_browser()
    {
        lab.Capture($"in/{OddName}.nc", isLocated: false);
        lab.Process(new ProcessOptions { SnrRegion = new(6, 18, 0, 15) });
        JsonNode seen = await Browser.Evaluate(lab[$"out/report/{OddName}.html"], """
            const [picture, mark] = [".picture img", ".mark"].map(part => document.querySelector(part).getBoundingClientRect());
            const frame = [(mark.top - picture.top) / picture.height, mark.height / picture.height, mark.width / picture.width];
            const signal = document.querySelectorAll(".chart")[1].querySelector(".curve path").getAttribute("d");
            const title = document.querySelector("h1").textContent;
            return [title, frame.map(part => part.toFixed(2)), signal.split("L").length, errors];
            """);
        var expected = new JsonArray(OddName, new JsonArray("0.25", "0.50", "0.50"), 28, new JsonArray());
        Assert.Equal(expected.ToJsonString(), seen.ToJsonString());
    }

    /// <summary>Summaries whose GSD falls from 998 m to 1 m, so that sorting them as text would go wrong.</summary>
    private void AddCopies(int count)
    {
        JsonNode summary = lab.Summary(OddName);
        for (int copy = 0; copy < count; copy++)
        {
            summary["mean_gsd_m"] = count - copy;
            summary["outputs"][0]["file"] = $"copy{copy}-l1c.nc";
            File.WriteAllText(lab[$"out/copy{copy}-summary.json"], summary.ToJsonString());
        }
    }
}
