using System.Globalization;

namespace Pushbroom.Batch;

/// <summary>How a batch is run. None of it changes the products.</summary>
public sealed record BatchOptions
{
    /// <summary>The share of the captures that this run takes. Without it, all.</summary>
    public Shard? Shard { get; init; }

    /// <summary>Whether products that are up to date are made again.</summary>
    public bool RedoesAll { get; init; }

    /// <summary>Whether each capture's products are forced to the disk before its summary vouches for them.</summary>
    public bool Syncs { get; init; }

    /// <summary>Whether products that are up to date are read back, and made again if they are damaged.</summary>
    public bool Verifies { get; init; }

    /// <summary>Whether the run ends by writing index.html, the captures' pages and captures.csv.</summary>
    public bool WritesReport { get; init; } = true;

    /// <summary>Called after each capture, on the thread that started the batch.</summary>
    public Action<CaptureResult>? OnCapture { get; init; }
}

/// <summary>One of several equal shares of a batch. Every share must be given the same inputs.</summary>
/// <param name="Index">Which share, from 0.</param>
/// <param name="Count">The number of shares.</param>
public sealed record Shard(int Index, int Count)
{
    /// <summary>Reads <c>I/N</c>.</summary>
    /// <exception cref="OptionException">The text is not of that form, or I is not below N.</exception>
    public static Shard Parse(string text)
    {
        static int Number(string word) =>
            int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : -1;

        return text.Split('/') is [var index, var count] && new Shard(Number(index), Number(count)) is { IsValid: true } shard
            ? shard
            : throw Refusal(text);
    }

    private bool IsValid => Index >= 0 && Index < Count;

    internal List<Capture> Of(List<Capture> captures) =>
        IsValid ? [.. captures.Where((_, place) => place % Count == Index)] : throw Refusal(Invariant($"{Index}/{Count}"));

    private static OptionException Refusal(string text) =>
        new($"'{text}' is not a shard", "Write I/N with I from 0 to N - 1, such as 0/4 to 3/4.");
}
