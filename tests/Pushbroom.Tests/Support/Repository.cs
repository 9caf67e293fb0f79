namespace Pushbroom.Tests.Support;

/// <summary>Finds the project's own test data, and the public data kept beside the checkout.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string TestData(string relativePath) => Path.Combine(Root, "testdata", relativePath);

    /// <summary>A path under ../shared/data. Where it is absent the test is skipped, or fails in CI.</summary>
    public static string SharedData(string relativePath)
    {
        string path = Path.GetFullPath(Path.Combine(Root, "..", "shared", "data", relativePath));
        Require(Path.Exists(path), $"{path} is absent");
        return path;
    }

    /// <summary>Skips the test when something outside the project is missing, except in CI, where it fails.</summary>
    public static void Require(bool isPresent, string reason)
    {
        Assert.False(!isPresent && Environment.GetEnvironmentVariable("CI") == "true", reason);
        Assert.SkipUnless(isPresent, reason);
    }

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "Processing.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder));
}
