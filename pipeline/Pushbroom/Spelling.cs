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

    /// <summary>The letters to add, drop, change or swap with the next, ignoring case.</summary>
    private static int Edits(string one, string other)
    {
        (string a, string b) = (one.ToUpperInvariant(), other.ToUpperInvariant());
        int[] earlier = [], above = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 0; i < a.Length; i++)
        {
            int[] row = new int[b.Length + 1];
            row[0] = i + 1;
            for (int j = 0; j < b.Length; j++)
            {
                bool isSwap = i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j];
                int change = a[i] == b[j] ? above[j] : 1 + (isSwap ? earlier[j - 1] : above[j]);
                row[j + 1] = Math.Min(change, Math.Min(row[j], above[j + 1]) + 1);
            }

            (earlier, above) = (above, row);
        }

        return above[^1];
    }
}
