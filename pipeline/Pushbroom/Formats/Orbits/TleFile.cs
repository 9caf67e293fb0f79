using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>Reads an orbit from a file of two-line element sets, with or without names, or of OMM as CSV, KVN or JSON.</summary>
public static class TleFile
{
    /// <summary>The orbit of one satellite. Ask it for its <see cref="Orbit.EpochWarning"/> at the time it is used for.</summary>
    /// <param name="path">One element set, or a catalogue.</param>
    /// <param name="satellite">A name or catalogue number; needed only if the file holds several satellites.</param>
    /// <param name="near">Of several sets for the satellite, the one nearest to this time is taken, or else the latest.</param>
    /// <exception cref="BadFileException">There is no such set, or it is damaged, or it is of a deep-space orbit.</exception>
    public static Sgp4Orbit Read(string path, string? satellite = null, Instant? near = null)
    {
        string text = TextFile.Read(path);
        string[] lines = text.ReplaceLineEndings("\n").Split('\n');
        List<CatalogueEntry> entries = JsonSource.LooksLikeJson(text) ? OmmJson.Entries(text, path)
            : OmmText.Recognises(lines) ? OmmText.Entries(lines, path)
            : TleText.Entries(text, path);
        if (entries.Count == 0)
        {
            throw new BadFileException(
                path, "it holds no element set", "Give a TLE, whose lines start with '1 ' and '2 ', or OMM as CSV, KVN or JSON.");
        }

        MeanElements elements = Choose(entries, satellite?.Trim(), path)
            .Select(entry => entry.Read())
            .MinBy(set => near is { } time ? Math.Abs(set.Epoch - time) : -set.Epoch.UnixSeconds)!;
        try
        {
            return new Sgp4Orbit(elements);
        }
        catch (PushbroomException error)
        {
            throw new BadFileException(path, error.Cause, "Use the elements of a satellite in low orbit.", error);
        }
    }

    private static List<CatalogueEntry> Choose(List<CatalogueEntry> entries, string? satellite, string path)
    {
        List<CatalogueEntry> chosen = satellite is null ? entries : Matching(entries, satellite);
        if (chosen.Count == 0)
        {
            string suggestion =
                Spelling.Suggest(satellite!, entries.Select(entry => entry.Name).Where(name => name.Length is > 0 and < 100));
            throw new BadFileException(path, $"it has no satellite '{satellite}'", $"It holds {List(entries)}.{suggestion}");
        }

        return chosen.Exists(entry => entry.Key != chosen[0].Key)
            ? throw new BadFileException(
                path, $"it holds {List(chosen)}", $"Choose one by its name or number with {InputKeys.Satellite}.")
            : chosen;
    }

    /// <summary>By number, or else by the whole name, or else by its first words: ISS finds ISS (ZARYA).</summary>
    private static List<CatalogueEntry> Matching(List<CatalogueEntry> entries, string satellite)
    {
        static string[] Words(string name) => string.Concat(name.Select(letter => char.IsLetterOrDigit(letter) ? letter : ' '))
            .ToUpperInvariant()
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);

        int? number = TleText.CatalogueNumber(satellite);
        string[] words = Words(satellite);
        Predicate<CatalogueEntry>[] rules =
        [
            entry => entry.Number == number,
            entry => words.Length > 0 && string.Concat(Words(entry.Name)) == string.Concat(words),
            entry => words.Length > 0 && Words(entry.Name).Take(words.Length).SequenceEqual(words),
        ];
        return rules.Select(entries.FindAll).FirstOrDefault(found => found.Count > 0) ?? [];
    }

    private static string List(List<CatalogueEntry> entries)
    {
        const int Shown = 4;
        string[] labels = [.. entries.DistinctBy(entry => entry.Key).Select(entry => entry.Label)];
        return string.Join(", ", labels.Take(Shown))
            + (labels.Length > Shown ? Invariant($" and {labels.Length - Shown} more") : "");
    }
}

/// <summary>A set in a catalogue. It is read only when chosen, so that a damaged neighbour does no harm.</summary>
internal sealed record CatalogueEntry(string Name, int Number, Func<MeanElements> Read)
{
    /// <summary>The same for all sets of one satellite.</summary>
    public string Key => Number != 0 ? Invariant($"{Number}") : Name;

    public string Label =>
        Name.Length > 0 ? Invariant($"{Name[..Math.Min(Name.Length, 40)]} ({Number})") : Invariant($"{Number}");
}
