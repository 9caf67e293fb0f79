using Pushbroom.Formats;

namespace Pushbroom.Batch;

/// <summary>What earlier runs left under one name.</summary>
internal sealed record CaptureState(CaptureFiles Files, CaptureRecord? Summary, CaptureRecord? Failure)
{
    /// <summary>The products that the records list, and that are there.</summary>
    public List<string> Outputs =>
    [
        .. (Summary?.Outputs ?? []).Concat(Failure?.Outputs ?? [])
            .Select(output => output.File)
            .Distinct()
            .Where(file => File.Exists(Files[file])),
    ];

    private CaptureRecord? Owner => Summary ?? Failure;

    public static CaptureState Read(CaptureFiles files) => new(
        files, CaptureRecord.IfSound(CaptureRecord.ReadSummary, files), CaptureRecord.IfSound(CaptureRecord.ReadFailure, files));

    /// <summary>
    /// The name of a capture in a folder. It keeps the name it has there; else it gets its own name if no other input, of this
    /// run or an earlier one, has that too. Hold the lock of its own name while calling this.
    /// </summary>
    public static CaptureState Claim(Capture capture, string folder)
    {
        CaptureState unique = Read(new CaptureFiles(folder, capture.UniqueName));
        if (unique.Owner?.Input == capture.Identity)
        {
            return unique;
        }

        CaptureState plain = Read(new CaptureFiles(folder, capture.Name));
        bool isOwn = plain.Owner?.Input == capture.Identity || plain.WasMovedTo(capture.Identity);
        bool isFree = plain.Summary is null && plain.Outputs.Count == 0 && !CaptureRecord.IsForeign(plain.Files);
        return isOwn || (isFree && !capture.SharesName) ? plain : unique;
    }

    private bool WasMovedTo(string input)
    {
        if (Summary is not { InputFiles: [var first, ..] } || Path.Exists(Summary.Input)
            || !first.Path.StartsWith(Summary.Input, StringComparison.Ordinal) || first.Path.Contains('\0'))
        {
            return false;
        }

        var now = FileStamp.Of(input + first.Path[Summary.Input.Length..]);
        return now.Bytes == first.Bytes && now.Modified == first.Modified;
    }
}
