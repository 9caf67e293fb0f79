using Pushbroom.Analysis;
using Pushbroom.Batch;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Tests.Batch;

namespace Pushbroom.Tests.Cubes;

public sealed class GroundAreaTests : IDisposable
{
    private static readonly SensorModel Model = new TestPass().Model(24, 30);

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData(45, 10)]
    [InlineData(-17, 180)]
    [InlineData(89.9, 0)]
    public void A_diamond_holds_exactly_the_pixels_whose_centres_are_inside(double latitudeDeg, double longitudeDeg)
    {
        const int Side = 101, Middle = 50;
        GeodeticPoint Place(double line, double sample) => new(
            latitudeDeg + (line - Middle) / 1000, Math.IEEERemainder(longitudeDeg + (sample - Middle) / 1000, 360));
        GeodeticPoint[] places = [.. Enumerable.Range(0, Side * Side).Select(pixel => Place(pixel / Side, pixel % Side))];
        CubeInfo info = TestCubes.Info(Side, Side, 1) with
        {
            Geolocation = new GridGeolocation(
                Side, Side, [.. places.Select(place => place.LatitudeDeg)], [.. places.Select(place => place.LongitudeDeg)]),
        };
        var diamond = new GroundArea("diamond", [Place(9.5, 50), Place(50, 90.5), Place(90.5, 50), Place(50, 9.5)]);
        using Cube marked =
            TestCubes.From(info, (line, sample, _) => Math.Abs(line - Middle) + Math.Abs(sample - Middle) <= 40 ? 1 : 0);

        MeanSpectrum inside = GroundSpectra.Over(marked, diamond);

        Assert.Equal((2 * 40 * 41 + 1, 1.0), (inside.Pixels, inside.Mean[0]));
        Assert.Equal(new Region(10, 91, 10, 91), diamond.RegionAround(info));
        Assert.Equal(new Region(30, 71, 30, 71), diamond.RegionInside(info));
    }

    [Fact]
    public void A_batch_crops_to_an_area_and_starts_over_when_it_is_redrawn()
    {
        lab.Capture("in/a.nc");
        int Run(Region region)
        {
            string path = lab.Folder.Write("bay.geojson", GeoJsonText.Polygons(Model, "name", ("bay", region)));
            return lab.Process(new ProcessOptions { CropArea = AreaFile.Read(path) }).Count(CaptureStatus.Processed);
        }

        Assert.Equal(1, Run(new Region(3, 20, 5, 25)));
        Assert.Equal(35, Lab.FirstValue(lab["out/a-l1c.nc"]));
        Assert.Equal(1, Run(new Region(4, 20, 5, 25)));
        Assert.Equal(45, Lab.FirstValue(lab["out/a-l1c.nc"]));
    }

    [Fact]
    public void Flags_and_recipes_take_an_area_for_a_region()
    {
        string capture = lab.Capture("in/a.nc");
        string bay = lab.Folder.Write(
            "plans/bay.geojson", GeoJsonText.Polygons(Model, "name", ("bay", new Region(3, 20, 5, 25))));
        string recipe = lab.Folder.Write(
            "plans/r.toml", "region = 'bay.geojson'\n[[stages]]\nname = 'crop'\nregion = 'bay.geojson'");

        Assert.Equal("[3,20,5,25]", CommandLine.Json("snr", capture, "--region", bay)["region"].ToJsonString());
        CommandLine.Json("process", capture, "--recipe", recipe, "-o", lab.Output);
        Assert.Equal("[3,20,5,25]", lab.Summary("a")["snr"]["region"].ToJsonString());
        Assert.Equal(35, Lab.FirstValue(lab["out/a-l1c.nc"]));
    }

    [Fact]
    public void An_area_that_the_cube_does_not_show_is_refused()
    {
        var far = new GroundArea("far", [new GeodeticPoint(0, 0), new GeodeticPoint(0, 1), new GeodeticPoint(1, 1)]);
        CubeInfo info = TestCubes.Info(24, 30, 1);

        Assert.Contains("no places", Assert.Throws<BadFileException>(() => far.RegionAround(info)).Message);
        info = info with { Geolocation = Model };
        Assert.Contains("area far", Assert.Throws<BadFileException>(() => far.RegionAround(info)).Message);
    }

    [Theory]
    [InlineData("water", "forest", 1, 2)]
    [InlineData("7", "3", 7, 3)]
    public void Drawn_labels_fall_on_their_pixels_but_not_where_they_overlap(string first, string second, int one, int other)
    {
        string path = lab.Folder.Write(
            "labels.geojson", GeoJsonText.Polygons(Model, "Class", (first, new(0, 10, 0, 10)), (second, new(8, 20, 8, 30))));

        ClassMap labels = DrawnLabels.Read(path, TestCubes.Info(24, 30, 5) with { Geolocation = Model });

        Assert.Equal((one, 0, other, 0), (labels[0, 9], labels[9, 9], labels[19, 8], labels[20, 8]));
        Assert.Equal((100 - 4, 12 * 22 - 4), (labels.Count(one), labels.Count(other)));
        Assert.Contains(first, labels.Classes.Single(entry => entry.Number == one).Name);
        Assert.Equal("labels-overlap", labels.TypedWarnings.Single().Kind);
    }

    [Fact]
    public void A_label_image_on_a_map_gives_each_pixel_the_class_under_it()
    {
        // Two cells of one degree, which meet at a meridian through the capture.
        double middleDeg = Model.PixelToGround(12, 15.2).Value.LongitudeDeg;
        lab.Folder.Write("labels.img", [1, 2]);
        string header = lab.Folder.Write("labels.hdr", FormattableString.Invariant($$"""
            ENVI
            samples = 2
            lines = 1
            bands = 1
            data type = 1
            interleave = bsq
            map info = {Geographic Lat/Lon, 1, 1, {{middleDeg - 1}}, 45.2, 1, 1, WGS-84}
            """));

        ClassMap labels = DrawnLabels.Onto(ClassMapFile.Read(header), TestCubes.Info(24, 30, 5) with { Geolocation = Model });

        Assert.All(Enumerable.Range(0, 24 * 30), pixel => Assert.Equal(
            Model.PixelToGround(pixel / 30, pixel % 30).Value.LongitudeDeg < middleDeg ? 1 : 2, labels.Numbers[pixel]));
    }

    [Fact]
    public void Classify_train_learns_named_classes_from_polygons()
    {
        string labels = lab.Folder.Write(
            "labels.geojson", GeoJsonText.Polygons(Model, "kind", ("dark", new(0, 6, 0, 30)), ("bright", new(16, 24, 0, 30))));

        var result = CommandLine.Json("classify", "train", lab.Capture("in/a.nc"), "--labels", labels, "-o", lab["model.json"]);

        Assert.Equal(["dark", "bright"], result["classes"].AsArray().Select(entry => (string)entry["name"]));
        Assert.Equal((14 * 30, 1.0), ((int)result["pixels"], (double)result["held_out_accuracy"]));
    }
}
