using Pushbroom.Formats;

namespace Pushbroom.Tests.Formats;

public sealed class CommentLikeRowTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("name,lat,lon\nA,1,2\n#1 Oslo,59.9,10.7\n", "line 3 looks")]
    [InlineData("name;lat;lon;weight\r\n#1;59,9;10,7\r\nA;1;2;3\r\n%2;60;5;1\r\n", "lines 2, 4 look")]
    [InlineData("name lat lon\n#1 59.9 10.7\nA 1 2\n", "line 2 looks")]
    public void A_comment_that_is_also_a_whole_row_is_named(string text, string lines)
    {
        string path = folder.Write("targets.csv", text);
        var warnings = new List<Warning>();
        Assert.Equal("A", Assert.Single(PlaceFile.ReadTargets(path, warnings)).Name);
        Assert.Contains(lines, Assert.Single(warnings).Text);
        Assert.Contains(lines, Assert.Throws<BadFileException>(() => PlaceFile.ReadTargets(path)).Message);
    }

    [Theory]
    [InlineData("name,lat,lon\n# north, then south, then west\nA,1,2\n")]
    [InlineData("name,lat,lon\n\"# checked 3, 4, 5\",,\nA,1,2\n")]
    [InlineData("name,lat,lon\n#name,lat,lon\nA,1,2\n")]
    [InlineData("lat,lon,weight\n#59.9,10.7,1\n1,2,1\n")]
    public void Other_comments_pass_in_silence(string text) => Assert.Single(PlaceFile.ReadTargets(folder.Write("a.csv", text)));

    [Fact]
    public void Quoting_the_name_makes_it_a_row() => Assert.Equal(
        "#1 Oslo", Assert.Single(PlaceFile.ReadTargets(folder.Write("a.csv", "name,lat,lon\n\"#1 Oslo\",59.9,10.7\n"))).Name);

    [Fact]
    public void A_table_of_only_such_rows_is_refused_for_that()
    {
        string path = folder.Write("a.csv", "name,lat,lon\n#1,59.9,10.7\n#2,60,5\n");
        Assert.Contains("lines 2, 3 look", Assert.Throws<BadFileException>(() => PlaceFile.ReadPath(path, [])).Message);
    }

    [Theory]
    [InlineData("nm,irradiance\nabout 350,935.4\n", "on line 2")]
    [InlineData("nm,irradiance\n,935.4\n", "on line 2")]
    [InlineData("350,n/a\n", "on line 1")]
    public void A_damaged_first_row_is_not_lost_as_a_title(string start, string line)
    {
        string path = folder.Write("sun.csv", start + "400,1409.7\n500,1930.7\n600,1760.6\n");
        Assert.Contains(line, Assert.Throws<BadFileException>(() => SolarSpectrumFile.Read(path)).Message);
    }

    [Fact]
    public void Control_points_are_warned_of_too()
    {
        string[] lines = File.ReadAllLines(Repository.TestData("maps/shore.points"))[1..];
        IEnumerable<string> named = lines.Select((line, index) => (index == 3 ? "#3," : "id,") + line);
        string path = folder.Write("a.points", string.Join('\n', named));
        CommandLine run = CommandLine.Run(
            "info", Repository.TestData("analysis/shore.hdr"), "--gcps", path, "--gcps-direction", "forward");
        Assert.Equal(0, run.ExitCode);
        Assert.Contains("a.points, line 4 looks like a row", run.Error);
    }
}
