using System.Buffers.Binary;
using System.Text.Json.Nodes;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Planning;
using Pushbroom.Tests.Simulation;

namespace Pushbroom.Tests.Cli;

/// <summary>The everyday commands, on a small simulated capture of a coast.</summary>
public sealed class EndToEndTests(EndToEndTests.Coast coast) : IClassFixture<EndToEndTests.Coast>, IDisposable
{
    private const int Lines = 121;
    private const int Samples = 128;

    private readonly TemporaryFolder folder = new();

    [Fact]
    public void Info_gives_the_size_and_HYPSOs_wavelengths()
    {
        JsonNode info = CommandLine.Json("info", coast.Capture);
        Assert.Equal((Lines, Samples, 120), ((int)info["lines"], (int)info["samples"], (int)info["bands"]));
        Assert.Equal(387.85, (double)info["wavelengths_nm"][0], 0.01);
        Assert.Equal(802.52, (double)info["wavelengths_nm"][119], 0.01);
    }

    [Fact]
    public void Convert_keeps_every_count_through_ENVI_and_back()
    {
        CommandLine.Json("convert", coast.Capture, folder["copy.hdr"]);
        CommandLine.Json("convert", folder["copy.hdr"], folder["copy.nc"]);
        using Cube original = CubeFile.Open(coast.Capture);
        using Cube copy = CubeFile.Open(folder["copy.nc"]);
        Assert.Equal(Lines * Samples * 120 * sizeof(ushort), new FileInfo(folder["copy.img"]).Length);
        Assert.True(original.Values().SequenceEqual(copy.Values()));
    }

    [Fact]
    public void Snr_finds_open_water_and_the_noise_that_was_put_in()
    {
        JsonNode snr = CommandLine.Json("snr", coast.Capture);
        double[] ratios = [.. snr["mean"].AsArray().Zip(snr["noise"].AsArray(), (mean, noise) =>
            (double)noise / Math.Sqrt((double)mean / 3 + 36))];
        Assert.Equal(1, Statistics.Median(ratios), 0.02);
        Assert.True((double)snr["mean"][100] < (double)snr["mean"][30] / 3, "Water is dark in the near infrared.");
    }

    [Fact]
    public void Quicklook_has_the_proportions_of_the_ground()
    {
        CommandLine.Json("quicklook", coast.Capture, "-o", folder["rgb.png"], "--calibration", coast.Calibration);
        byte[] png = File.ReadAllBytes(folder["rgb.png"]);
        int[] sides = [BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(16)), BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(20))];
        ScanFigures planned = coast.Plan.ScanFigures[0];
        Assert.Equal(1, sides.Max() / (double)sides.Min() / (planned.LengthKm / planned.SwathKm), 0.03);
    }

    [Fact]
    public void Process_gives_radiance_centred_on_the_target_and_still_marked_as_simulated()
    {
        CommandLine.Json("process", coast.Capture, "-o", folder.Root, "--calibration", coast.Calibration);
        using Cube product = CubeFile.Open(Assert.Single(Directory.GetFiles(folder.Root, "*-l1c.nc")));
        GeodeticPoint centre = product.Info.Geolocation.PixelToGround((Lines - 1) / 2.0, (Samples - 1) / 2.0).Value;
        Assert.InRange(Wgs84.DistanceM(centre, ExamplePass.Target), 0, 15);
        Assert.Equal(Quantity.Radiance, product.Info.Quantity);
        Assert.Equal("true", product.Info.Metadata.Attributes["simulated"]);

        // Haze and clear water reflect 0.107 at 452 nm, of about 2060 W m⁻² µm⁻¹ from a Sun at 1.016 AU, 48.6° high.
        double waterRadiance = 0.107 * 2060 * Math.Cos(double.DegreesToRadians(41.4)) / (Math.PI * 1.016 * 1.016);
        JsonNode summary = JsonNode.Parse(File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Root, "*-summary.json"))));
        Assert.Equal(1, (double)summary["snr"]["mean"][18] / waterRadiance, 0.05);
        Assert.Single(Directory.GetFiles(folder.Root, "*-rgb.png"));
    }

    public void Dispose() => folder.Dispose();

    public sealed class Coast : IDisposable
    {
        private readonly TemporaryFolder folder = new();

        public Coast()
        {
            PlanFile.Write(Plan, folder["plan.json"]);
            CommandLine.Json("simulate", folder["plan.json"], "-o", folder.Root, "--seed=1", "--control-error=0");
        }

        public Plan Plan { get; } = Planner.Baseline(SmallFlight.Of(Lines, Samples), ExamplePass.Target);

        public string Capture => folder["baseline-l1a.nc"];

        public string Calibration => folder["calibration"];

        public void Dispose() => folder.Dispose();
    }
}
