using Pushbroom.Batch;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;

namespace Pushbroom.Tests.Formats;

public sealed class OwnTelemetryTests : IDisposable
{
    private const double StartS = 1.7e9, LaterS = StartS + 86400;

    private readonly TemporaryFolder folder = new();

    public OwnTelemetryTests()
    {
        byte[] stream = new Downlink().Encoder.Stream();
        Downlink.Write(folder, "in/own", stream, startUnixS: StartS);
        Downlink.Write(folder, "in/none", stream, startUnixS: LaterS);
        folder.Write("in/own/x-adcs/a.csv", Positions(10, StartS));
        folder.Write("in/own/b.csv", Attitudes(StartS));
        folder.Write("in/own/hsi0/temperatures.csv", "time,x\n1700000000,21.5\n");
        folder.Write("day-positions.csv", Positions(-20, StartS, LaterS));
        folder.Write("day-attitudes.csv", Attitudes(StartS, LaterS));
    }

    private InputOptions Given => new() { TelemetryFiles = [folder["day-positions.csv"], folder["day-attitudes.csv"]] };

    public void Dispose() => folder.Dispose();

    [Fact]
    public void In_a_batch_a_captures_own_files_come_first_and_the_others_take_their_span()
    {
        BatchProcessor.Process([folder["in"]], folder["out"], new ProcessOptions { Input = Given });
        using Cube own = CubeFile.Open(folder["out/own-l1a.nc"]), none = CubeFile.Open(folder["out/none-l1a.nc"]);
        Assert.Equal(10, GeocentricLatitudeDeg(own), 0.01);
        Assert.Equal(-20, GeocentricLatitudeDeg(none), 0.01);
        Assert.Equal(11, ((SensorModel)none.Info.Geolocation).Telemetry.Positions.Count);
    }

    [Theory]
    [InlineData("in", 10)]
    [InlineData("in/own", -20)]
    public void A_folder_with_one_capture_in_it_is_still_a_batch(string input, double latitudeDeg)
    {
        Directory.Delete(folder["in/none"], recursive: true);
        BatchProcessor.Process([folder[input]], folder["out"], new ProcessOptions { Input = Given });
        using Cube product = CubeFile.Open(folder["out/own-l1a.nc"]);
        Assert.Equal(latitudeDeg, GeocentricLatitudeDeg(product), 0.01);
    }

    [Fact]
    public void Alone_it_uses_its_own_files_unless_others_are_given()
    {
        using Cube own = CubeFile.Open(folder["in/own"]), replaced = CubeFile.Open(folder["in/own"], Given);
        Assert.Equal(10, GeocentricLatitudeDeg(own), 0.01);
        Assert.Equal(-20, GeocentricLatitudeDeg(replaced), 0.01);
        Assert.Contains(folder["in/own/b.csv"], own.Info.InputFiles);
        Assert.DoesNotContain("temperatures", string.Concat(own.Info.Warnings.Concat(own.Info.InputFiles)));
    }

    [Fact]
    public void A_file_of_its_own_that_cannot_be_read_is_named()
    {
        folder.Write("in/own/b.csv", Attitudes(StartS).Replace("\n1700000001,", "\n1700000001,one"));
        using Cube cube = CubeFile.Open(folder["in/own"]);
        Assert.Contains("b.csv", Assert.Single(cube.Info.TypedWarnings, warning => warning.Kind == "own-telemetry-unused").Text);
    }

    private static double GeocentricLatitudeDeg(Cube cube)
    {
        Vector3D positionM = ((SensorModel)cube.Info.Geolocation).Telemetry.Positions[0].PositionTemeM;
        return double.RadiansToDegrees(Math.Asin(positionM.Z / positionM.Length));
    }

    private static string Positions(double latitudeDeg, params double[] startsS)
    {
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(latitudeDeg));
        return Rows("eci x [m],eci y [m],eci z [m]", startsS, s => $"{6.9e6 * cos},{7600 * s},{6.9e6 * sin}");
    }

    /// <summary>The boresight points along -x.</summary>
    private static string Attitudes(params double[] startsS) =>
        Rows("quat_0,quat_1,quat_2,quat_3", startsS, _ => $"0.70710678,0,-0.70710678,0");

    private static string Rows(string columns, double[] startsS, Func<int, FormattableString> cells) =>
        $"timestamp,{columns}\n" + string.Concat(
            from startS in startsS
            from s in Enumerable.Range(-5, 11)
            select $"{(long)startS + s},{FormattableString.Invariant(cells(s))}\n");
}
