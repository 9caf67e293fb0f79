using System.Text.Json.Nodes;
using Pushbroom.Cubes;
using Pushbroom.Formats;

namespace Pushbroom.Batch;

/// <summary>What a batch does.</summary>
/// <param name="Reading">How its captures are opened.</param>
/// <param name="NewJob">Lays out the job of a capture that is open, and stays so until the job is disposed.</param>
/// <param name="WriteReport">Reports on the folder, and gives the page's path; null if there was nothing to report.</param>
internal sealed record BatchWork(
    InputOptions Reading, Func<Capture, Cube, CaptureFiles, BatchJob> NewJob, Func<string?> WriteReport);

/// <summary>One unit of a batch, which knows what it needs and makes before it reads any value.</summary>
/// <param name="files">The names of its files.</param>
/// <param name="optionsRecord">All that its products depend on, but for the input files.</param>
internal abstract class BatchJob(CaptureFiles files, JsonObject optionsRecord) : IDisposable
{
    /// <summary>The products, but for the summary.</summary>
    public IReadOnlyList<string> Outputs { get; protected init; } = [];

    /// <summary>The cube among them, which must not replace anyone else's.</summary>
    public string? CubeFileName { get; protected init; }

    /// <summary>Whether the products reach the disk before the summary is written.</summary>
    public bool Syncs { get; set; }

    protected CaptureFiles Files => files;

    /// <summary>Every file that the products depend on, as it was before its values were read.</summary>
    protected IReadOnlyList<FileStamp> InputFiles { get; init; } = [];

    protected string OptionsText => Json.Format(optionsRecord);

    public static bool HasOptions(CaptureRecord summary, JsonObject options) => summary.Json.Find("options") is { } recorded
        && JsonNode.DeepEquals(JsonNode.Parse(recorded.Value.GetRawText()), JsonNode.Parse(Json.Format(options)));

    /// <summary>Whether a summary tells of this very job, and its products are all there.</summary>
    public bool IsDoneBy(CaptureRecord summary) =>
        summary.IsOfThisRelease
        && summary.InputFiles.SequenceEqual(InputFiles)
        && HasOptions(summary, optionsRecord)
        && summary.Outputs.Select(output => output.File).SequenceEqual(Outputs)
        && summary.Outputs.All(output => FileStamp.Of(files[output.File]).Bytes == output.Bytes);

    /// <summary>Makes the products, the summary last, and returns the warnings.</summary>
    public abstract IReadOnlyList<Warning> Run(string inputPath, CancellationToken cancellation);

    /// <summary>Closes whatever it opened itself.</summary>
    public virtual void Dispose()
    {
    }

    protected static FileStamp[] Stamps(IEnumerable<string> paths) => [.. paths.Distinct().Select(FileStamp.Of)];

    /// <summary><paramref name="pageFiles"/> are those that were written for the report alone.</summary>
    protected void WriteSummary(JsonObject summary, params string[] pageFiles)
    {
        if (Syncs)
        {
            Disk.Sync(files.Folder, [.. Outputs, .. pageFiles]);
        }

        summary["options"] = optionsRecord.DeepClone();
        summary["input_files"] = Json.Array(InputFiles, stamp => stamp.ToJson());
        summary["outputs"] = CaptureRecord.Measure(files, Outputs);
        summary["page_files"] = CaptureRecord.Measure(files, pageFiles);
        string text = ProductCheck.WithOwnChecksum(Json.Format(summary));
        OutputFile.WriteText(files[files.Summary], text, [.. InputFiles.Select(stamp => stamp.Path)]);
    }
}
