using System.Text;
using Pushbroom.Formats;
using Pushbroom.Planning;

namespace Pushbroom.Tests.Formats;

/// <summary>Whatever is done to the planner's input files, they are either used or refused in one line.</summary>
public class PlanningMutationTests
{
    private static readonly string[] Splices =
    [
        "", " ", "\n", "0", "9", "-", ".", ",", "\"", "1e308", "99999999999", "NaN", "null", "[", "]", "{}", "\\ud800", "\0", "é",
    ];

    [Theory]
    [InlineData("planning/example.tle", 1500)]
    [InlineData("planning/example-omm.json", 800)]
    public void Orbits(string sample, int rounds) => Mutate(sample, rounds, path =>
        Assert.True(TleFile.Read(path).StateAt(ExamplePass.Near).PositionTemeM.IsFinite));

    [Theory]
    [InlineData("planning/path.csv", 200)]
    [InlineData("planning/coast.geojson", 200)]
    public void Paths(string sample, int rounds) => Mutate(sample, rounds, path =>
        Assert.True(Planner.Dynamic(ExamplePass.Scanning(220, 22), PlaceFile.ReadPath(path)).ScanFigures[0].MeanGsdM > 0));

    [Fact]
    public void Coasts() => Mutate("planning/coast.geojson", 100, path =>
        Assert.NotEmpty(WhiskbroomFiles.Document(Planner.Whiskbroom(ExamplePass.Options, PlaceFile.ReadPath(path)))));

    [Fact]
    public void Targets() => Mutate("planning/targets.csv", 80, path =>
        Assert.NotEmpty(Planner.Trace(ExamplePass.Options, PlaceFile.ReadTargets(path), new TraceOptions { Order = 2 }).Covered));

    [Fact]
    public void Plans() =>
        Mutate("formats/v1/plan.json", 400, path => Assert.NotEmpty(Json.Format(PlanJson.Of(PlanFile.Read(path)))));

    private static void Mutate(string sample, int rounds, Action<string> use)
    {
        using var folder = new TemporaryFolder();
        string original = File.ReadAllText(Repository.TestData(sample));
        var random = new Random(4);
        int refused = 0;
        for (int round = 0; round < rounds; round++)
        {
            // Squaring favours the head of a file, where most of its structure is.
            int at = (int)(Math.Pow(random.NextDouble(), 2) * original.Length);
            int removed = Math.Min(original.Length - at, round % 20 == 0 ? original.Length : random.Next(4));
            string text =
                new StringBuilder(original).Remove(at, removed).Insert(at, Splices[random.Next(Splices.Length)]).ToString();
            if (Record.Exception(() => use(folder.Write("mutant", text))) is { } error)
            {
                Assert.True(error is PushbroomException && !error.Message.Contains('\n'), $"Round {round}: {error}");
                refused++;
            }
        }

        Assert.InRange(refused, 1, rounds - 1);
    }
}
