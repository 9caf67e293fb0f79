namespace Pushbroom.Tests.Formats;

public sealed class FuzzFindingTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public static TheoryData<string> Findings { get; } =
    [
        .. Directory.GetFiles(Repository.TestData("fuzz"), "*", SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(Repository.TestData("fuzz"), file)),
    ];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Findings))]
    public void What_fuzzing_found_gives_an_answer_or_a_refusal_in_little_memory(string finding)
    {
        byte[] bytes = File.ReadAllBytes(Repository.TestData($"fuzz/{finding}"));
        Assert.Null(Record.Exception(() => FuzzTargets.Run(target: Path.GetDirectoryName(finding), bytes, folder.Root)));
    }
}
