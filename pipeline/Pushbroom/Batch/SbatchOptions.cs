namespace Pushbroom.Batch;

/// <summary>The user's options for sbatch, as each of the two jobs gets them.</summary>
internal static class SbatchOptions
{
    private const string ArrayOption = "--array";

    /// <summary>The report is one job, and waits for the array alone.</summary>
    public static IEnumerable<string> ForReport(IReadOnlyList<string> words) =>
        Grouped(words).Where(option => !Is(option, ArrayOption) && !Is(option, "--dependency")).SelectMany(option => option);

    /// <summary>The indices that the user asks for, without any limit on how many run at once; null if none are.</summary>
    public static string? ArrayIndices(IReadOnlyList<string> words) =>
        Grouped(words).FindLast(option => Is(option, ArrayOption)) is { } array ? ValueOf(array).Split('%')[0] : null;

    /// <summary>Each option with the word after it, where that is its value.</summary>
    private static List<string[]> Grouped(IReadOnlyList<string> words)
    {
        var options = new List<string[]>();
        foreach (string word in words)
        {
            if (word.StartsWith('-') || options.Count == 0)
            {
                options.Add([word]);
            }
            else
            {
                options[^1] = [.. options[^1], word];
            }
        }

        return options;
    }

    /// <summary>sbatch takes the first letter of these options, and any unambiguous start of their names.</summary>
    private static bool Is(string[] option, string name) => option[0].StartsWith("--", StringComparison.Ordinal)
        ? option[0].Split('=')[0] is { Length: >= 4 } start && name.StartsWith(start, StringComparison.Ordinal)
        : option[0].StartsWith(name[1..3], StringComparison.Ordinal);

    private static string ValueOf(string[] option) => option switch
    {
        [_, var value, ..] => value,
        [['-', '-', ..] word] => word.Split('=', 2)[^1],
        _ => option[0][2..].Trim(),
    };
}
