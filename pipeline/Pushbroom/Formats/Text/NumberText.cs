using System.Globalization;

namespace Pushbroom.Formats;

/// <summary>
/// Numbers as people write them: with either decimal mark, grouped digits, a typeset minus or a Fortran exponent.
/// </summary>
internal static class NumberText
{
    private static readonly string[] MissingWords = ["", "nan", "-nan", "na", "n/a", "#n/a", "null", "none", "-", "--"];

    /// <summary>Whether the text is one of the usual ways to say that there is no value.</summary>
    public static bool IsMissing(string text) => MissingWords.Contains(text, StringComparer.OrdinalIgnoreCase);

    /// <summary>Reads a number that stands alone, where a single point or comma is the decimal mark.</summary>
    public static bool TryParse(string text, out double value) =>
        TryParse(text, DecimalMarkOf(text) ?? (text.Contains(',') ? ',' : '.'), out value);

    /// <summary>
    /// Reads a number with a known decimal mark. The other mark, spaces and apostrophes may group digits in threes.
    /// </summary>
    public static bool TryParse(string text, char decimalMark, out double value)
    {
        if (decimalMark == '.' && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        {
            return true;
        }

        string plain = text.Trim().TrimStart('\'').TrimEnd('°').Replace('\u2212', '-').Replace('\u2013', '-');
        int wholeEnd = plain.AsSpan().IndexOfAny([decimalMark, 'e', 'E', 'd', 'D']) is >= 0 and int end ? end : plain.Length;
        string[] groups = plain[..wholeEnd].Split(decimalMark == '.' ? ',' : '.', ' ', '\'', '\u2019', '\u2009');
        bool isWellGrouped = groups.Length == 1
            || (groups[0].TrimStart('-', '+').Length is >= 1 and <= 3 && groups.Skip(1).All(group => group.Length == 3));
        string rest = plain[wholeEnd..].Replace(decimalMark, '.').Replace('D', 'e').Replace('d', 'e');
        return double.TryParse(string.Concat(groups) + rest, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && isWellGrouped;
    }

    /// <summary>The decimal mark that the text itself proves; null if it has no mark, or is like 1,234 or 1.234.</summary>
    public static char? DecimalMarkOf(string text)
    {
        int last = text.AsSpan().LastIndexOfAny('.', ',');
        if (last < 0)
        {
            return null;
        }

        int first = text.AsSpan().IndexOfAny('.', ',');
        if (first != last)
        {
            return text[first] != text[last] ? text[last] : OtherMark(text[last]);
        }

        return MayBeThousands(text) ? null : text[last];
    }

    /// <summary>Whether the text is like 1,234 or 1.234, which is a little over one or over a thousand.</summary>
    public static bool MayBeThousands(string text)
    {
        ReadOnlySpan<char> digits = text.AsSpan().Trim().TrimStart("+-\u2212");
        return digits is [>= '1' and <= '9', .., '.' or ',', _, _, _] and { Length: <= 7 }
            && !digits[..^4].ContainsAnyExceptInRange('0', '9')
            && !digits[^3..].ContainsAnyExceptInRange('0', '9');
    }

    public static char OtherMark(char mark) => mark == '.' ? ',' : '.';
}
