using System.Globalization;
using System.Text.Json.Nodes;
using Pushbroom.Batch;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Reports;
using Pushbroom.Tests.Batch;

namespace Pushbroom.Tests.Reports;

public sealed class ExplorerTests : IDisposable
{
    /// <summary>A user's hands. A point is in fractions of the picture, wherever that now lies on the screen.</summary>
    private const string Hands = """
        const part = selector => document.querySelector(`.explorer ${selector}`);
        const shown = (selector = ".picture") => part(selector).getBoundingClientRect();
        const at = (x, y) => ({ clientX: shown().left + x * shown().width, clientY: shown().top + y * shown().height });
        const send = (type, where, more) =>
          part(".view").dispatchEvent(new PointerEvent(`pointer${type}`, { bubbles: true, ...where, ...more }));
        const drag = (from, to, more) => [send("down", from, more), send("move", to, more), send("up", to, more)];
        const hover = (x, y) => send("move", at(x, y)) && part(".position").textContent;
        const press = action => part(`[data-do=${action}]`).click();
        """;

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public async Task A_cropped_and_binned_product_answers_in_the_inputs_pixels()
    {
        // Lines run down and samples to the right. The product has 8 x 10 pixels, of 2 x 2 each.
        CommandLine.Json(
            "process", lab.Capture("a.nc", isLocated: false), "--crop=4:20,6:26", "--bin-lines=2", "--bin-samples=2",
            "-o", lab.Output);
        JsonNode seen = await Explore("out/report/a.html", """
            drag(at(0.26, 0.51), at(0.26, 0.51));
            const [position, spectrum] = [".position", ".spectrum b"].map(selector => part(selector).textContent);
            const ticks = [...document.querySelectorAll(".spectrum text.end")]
              .map(tick => [+tick.textContent, +tick.getAttribute("y")]);
            const valueAt = y => ticks[1][0] * (y - ticks[0][1]) / (ticks[1][1] - ticks[0][1]);
            const curve = part(".curve path").getAttribute("d").split("L")
              .map(point => valueAt(parseFloat(point.split(" ")[1])));
            drag(at(0.74, 0.26), at(0.11, 0.49), { shiftKey: true });
            const region = part("input").value;
            press("box");
            drag(at(0.51, 0.51), at(1.3, 1.3), { pointerType: "touch" });
            return { position, spectrum, curve, region, cut: part("input").value, northWidth: shown(".north").width };
            """);
        Assert.Equal("line 12, sample 11", (string)seen["position"]);
        Assert.Matches("^At line 1[23], sample 1[01]$", (string)seen["spectrum"]);
        Assert.Equal(28, seen["curve"].AsArray().Count);
        Assert.All(seen["curve"].AsArray(), (value, band) => Assert.Equal(10 * 12.5 + 10.5 + band, (double)value, 0.5));
        Assert.Equal("--region 8:12,8:21", (string)seen["region"]);
        Assert.Equal("--region 12:20,16:26", (string)seen["cut"]);
        Assert.Equal(0, (double)seen["northWidth"]);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(180)]
    public async Task Places_north_and_scale_are_those_of_the_ground(double yawDeg)
    {
        var pass = new TestPass { BodyToLvlh = _ => Rotation.AboutZ(double.DegreesToRadians(yawDeg)) };
        SensorModel model = pass.Model(200, 100);
        CubeInfo info = TestCubes.Info(200, 100, 4) with { Geolocation = model };
        CubeFile.Write(TestCubes.From(info, (line, sample, band) => line + sample + band), lab["in/a.nc"]);
        lab.Process();
        JsonNode seen = await Explore("out/index.html", """
            const bearing = () => parseFloat(part(".north").style.rotate);
            const widthKm = () => parseFloat(part(".scale").textContent) * shown().width / shown(".scale").width;
            const positions = [hover(0.2525, 0.505), hover(0.7525, 0.505), hover(0.1025, 0.205)];
            const fitted = widthKm();
            for (const display of ["none", ""]) {
              part(".view").style.display = display;
              press("in");
            }
            return { positions, bearing: bearing(), widthsKm: [fitted, widthKm()] };
            """);
        foreach (string position in seen["positions"].AsArray().Select(text => (string)text))
        {
            IEnumerable<string> words = position.Split(' ', ',', '°').Where(word => word is [>= '0' and <= '9', ..]);
            double[] numbers = [.. words.Select(word => double.Parse(word, CultureInfo.InvariantCulture))];
            GeodeticPoint truth = model.PixelToGround(numbers[0], numbers[1]).Value;
            Assert.Equal(truth.LatitudeDeg, numbers[2], 2e-4);
            Assert.Equal(Math.Abs(truth.LongitudeDeg), numbers[3], 2e-4);
        }

        // The track runs to the right whichever way the camera faces, so north lies its heading short of that.
        (GeodeticPoint west, GeodeticPoint east) = (model.PixelToGround(90, 49.5).Value, model.PixelToGround(110, 49.5).Value);
        double eastDeg = (east.LongitudeDeg - west.LongitudeDeg) * double.Cos(double.DegreesToRadians(west.LatitudeDeg));
        double headingDeg = double.RadiansToDegrees(Math.Atan2(eastDeg, east.LatitudeDeg - west.LatitudeDeg));
        Assert.Equal(0, Math.IEEERemainder(90 - headingDeg - (double)seen["bearing"], 360), 3.0);
        double lengthKm = (Wgs84.ToEarth(east) - Wgs84.ToEarth(west)).Length * 10 / 1000;
        Assert.All(seen["widthsKm"].AsArray(), widthKm => Assert.Equal(lengthKm, (double)widthKm, 0.3));
    }

    [Fact]
    public async Task The_wheel_a_drag_and_two_fingers_move_the_picture()
    {
        lab.Capture("in/a.nc", isLocated: false);
        lab.Process();
        JsonNode seen = await Explore("out/report/a.html", """
            const fitted = shown().width;
            const zoom = () => +(shown().width / fitted).toFixed(2);
            const anchor = { clientX: Math.round(at(0.45, 0.4).clientX), clientY: Math.round(at(0.45, 0.4).clientY) };
            part(".view").dispatchEvent(new WheelEvent("wheel", { deltaY: -400, ...anchor }));
            const seen = [zoom(), Math.abs(at(0.45, 0.4).clientX - anchor.clientX) < 3];
            const before = shown();
            drag(anchor, { clientX: anchor.clientX - 40, clientY: anchor.clientY + 30 });
            seen.push(Math.round(shown().left - before.left), Math.round(shown().top - before.top));
            const finger = (type, pointerId, right) =>
              send(type, { ...anchor, clientX: anchor.clientX + right }, { pointerId, pointerType: "touch" });
            [["down", 1, 0], ["down", 2, 50], ["move", 2, 100], ["up", 2, 100], ["up", 1, 0]].forEach(step => finger(...step));
            seen.push(zoom(), part(".spectrum").childElementCount);
            press("fit");
            return { moves: [...seen, zoom()] };
            """);
        Assert.Equal("[4,true,-40,30,8,0,1]", seen["moves"].ToJsonString());
    }

    [Theory]
    [InlineData(956, 684, 120)]
    [InlineData(200_000, 3, 2000)]
    [InlineData(2, 50_000, 400)]
    [InlineData(5000, 5000, 1)]
    public void The_reduced_cube_fills_its_budget_and_no_more(int lines, int samples, int bands)
    {
        var info = new CubeInfo("a", new CubeShape(lines, samples, bands));
        var reduced = new ReducedCube(info, QuicklookLayout.Of(info, []));
        Assert.InRange(reduced.Records.Count, 0.9 * ReducedCube.MostBytes, ReducedCube.MostBytes);
    }

    [Fact]
    public void The_report_keeps_the_explorer_and_another_file_of_its_name_is_left_alone()
    {
        lab.Capture("in/a.nc");
        lab.Capture("in/b.nc");
        lab.Folder.Write("out/report/b-explorer.js", "// mine");
        lab.Process();
        BatchProcessor.WriteReport(lab.Output);
        Assert.Contains("a-explorer.js", File.ReadAllText(lab["out/report/a.html"]));
        Assert.Contains("b-explorer-2.js", File.ReadAllText(lab["out/report/b.html"]));
        Assert.Equal("// mine", File.ReadAllText(lab["out/report/b-explorer.js"]));
    }

    private async Task<JsonNode> Explore(string page, string steps)
    {
        JsonNode seen = await Browser.Evaluate(lab[page], $"{Hands} return {{ ...(() => {{ {steps} }})(), errors }};");
        Assert.True(seen is JsonObject, seen.ToString());
        Assert.Equal("[]", seen["errors"].ToJsonString());
        return seen;
    }
}
