namespace Pushbroom;

/// <summary>Finds what a misspelt key, option or name was meant to be.</summary>
internal static class Spelling
{
    /// <summary>" Did you mean 'x'?", to be appended to a message, or nothing if no known word is close.</summary>
    public static string Suggest(string word, IEnumerable<string> known)
    {
        string? closest = word.Length > 100 ? null : known.MinBy(candidate => Edits(word, candidate));
        bool isClose = closest is not null && Edits(word, closest) <= Math.Max(2, word.Length / 4);
        return isClose ? $" Did you mean '{closest}'?" : "";
    }

    /// <summary>The Levenshtein distance, ignoring case.</summary>
    private static int Edits(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 0; i < a.Length; i++)
        {
            int diagonal = row[0]++;
            for (int j = 0; j < b.Length; j++)
            {
                int replace = diagonal + (char.ToUpperInvariant(a[i]) == char.ToUpperInvariant(b[j]) ? 0 : 1);
                diagonal = row[j + 1];
                row[j + 1] = Math.Min(replace, Math.Min(row[j], row[j + 1]) + 1);
            }
        }

        return row[^1];
    }
}
