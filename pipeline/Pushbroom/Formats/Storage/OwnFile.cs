using System.Text;

namespace Pushbroom.Formats;

/// <summary>
/// A kind of file that a command names by itself. It may replace only one of its own kind, which it tells by the content.
/// </summary>
/// <param name="Name">Its usual name.</param>
/// <param name="IsOwn">Whether a file that starts with this text, and lies at this path, is of the kind.</param>
internal sealed record OwnFile(string Name, Func<string, string, bool> IsOwn)
{
    private const int StartBytes = 4096;

    /// <summary>One of our pages, by how its title starts.</summary>
    public static OwnFile Page(string name, string titleStart) => new(name, (start, path) =>
        start.Contains($"<title>{titleStart}", StringComparison.Ordinal)
        && File.ReadAllBytes(path).AsSpan().IndexOf("<footer>Pushbroom "u8) >= 0);

    /// <summary>One of our tables. An earlier release's may lack the last columns; one with more is the user's by now.</summary>
    public static OwnFile Table(string name, IReadOnlyList<string> header) => new(name, (start, _) =>
        start.Split('\n')[0].Split(',') is var columns && 2 * columns.Length > header.Count
        && columns.SequenceEqual(header.Take(columns.Length)));

    /// <summary>A text that has these words near its start.</summary>
    public static OwnFile Saying(string name, params string[] words) =>
        new(name, (start, _) => Array.TrueForAll(words, word => start.Contains(word, StringComparison.Ordinal)));

    /// <summary>
    /// For a report whose names no other command uses: refuses if any of its pages, tables or JSON files is someone else's.
    /// Its cubes and pictures count as ours only beside one of those.
    /// </summary>
    public static void ThrowIfAnyTaken(string folder, params IEnumerable<string> names)
    {
        bool IsCubeOrPicture(string name) => Path.GetExtension(name) is ".nc" or ".png";
        bool wasWrittenBefore = names.Any(name => !IsCubeOrPicture(name) && File.Exists(Path.Combine(folder, name)));
        foreach (string name in names)
        {
            OwnFile? kind = Path.GetExtension(name) switch
            {
                ".html" => Page(name, titleStart: ""),
                ".json" or ".csv" => Saying(name, "format_version"),
                _ when IsCubeOrPicture(name) => new OwnFile(name, (_, _) => wasWrittenBefore),
                _ => null,
            };
            kind?.ThrowIfTaken(folder);
        }
    }

    public static BadFileException InTheWay(string path) => new(
        path,
        "it stands where the product would go, and is not from an earlier run",
        "Move it away, or choose another output.");

    /// <summary>For a file that would not be replaced, but would change how an output is read.</summary>
    public static BadFileException ReadAsPartOf(string path, string output) => new(
        path, $"it would be read as a part of the new {Path.GetFileName(output)}", "Move it away, or choose another output.");

    /// <summary>Refuses to replace a file that goes with an output, where the user named only that output.</summary>
    public static void ThrowIfCompanionTaken(string path, bool replacesOutput) =>
        new OwnFile(Path.GetFileName(path), (_, _) => replacesOutput).ThrowIfTaken(Path.GetDirectoryName(path)!);

    /// <summary>The usual name or, where something else has that, the first free one like index-2.html.</summary>
    public string NameIn(string folder)
    {
        string name = Name;
        for (int number = 2; !MayReplace(Path.Combine(folder, name)); number++)
        {
            name = Invariant($"{Path.GetFileNameWithoutExtension(Name)}-{number}{Path.GetExtension(Name)}");
        }

        return name;
    }

    /// <summary>A warning if it does not get its usual name.</summary>
    public IEnumerable<Warning> Displaced(string folder)
    {
        if (NameIn(folder) is var name && name != Name)
        {
            yield return new Warning(
                "file-kept", $"{Path.Combine(folder, Name)} is not this command's, and is kept. {name} is written beside it.");
        }
    }

    /// <summary>For a file that must have its usual name.</summary>
    public void ThrowIfTaken(string folder)
    {
        if (!MayReplace(Path.Combine(folder, Name)))
        {
            throw InTheWay(Path.Combine(folder, Name));
        }
    }

    private bool MayReplace(string path)
    {
        if (!File.Exists(path))
        {
            return !Directory.Exists(path);
        }

        try
        {
            // A power cut leaves files that are empty, or all zeros.
            byte[] start = new byte[Math.Min(StartBytes, new FileInfo(OutputFile.RealPath(path)).Length)];
            if (start.Length > 0)
            {
                using FileStream file = File.OpenRead(path);
                file.ReadExactly(start);
            }

            return !start.AsSpan().ContainsAnyExcept((byte)0) || IsOwn(Encoding.UTF8.GetString(start), path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
