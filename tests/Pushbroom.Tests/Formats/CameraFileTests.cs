using Pushbroom.Formats;
using Pushbroom.Geometry;

namespace Pushbroom.Tests.Formats;

public sealed class CameraFileTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Opens_format_version_1()
    {
        var file = CameraFile.Read(Repository.TestData("formats/v1/camera.toml"), 24);
        Assert.Equal(-Math.Tan(Math.PI / 180), file.Camera.TangentAt(0), 1e-12);
        Assert.Equal(Math.Tan(Math.PI / 180), file.Camera.TangentAt(23), 1e-12);
        Assert.Equal(1691488801, file.ClockFor(20).TimeAt(10).UnixSeconds);
    }

    [Fact]
    public void Describes_HYPSO_and_its_mirror_image()
    {
        const string Text = "field_of_view_deg = 8.135\nsensor_rows = 1216\nfirst_row = 266\n";
        Assert.Equal(Hypso.NominalCamera, Read(Text).Camera);
        Assert.Equal(-Hypso.NominalCamera.TangentAt(9), Read(Text + "mirrored = true").Camera.TangentAt(9), 1e-12);
        Assert.Null(Read(Text).ClockFor(3));
    }

    [Theory]
    [InlineData("start_time = 2023-08-08T10:00:00\nlines_per_second = 2")]
    [InlineData("start_time = 2023-08-08T12:00:00+02:00\nlines_per_second = 2")]
    [InlineData("start_time = '8 Aug 2023 10:00'\nlines_per_second = '2,0'")]
    [InlineData("start_time = 1691488800\nlines_per_second = 2")]
    [InlineData("line_times = 'bare.txt'")]
    [InlineData("line_times = 'table.csv'")]
    public void Line_times_come_from_a_rate_or_a_file(string keys)
    {
        folder.Write("bare.txt", "2023-08-08 10:00:00\n2023-08-08 10:00:00.5\n2023-08-08 10:00:01\n");
        folder.Write("table.csv", "time,line\n1691488800,0\n1691488800.5,1\n1691488801,2\n");
        Assert.Equal(
            [1691488800, 1691488800.5, 1691488801], Read("field_of_view_deg = 5\n" + keys).ClockFor(3).UnixSeconds.ToArray());
    }

    [Theory]
    [InlineData("feild_of_view_deg = 5", "Did you mean 'field_of_view_deg'?")]
    [InlineData("field_of_view_deg = 500", "from 1E-06 to 170")]
    [InlineData("\nfield_of_view_deg = 8,1", "line 2")]
    [InlineData("field_of_view_deg = 5\nsensor_rows = 100", "do not lie on a sensor")]
    [InlineData("field_of_view_deg = 5\nlines_per_second = 3", "'start_time' and 'lines_per_second'")]
    [InlineData("format_version = 2\nlens = 1", "Update Pushbroom")]
    public void Faults_are_named(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<BadFileException>(() => Read(text).ClockFor(3)).Message);

    private CameraFile Read(string text) => CameraFile.Read(folder.Write("camera.toml", text), 684);
}
