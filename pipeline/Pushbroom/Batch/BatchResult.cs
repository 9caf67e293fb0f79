namespace Pushbroom.Batch;

/// <summary>What became of a capture.</summary>
public enum CaptureStatus
{
    /// <summary>Its products were made.</summary>
    Processed,

    /// <summary>An earlier run made its products from the same files and options.</summary>
    UpToDate,

    /// <summary>It could not be processed. The batch went on.</summary>
    Failed,
}

/// <summary>The outcome for one capture.</summary>
/// <param name="Input">The file or raw capture folder.</param>
/// <param name="Name">What its products' names start with.</param>
/// <param name="Status">What became of it.</param>
public sealed record CaptureResult(string Input, string Name, CaptureStatus Status)
{
    /// <summary>The paths of its products: the cube first, and the summary last. None if it failed.</summary>
    public IReadOnlyList<string> Files { get; init; } = [];

    /// <summary>Repairs, assumptions, and what was left out and why.</summary>
    public IReadOnlyList<string> Warnings
    {
        get => TypedWarnings.Texts();
        init => TypedWarnings = TypedWarnings.ReplacedBy(value);
    }

    /// <summary>The same warnings, each with its kind.</summary>
    public IReadOnlyList<Warning> TypedWarnings { get; init; } = [];

    /// <summary>If it failed: the file, the cause and the remedy.</summary>
    public string? Error { get; init; }
}

/// <summary>The outcome of a batch.</summary>
/// <param name="Captures">One entry for each capture of this run, in the order they were finished.</param>
/// <param name="Report">The path of index.html, or null if none was written.</param>
public sealed record BatchResult(IReadOnlyList<CaptureResult> Captures, string? Report)
{
    /// <summary>What concerns the batch as a whole: files that it passed over, and files of others that it kept.</summary>
    public IReadOnlyList<Warning> TypedWarnings { get; init; } = [];

    /// <summary>The number of captures that ended in this way.</summary>
    public int Count(CaptureStatus status) => Captures.Count(capture => capture.Status == status);
}
