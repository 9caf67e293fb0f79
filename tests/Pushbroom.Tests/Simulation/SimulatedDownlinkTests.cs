using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Simulation;
using Pushbroom.Tests.Formats.Ccsds123;

namespace Pushbroom.Tests.Simulation;

public sealed class SimulatedDownlinkTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    [Theory]
    [InlineData(0)]
    [InlineData(0.05)]
    public void The_stream_is_the_one_that_the_standard_gives(double extremes)
    {
        var settings = new Compression(Lines: 20, Samples: 24, Bands: 7);
        long[,,] counts = settings.Scene(new Random(3), extremes);
        using var stream = new MemoryStream();
        var compressor = new OnboardCompressor(new CubeShape(20, 24, 7), stream);
        foreach ((int Y, int X, int Z)[] line in settings.ByPixel().Chunk(24 * 7))
        {
            compressor.Add([.. line.Select(at => (float)counts[at.Y, at.X, 6 - at.Z])]);
        }

        compressor.Finish();
        Assert.Equal(new StandardEncoder(settings, counts).Stream(), stream.ToArray());
    }

    [Fact]
    public void A_raw_folder_reads_as_the_L1A_file_of_the_same_flight()
    {
        Plan();
        CommandLine.Json("simulate", folder["plan"], "-o", folder.Root);
        CommandLine.Json("simulate", folder["plan"], "-o", folder.Root, "--downlink");
        using Cube file = CubeFile.Open(folder["baseline-l1a.nc"]), raw = CubeFile.Open(folder["baseline"]);
        static GeodeticPoint Corner(Cube cube) => cube.Info.Geolocation.PixelToGround(5, 0).Value;

        Assert.Equal(file.Values(), raw.Values());
        Assert.InRange(Wgs84.DistanceM(Corner(file), Corner(raw)), 0, 0.1);
        Assert.True(raw.Info.IsSimulated);
        Assert.Empty(raw.Info.Warnings);
    }

    [Fact]
    public void Only_a_simulated_capture_is_replaced()
    {
        Plan();
        int Simulate() => CommandLine.Run("simulate", folder["plan"], "-o", folder.Root, "--downlink").ExitCode;
        Assert.Equal((0, 0), (Simulate(), Simulate()));

        string config = folder.Write("baseline/hsi0/capture_config.ini", "frame_count = 956\n");
        Assert.Equal(1, Simulate());
        Assert.Equal("frame_count = 956\n", File.ReadAllText(config));
    }

    public void Dispose() => folder.Dispose();

    private void Plan() => CommandLine.Json(
        "plan", "baseline", "--tle", ExamplePass.TlePath, "--near", "2024-06-14T10:30:00Z", "--target=63.8,8.7", "--lines=6",
        "-o", folder["plan"]);
}
