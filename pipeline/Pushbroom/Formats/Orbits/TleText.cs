using System.Globalization;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>
/// Two-line element sets. Fields are found by the spaces between them, since web pages and mail collapse the columns.
/// </summary>
internal static class TleText
{
    private const string Remedy = "Copy the TLE again from its source.";
    private const int FullLength = 69;

    // Catalogue numbers past 99999 start with a letter for the ten thousands; I and O are not used.
    private const string TenThousands = "0123456789ABCDEFGHJKLMNPQRSTUVWXYZ";

    public static List<CatalogueEntry> Entries(string text, string path)
    {
        Line[] lines =
        [
            .. text.ReplaceLineEndings("\n").Split('\n')
                .Select((line, index) => new Line(Tidy(line), index + 1, path))
                .Where(line => line.Text is not ("" or ['#', ..])),
        ];
        var entries = new List<CatalogueEntry>();
        for (int i = 0; i < lines.Length; i++)
        {
            if (lines[i].Is('1'))
            {
                (Line first, Line? second) = (lines[i], i + 1 < lines.Length && lines[i + 1].Is('2') ? lines[i + 1] : null);
                string name = i > 0 && !lines[i - 1].Is('1') && !lines[i - 1].Is('2') ? Name(lines[i - 1].Text) : "";
                entries.Add(new CatalogueEntry(
                    name,
                    CatalogueNumber(first.Fields()[1]) ?? 0,
                    () => Read(name, first, second ?? throw first.Fault("is not followed by the second line of its TLE"))));
            }
        }

        return entries;
    }

    /// <summary>Reads 51053, 51053U or A1053; null for anything else.</summary>
    public static int? CatalogueNumber(string text)
    {
        text = text.TrimEnd('U', 'C', 'S');
        int leading = text.Length == 5 ? TenThousands.IndexOf(text[0], StringComparison.Ordinal) : -1;
        return int.TryParse(leading < 0 ? text : text[1..], NumberStyles.None, CultureInfo.InvariantCulture, out int rest)
            ? Math.Max(leading, 0) * 10_000 + rest
            : null;
    }

    private static string Tidy(string line)
    {
        static char Plain(char letter) => letter switch
        {
            '−' or '–' or '‑' => '-',
            _ => char.IsWhiteSpace(letter) ? ' ' : letter,
        };

        line = string.Concat(line.Select(Plain)).Trim();

        // Some catalogues add fields of their own after the last column.
        bool hasExtra = line.Length > FullLength && line[FullLength] == ' ' && (line[23] == '.' || line[54] == '.');
        return hasExtra ? line[..FullLength] : line;
    }

    private static string Name(string line) =>
        string.Join(' ', (line is ['0', ' ', ..] ? line[2..] : line).Split(' ', StringSplitOptions.RemoveEmptyEntries));

    private static MeanElements Read(string name, Line first, Line second)
    {
        string[] one = first.Fields();
        string[] two = second.Fields();
        int epochAt = Array.FindIndex(one, field => field.Contains('.', StringComparison.Ordinal));
        first.Verify(isWhole: epochAt >= 2 && one.Length > epochAt + 4);
        second.Verify(isWhole: two.Length is 8 or 9 && two[7].Length > two[7].IndexOf('.', StringComparison.Ordinal) + 8);
        if (CatalogueNumber(one[1]) is not { } number || number != CatalogueNumber(two[1]))
        {
            throw second.Fault("does not have the catalogue number of the line before it");
        }

        if (one.Length == epochAt + 6 && one[epochAt + 4] == "4")
        {
            throw first.Fault("holds elements for SGP4-XP, which is not SGP4");
        }

        return new MeanElements
        {
            Name = name,
            CatalogueNumber = number,
            Designator = epochAt > 2 ? Designator(one[2]) : "",
            Epoch = Epoch(first, one[epochAt - 1], one[epochAt]),
            DragPerEarthRadius = first.Parse(WithExponent(one[epochAt + 3]), "drag term"),
            InclinationDeg = second.Parse(two[2], "inclination"),
            AscendingNodeDeg = second.Parse(two[3], "ascending node"),
            Eccentricity = second.Parse("0." + two[4].PadLeft(7, '0'), "eccentricity"),
            ArgumentOfPerigeeDeg = second.Parse(two[5], "argument of perigee"),
            MeanAnomalyDeg = second.Parse(two[6], "mean anomaly"),

            // The count of revolutions follows its eight decimals without a space.
            MeanMotionRevPerDay = second.Parse(two[7][..(two[7].IndexOf('.', StringComparison.Ordinal) + 9)], "mean motion"),
        };
    }

    /// <summary>-12345-4 stands for -0.12345e-4.</summary>
    private static string WithExponent(string field)
    {
        string digits = field.TrimStart('-', '+');
        string sign = field[..^digits.Length];
        return digits is [_, .., '-' or '+', _]
            ? $"{sign}0.{digits[..^2].PadLeft(5, '0')}e{digits[^2..]}"
            : digits.Trim('0') == "" ? "0" : "?";
    }

    private static string Designator(string field) =>
        field.Length > 5 && int.TryParse(field[..2], CultureInfo.InvariantCulture, out int year)
        ? Invariant($"{FullYear(year)}-{field[2..]}")
        : "";

    private static int FullYear(int twoDigits) => twoDigits + (twoDigits < 57 ? 2000 : 1900);

    private static Instant Epoch(Line line, string before, string field)
    {
        // Old sets pad the day with spaces, which part it from the year.
        bool isJoined = field.IndexOf('.', StringComparison.Ordinal) == 5;
        double year = line.Parse(isJoined ? field[..2] : before, "epoch");
        double day = line.Parse(isJoined ? field[2..] : field, "epoch");
        return year is >= 0 and < 100 && day is >= 0 and < 367
            ? Instant.FromDateTime(new DateTimeOffset(FullYear((int)year), 1, 1, 0, 0, 0, TimeSpan.Zero))
                + (day - 1) * Instant.SecondsPerDay
            : throw line.Fault("has no valid epoch");
    }

    private sealed record Line(string Text, int Number, string Path)
    {
        /// <summary>Whether this is line 1 or 2 of a set, even a cut one, and not a name that starts with a digit.</summary>
        public bool Is(char digit) => Text.Length > 24 && Text[0] == digit && Text[1] == ' ';

        public string[] Fields() => Text.Split(' ', StringSplitOptions.RemoveEmptyEntries);

        public BadFileException Fault(string predicate) => new(Path, Invariant($"line {Number} {predicate}"), Remedy);

        public double Parse(string field, string what) =>
            double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
                ? value
                : throw Fault($"has no valid {what}");

        public void Verify(bool isWhole)
        {
            if (!isWhole)
            {
                throw Fault("does not have the fields of a TLE");
            }

            int sum = Text[..^1].Replace('-', '1').Where(char.IsAsciiDigit).Sum(digit => digit - '0') % 10;
            if (Text[^1] != '0' + sum)
            {
                throw Fault(Invariant($"has a wrong checksum: it ends in {Text[^1]}, but its digits give {sum}"));
            }
        }
    }
}
