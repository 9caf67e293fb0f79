using System.Text.Json.Nodes;

namespace Pushbroom.Formats;

/// <summary>
/// What an output folder says of a capture: its summary, written after all its products; or its failure, written before any.
/// </summary>
internal sealed class CaptureRecord
{
    private const int FormatVersion = 1;
    private const string SummaryFormat = "pushbroom-summary";
    private const string FailureFormat = "pushbroom-failure";
    private const string Remedy = "Process the capture again.";

    private CaptureRecord(CaptureFiles files, JsonSource json)
    {
        Json = json;
        Input = json["input"].Text();
        if (Input.Length == 0 || Input.Contains('\0'))
        {
            throw json["input"].Fault("is not a path");
        }

        Error = json.Find("error")?.Text();
        InputFiles = json.Find("input_files")?.Items(FileStamp.Read) ?? [];
        Warnings = json.Warnings();
        Outputs = json["outputs"].Items(Output.Read).FindAll(output => files.IsProduct(output.File));
        PageFiles = json.Find("page_files")?.Items(Output.Read) ?? [];
    }

    /// <summary>The whole document.</summary>
    public JsonSource Json { get; }

    public string Input { get; }

    /// <summary>Null in a summary.</summary>
    public string? Error { get; }

    public IReadOnlyList<FileStamp> InputFiles { get; }

    public IReadOnlyList<Warning> Warnings { get; }

    public IReadOnlyList<Output> Outputs { get; }

    /// <summary>The pictures and data that only the report shows.</summary>
    public IReadOnlyList<Output> PageFiles { get; }

    public bool IsOfThisRelease => Json.Find("software")?.Value.ToString() == Software;

    private static string Software => $"Pushbroom {ProductVersion.Text}";

    /// <summary>Null if there is none, or if it is another command's.</summary>
    /// <exception cref="BadFileException">It is damaged, or of a newer format.</exception>
    public static CaptureRecord? ReadSummary(CaptureFiles files) => Read(files, files.Summary, SummaryFormat);

    /// <inheritdoc cref="ReadSummary"/>
    public static CaptureRecord? ReadFailure(CaptureFiles files) => Read(files, files.Failure, FailureFormat);

    /// <summary>Takes a damaged record for a missing one, so the capture is done again. A newer format is refused.</summary>
    public static CaptureRecord? IfSound(Func<CaptureFiles, CaptureRecord?> read, CaptureFiles files)
    {
        try
        {
            return read(files);
        }
        catch (BadFileException error) when (error.InnerException is not NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>Whether the summary's place is taken by a sound file of another kind, such as that of a stack.</summary>
    public static bool IsForeign(CaptureFiles files)
    {
        try
        {
            return ReadSummary(files) is null && File.Exists(files[files.Summary]);
        }
        catch (BadFileException)
        {
            return false;
        }
    }

    /// <summary>The keys that every summary starts with.</summary>
    public static JsonObject NewSummary(CaptureFiles files, string input) => Start(SummaryFormat, files, input);

    /// <summary>The outputs of a summary, which must be in place.</summary>
    public static JsonArray Measure(CaptureFiles files, IEnumerable<string> outputs) => Formats.Json.Array(
        outputs,
        file => new JsonObject
        {
            ["file"] = file,
            ["bytes"] = new FileInfo(files[file]).Length,
            ["crc32"] = ProductCheck.Checksum(files[file]),
        });

    /// <summary>The outputs are those that may lie in the folder, which a later run replaces or removes.</summary>
    public static void WriteFailure(CaptureFiles files, string input, string error, IEnumerable<string> outputs)
    {
        JsonObject json = Start(FailureFormat, files, input);
        json["error"] = error;
        json["outputs"] = Formats.Json.Array(outputs, file => new JsonObject { ["file"] = file });
        OutputFile.WriteText(files[files.Failure], Formats.Json.Format(json));
    }

    private static JsonObject Start(string format, CaptureFiles files, string input) => new()
    {
        ["format"] = format,
        ["format_version"] = FormatVersion,
        ["software"] = Software,
        ["name"] = files.Name,
        ["input"] = input,
    };

    private static CaptureRecord? Read(CaptureFiles files, string file, string format)
    {
        string path = files[file];
        if (!File.Exists(path))
        {
            return null;
        }

        var json = JsonSource.Parse(TextFile.Read(path, mostMegabytes: 16), path, Remedy);
        if (json.Find("format")?.Text() != format)
        {
            return null;
        }

        int version = json["format_version"].Integer();
        return version <= FormatVersion
            ? new CaptureRecord(files, json)
            : throw BadFileException.NewerFormat(path, version, FormatVersion, new NotSupportedException());
    }

    /// <summary>A product with its size, which is -1 where it is not recorded, and its checksum if that is.</summary>
    internal sealed record Output(string File, long Bytes, uint? Crc32)
    {
        public static Output Read(JsonSource json) =>
            new(json["file"].Text(), (long)(json.Find("bytes")?.Number() ?? -1), (uint?)json.Find("crc32")?.Number());
    }
}
