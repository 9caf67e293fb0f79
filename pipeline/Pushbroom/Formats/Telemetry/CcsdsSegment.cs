namespace Pushbroom.Formats;

/// <summary>One block of metadata in a CCSDS message in keyword form (KVN), and the lines of data after it.</summary>
internal sealed class CcsdsSegment(string path, int line)
{
    private readonly Dictionary<string, string> metadata = [];

    /// <summary>Each line of data, cut at its spaces.</summary>
    public List<TextRow> Rows { get; } = [];

    public static bool IsMessage(string[] lines) =>
        lines.Take(200).Any(line => line.TrimStart().StartsWith("CCSDS_", StringComparison.OrdinalIgnoreCase));

    public static List<CcsdsSegment> Parse(string path, string[] lines)
    {
        var segments = new List<CcsdsSegment>();
        string block = "HEADER";
        for (int index = 0; index < lines.Length; index++)
        {
            string line = lines[index].Trim().ToUpperInvariant();
            if (line is "META_START" or "META_STOP" or "DATA_START" or "DATA_STOP" or "COVARIANCE_START" or "COVARIANCE_STOP")
            {
                block = line;
                if (line == "META_START")
                {
                    segments.Add(new CcsdsSegment(path, index + 1));
                }
            }
            else if (line.Length > 0 && segments.Count > 0 && !line.StartsWith("COMMENT", StringComparison.Ordinal)
                && line[0] != '#')
            {
                segments[^1].Take(block, line, index + 1);
            }
        }

        return segments;
    }

    /// <summary>A value in upper case, or null if it is absent.</summary>
    public string? Find(string key) => metadata.GetValueOrDefault(key) is [_, ..] value ? value : null;

    public string Require(string key) => Find(key) ?? throw Refusal($"does not give {key}", "Add it.");

    public BadFileException Unknown(string key, string known) =>
        Refusal($"has {key} = {TextFile.Quote(Require(key))}, which is not read", $"Export it with {known}.");

    public BadFileException Refusal(string fault, string remedy) =>
        new(path, Invariant($"the metadata on line {line} {fault}"), remedy);

    private void Take(string block, string text, int number)
    {
        string[] pair = text.Split('=', 2, StringSplitOptions.TrimEntries);
        if (block == "META_START")
        {
            metadata[pair[0]] = pair.Length == 2 ? pair[1] : throw new BadFileException(
                path, Invariant($"on line {number}, {TextFile.Quote(text)} is neither 'KEY = value' nor META_STOP"),
                "Correct it.");
        }
        else if (block != "COVARIANCE_START" && pair.Length == 1) // Joined messages repeat their header's keys.
        {
            Rows.Add(new TextRow(number, CellSplitter.Split(text, CellSplitter.Spaces)));
        }
    }
}
