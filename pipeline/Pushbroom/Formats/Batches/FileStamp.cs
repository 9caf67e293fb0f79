using System.Globalization;
using System.Text.Json.Nodes;

namespace Pushbroom.Formats;

/// <summary>What tells that a file has changed without reading it: its size, and the time of its last write.</summary>
internal sealed record FileStamp(string Path, long Bytes, string Modified)
{
    /// <summary>A link is stamped by what it leads to. A file that is missing has -1 bytes.</summary>
    public static FileStamp Of(string path)
    {
        var file = new FileInfo(OutputFile.RealPath(path));
        return file.Exists
            ? new FileStamp(Locate(path), file.Length, file.LastWriteTimeUtc.ToString("O", CultureInfo.InvariantCulture))
            : new FileStamp(Locate(path), -1, "");
    }

    /// <summary>One spelling for a path, whatever the working folder. Two links to one file stay two.</summary>
    public static string Locate(string path)
    {
        string full = System.IO.Path.TrimEndingDirectorySeparator(System.IO.Path.GetFullPath(path));
        return System.IO.Path.GetDirectoryName(full) is { } parent
            ? System.IO.Path.Combine(OutputFile.RealPath(parent), System.IO.Path.GetFileName(full))
            : full;
    }

    public static FileStamp Read(JsonSource json) =>
        new(json["path"].Text(), (long)json["bytes"].Number(), json["modified"].Text());

    public JsonObject ToJson() => new() { ["path"] = Path, ["bytes"] = Bytes, ["modified"] = Modified };
}
