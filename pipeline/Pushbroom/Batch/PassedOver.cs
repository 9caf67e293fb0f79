namespace Pushbroom.Batch;

/// <summary>The files that a search of folders saw and did not take.</summary>
internal sealed class PassedOver
{
    private const int MostNamed = 20;

    public List<string> Files { get; } = [];

    /// <summary>Without the files that the options name, such as telemetry that lies beside the captures.</summary>
    public List<string> Besides(ProcessOptions options, params IEnumerable<string?> others)
    {
        string?[] named = [options.Calibration?.Location, options.Input.HeightModel, options.Input.AlignOn, .. others];
        string[] used = [.. named.OfType<string>().Concat(options.Input.Files).Select(Path.GetFullPath)];
        bool IsUsed(string file) => Array.Exists(used, path => file == path
            || file.StartsWith(Path.TrimEndingDirectorySeparator(path) + Path.DirectorySeparatorChar, StringComparison.Ordinal));
        return [.. Files.Distinct().Where(file => !IsUsed(Path.GetFullPath(file)))];
    }

    public static IEnumerable<Warning> Warn(List<string> files)
    {
        if (files.Count > 0)
        {
            string more = files.Count > MostNamed ? Invariant($" and {files.Count - MostNamed} more") : "";
            yield return new Warning(
                "files-passed-over", $"Passed over, as no new captures: {string.Join(", ", files.Take(MostNamed))}{more}.");
        }
    }
}
