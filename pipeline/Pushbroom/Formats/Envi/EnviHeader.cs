using System.Globalization;
using System.Text;

namespace Pushbroom.Formats;

/// <summary>The keys and values of an ENVI header. Keys are in lower case; values are as written, braces included.</summary>
internal sealed class EnviHeader
{
    /// <summary>Ten thousand bands with twenty lists of values are about 3 MB.</summary>
    public const int MostMegabytes = 16;

    private const string Remedy = "Correct the header.";

    // Some producers join the words of a key with underscores, and GDAL reads those too.
    private static readonly string[] StandardKeys =
    [
        "header offset", "file type", "data type", "byte order", "data ignore value", "file compression", "wavelength units",
        "band names", "map info", "acquisition time", "data gain values", "data offset values", "reflectance scale factor",
        "coordinate system string",
    ];

    /// <summary>Over the fields that another format carries for a header. What is taken from it goes from those too.</summary>
    public EnviHeader(string path, OrderedDictionary<string, string> fields, List<Warning> warnings)
    {
        (Path, Fields, Warnings) = (path, fields, warnings);
    }

    public string Path { get; }

    public OrderedDictionary<string, string> Fields { get; }

    /// <summary>What had to be assumed or left out while the header was read and interpreted.</summary>
    public List<Warning> Warnings { get; }

    public static EnviHeader Read(string path)
    {
        var header = new EnviHeader(path, [], []);
        string[] lines = TextFile.ReadLines(path, MostMegabytes);
        for (int index = 0; index < lines.Length; index++)
        {
            string line = lines[index].Trim();
            if (!IsComment(line) && line.IndexOf('=') is > 0 and int equals)
            {
                string key = KeyOf(line[..equals]);
                header.Add(key, header.ReadValue(key, line[(equals + 1)..].Trim(), lines, ref index));
            }
        }

        bool isMarked = lines.Any(line => line.TrimStart().StartsWith("ENVI", StringComparison.OrdinalIgnoreCase));
        return isMarked || header.Fields.ContainsKey("samples")
            ? header
            : throw new BadFileException(
                path, "it is not an ENVI header", "One begins with the word ENVI, then 'samples = ...'.");
    }

    /// <summary>Items as a header's list. What would end an item or the list is replaced, so that names stay names.</summary>
    public static string List(IEnumerable<string> items) => "{" + string.Join(", ", items.Select(item =>
        item.Replace(',', ';').Replace('{', '(').Replace('}', ')').Replace('\0', ' ').ReplaceLineEndings(" "))) + "}";

    public static string List(IEnumerable<double> numbers) => List(numbers.Select(number => Invariant($"{number}")));

    /// <summary>The items of a list, cut at commas outside quotes.</summary>
    public static string[] Items(string value) => CellSplitter.Split(Unwrap(value).Replace('\n', ' '), ',');

    /// <summary>A value without its braces.</summary>
    public static string Unwrap(string value) => (value is ['{', .. var inside, '}'] ? inside : value).Trim();

    /// <summary>A single value without braces, quotes or a comment after it; null if it is absent or empty.</summary>
    public string? Text(string key) =>
        Fields.TryGetValue(key, out string? value)
            && Unwrap(value).Split(';', '#')[0].Trim(' ', '\t', '\n', '"', '\'') is [_, ..] text
            ? text
            : null;

    public double? Number(string key) => Text(key) switch
    {
        null => null,
        var text when NumberText.TryParse(text, out double number) => number,
        var text when text.TrimStart('-', '+').Equals("inf", StringComparison.OrdinalIgnoreCase) => double.PositiveInfinity,
        var text when NumberText.IsMissing(text) => null,
        var text => throw Refusal($"'{key}' is {TextFile.Quote(text)}, not a number"),
    };

    public long? WholeNumber(string key)
    {
        if (Text(key) is not { } text)
        {
            return null;
        }

        // 512.0 is 512, but 1.000 may be one or a thousand.
        if (long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out long whole) && whole >= 0)
        {
            return whole;
        }

        return !NumberText.MayBeThousands(text) && NumberText.TryParse(text, out double number)
            && double.IsInteger(number) && number is >= 0 and < 1e15
                ? (long)number
                : throw Refusal($"'{key}' is {TextFile.Quote(text)}, not a plain whole number");
    }

    public long Required(string key) => WholeNumber(key)
        ?? throw new BadFileException(Path, $"the header does not give '{key}'", $"Add a line '{key} = ...' with its value.");

    /// <summary>A list of so many numbers. One that does not fit is left unused, with a warning.</summary>
    public double[]? Numbers(string key, int count)
    {
        double[]? numbers = TryNumbers(key, count, out string? fault);
        if (fault is not null)
        {
            Warnings.Add("header-list-unused", $"The header's '{key}' is not used, since {fault}.");
        }

        return numbers;
    }

    /// <summary>The count settles whether commas are separators, decimal marks or both.</summary>
    public double[]? TryNumbers(string key, int count, out string? fault)
    {
        fault = null;
        if (!Fields.TryGetValue(key, out string? value) || Unwrap(value) is not [_, ..] text)
        {
            return null;
        }

        const StringSplitOptions Tidy = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;
        string[] byCommas = text.Trim('[', ']').Split([',', ';', ' ', '\t', '\n'], Tidy);
        string[] bySpaces =
            [.. text.Split([';', ' ', '\t', '\n'], Tidy).Select(word => word.Trim(',')).Where(word => word.Length > 0)];
        string[] items = byCommas.Length == count ? byCommas : ArePairs(byCommas, count) ? Paired(byCommas) : bySpaces;
        double[] numbers = new double[items.Length];
        int read = 0;
        while (read < items.Length && NumberText.TryParse(items[read].Trim('"', '\''), out numbers[read]))
        {
            read++;
        }

        fault = items.Length != count ? Invariant($"it has {byCommas.Length} values for {count} bands")
            : read < count ? $"{TextFile.Quote(items[read])} is not a number"
            : null;
        return fault is null ? numbers : null;
    }

    public BadFileException Refusal(string cause, string remedy = Remedy) => new(Path, cause, remedy);

    private static bool IsComment(string line) => line.AsSpan().TrimStart() is [';' or '#', ..];

    /// <summary>
    /// In "400,5,410,25" wholes and decimals alternate: the wholes never fall, though the list as it stands does.
    /// </summary>
    private static bool ArePairs(string[] items, int count)
    {
        static bool Rises(IEnumerable<string> digits) =>
            digits.SequenceEqual(digits.OrderBy(number => number.Length).ThenBy(number => number, StringComparer.Ordinal));

        return items.Length == 2 * count && items.All(item => item.All(char.IsAsciiDigit))
            && Rises(items.Chunk(2).Select(pair => pair[0])) && !Rises(items);
    }

    private static string[] Paired(string[] items) => [.. items.Chunk(2).Select(pair => $"{pair[0]}.{pair[1]}")];

    private static string KeyOf(string text)
    {
        string key = string.Join(' ', text.ToLowerInvariant().Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries));
        return StandardKeys.Contains(key.Replace('_', ' ')) ? key.Replace('_', ' ') : key;
    }

    private void Add(string key, string value)
    {
        if (Fields.TryGetValue(key, out string? earlier) && earlier != value && Warnings.Count < 10)
        {
            Warnings.Add("header-key-repeated", $"The header gives {TextFile.Quote(key)} twice; the last value is used.");
        }

        Fields[key] = value;
    }

    /// <summary>A value in braces runs to the one that closes them, and may begin on the line after its key.</summary>
    private string ReadValue(string key, string start, string[] lines, ref int index)
    {
        int keyLine = index + 1;
        if (start.Length == 0 && keyLine < lines.Length && lines[keyLine].TrimStart().StartsWith('{'))
        {
            start = lines[++index].Trim();
        }

        if (!start.StartsWith('{'))
        {
            return start;
        }

        var value = new StringBuilder();
        int depth = 0;
        for (string line = start; ; line = lines[index].TrimEnd())
        {
            foreach (char letter in line.AsSpan().TrimStart().StartsWith(';') && !line.Contains('}') ? "" : line + "\n")
            {
                value.Append(letter);
                depth += letter == '{' ? 1 : letter == '}' ? -1 : 0;
                if (depth == 0)
                {
                    return value.ToString();
                }
            }

            if (++index == lines.Length)
            {
                throw Refusal(Invariant($"the brace of {TextFile.Quote(key)} on line {keyLine} is never closed"), "Add the '}'.");
            }
        }
    }
}
