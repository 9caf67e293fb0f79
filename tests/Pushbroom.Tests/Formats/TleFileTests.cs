using System.Text.RegularExpressions;
using Pushbroom.Formats;
using Pushbroom.Geometry;

namespace Pushbroom.Tests.Formats;

public sealed class TleFileTests : IDisposable
{
    private const string First = "1 99001U 24999A   24166.25000000  .00005000  00000+0  24000-3 0  9991";
    private const string Second = "2 99001  97.4300 233.5500 0008000  90.0000  80.5800 15.19000000 10007";

    private static readonly MeanElements Expected = new()
    {
        CatalogueNumber = 99001,
        Designator = "2024-999A",
        Epoch = Instant.Parse("2024-06-14T06:00:00Z"),
        MeanMotionRevPerDay = 15.19,
        Eccentricity = 0.0008,
        InclinationDeg = 97.43,
        AscendingNodeDeg = 233.55,
        ArgumentOfPerigeeDeg = 90,
        MeanAnomalyDeg = 80.58,
        DragPerEarthRadius = 0.00024,
    };

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("", "")]
    [InlineData("EXAMPLE-1      \r\n", "EXAMPLE-1")]
    [InlineData("0 EXAMPLE-1\n\n", "EXAMPLE-1")]
    [InlineData("# fetched today\n1 KUNS-PF\n", "1 KUNS-PF")]
    public void The_name_line_is_optional(string heading, string name) =>
        Assert.Equal(Expected with { Name = name }, Read($"{heading}{First}\n{Second}").Elements);

    [Theory]
    [InlineData(" +", " ")]
    [InlineData(" ", "\u00A0")]
    [InlineData(" +", "\t")]
    [InlineData("(?m)^", "    ")]
    [InlineData("-", "−")]
    public void Text_from_a_web_page_reads_the_same(string pattern, string replacement) =>
        Assert.Equal(Expected, Read(Regex.Replace($"{First}\n{Second}", pattern, replacement)).Elements);

    [Fact]
    public void Omm_json_gives_the_same_elements_with_or_without_quotes_and_brackets()
    {
        string omm = File.ReadAllText(Repository.TestData("planning/example-omm.json"));
        string quoted = Regex.Replace(omm, @": ([-0-9.e]+)", ": \"$1\"");
        foreach (string text in (string[])[omm, quoted, omm.Trim().Trim('[', ']'), $"```json\n{omm}```"])
        {
            Assert.Equal(Expected with { Name = "EXAMPLE-1" }, Read(text).Elements);
        }
    }

    [Theory]
    [InlineData("example 1", 99001)]
    [InlineData("99001", 99001)]
    [InlineData("EXAMPLE-10", 99010)]
    [InlineData("ISS", 109001)]
    [InlineData("A9001", 109001)]
    [InlineData("109001", 109001)]
    public void A_catalogue_is_searched_by_name_or_number(string satellite, int number) =>
        Assert.Equal(number, Read(Catalogue(), satellite).Elements.CatalogueNumber);

    [Theory]
    [InlineData("", "InputOptions.Satellite")]
    [InlineData("EXAMPLE", "EXAMPLE-1 (99001), EXAMPLE-10 (99010)")]
    [InlineData("EXAMPEL-1", "Did you mean 'EXAMPLE-1'")]
    [InlineData("DAMAGED", "checksum")]
    public void A_choice_that_is_unclear_or_damaged_is_refused(string satellite, string cause) =>
        Assert.Contains(
            cause, Assert.Throws<BadFileException>(() => Read(Catalogue(), satellite == "" ? null : satellite)).Message);

    [Fact]
    public void Of_a_history_the_set_nearest_in_time_is_taken_or_else_the_latest()
    {
        string path =
            folder.Write("history.tle", Changed("24166", "24180") + Changed("24166", "24150") + Changed("24166", "24166"));
        Assert.Equal(Expected.Epoch, TleFile.Read(path, near: ExamplePass.Near).Epoch);
        Assert.Equal(Expected.Epoch + 14 * 86400, TleFile.Read(path).Epoch);
    }

    [Fact]
    public void Negative_drag_and_the_last_century_are_read()
    {
        Assert.Equal(-0.000011606, Read(Changed(" 24000-3", "-11606-4")).Elements.DragPerEarthRadius);
        Assert.Equal(Instant.Parse("1998-01-07T06:00:00Z"), Read(Changed("24166", "98  7")).Epoch);
    }

    [Theory]
    [InlineData("97.43", "97.44", "line 2 has a wrong checksum")]
    [InlineData("2 99001", "2 99010", "catalogue number")]
    [InlineData(" 15.19000000 10007", "", "line 2 does not have the fields")]
    [InlineData(Second, "", "not followed by the second line")]
    public void Damage_is_named(string from, string to, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadFileException>(() => Read($"{First}\n{Second}".Replace(from, to))).Message);

    private static string Catalogue() => $"EXAMPLE-1\n{First}\n{Second}\nEXAMPLE-10\n{Changed("99001", "99010")}"
        + $"ISS (ZARYA)\n{Changed("99001", "A9001")}DAMAGED\n{$"{First}\n{Second}".Replace("99001", "99002")}";

    /// <summary>The set with something replaced, and its checksums made good.</summary>
    private static string Changed(string from, string to) => string.Concat(((string[])[First, Second])
        .Select(line => line.Replace(from, to)[..^1])
        .Select(
            line => $"{line}{(line.Where(char.IsDigit).Sum(digit => digit - '0') + line.Count(sign => sign == '-')) % 10}\n"));

    private Sgp4Orbit Read(string text, string satellite = null) => TleFile.Read(folder.Write("orbit.txt", text), satellite);
}
