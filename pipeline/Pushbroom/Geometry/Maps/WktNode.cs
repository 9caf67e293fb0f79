using System.Globalization;
using System.Text.RegularExpressions;

namespace Pushbroom.Geometry;

/// <summary>
/// One <c>KEYWORD["name", 1, OTHER[...]]</c> of well-known text. ProjNET's own reader knows neither WKT 2 nor ESRI's.
/// </summary>
internal sealed partial class WktNode(string keyword)
{
    private const int MostDepth = 16;

    public string Keyword { get; } = keyword.ToUpperInvariant();

    /// <summary>Its texts, numbers and bare words, in order.</summary>
    public List<string> Values { get; } = [];

    public List<WktNode> Children { get; } = [];

    public string Name => Values.ElementAtOrDefault(0) ?? "";

    /// <summary>Null unless the text begins with one whole node.</summary>
    public static WktNode? Parse(string text)
    {
        var open = new Stack<WktNode>();
        foreach (GroupCollection token in Token().Matches(text).Select(match => match.Groups))
        {
            if (token["keyword"].Success && open.Count < MostDepth)
            {
                var node = new WktNode(token["keyword"].Value);
                open.FirstOrDefault()?.Children.Add(node);
                open.Push(node);
            }
            else if (open.Count == 0 || token["keyword"].Success)
            {
                return null;
            }
            else if (token["value"].Success)
            {
                open.Peek().Values.Add(token["value"].Value);
            }
            else if (open.Pop() is var closed && open.Count == 0)
            {
                return closed;
            }
        }

        return null;
    }

    /// <summary>Dialects differ in letter case, spaces, underscores and brackets.</summary>
    public static bool IsSameName(string first, string second)
    {
        for (int here = 0, there = 0; ; here++, there++)
        {
            (here, there) = (NextLetter(first, here), NextLetter(second, there));
            if (here == first.Length || there == second.Length
                || char.ToUpperInvariant(first[here]) != char.ToUpperInvariant(second[there]))
            {
                return here == first.Length && there == second.Length;
            }
        }
    }

    public WktNode? Child(params string[] keywords) => Children.Find(child => keywords.Contains(child.Keyword));

    /// <summary>Itself, or the first such node within it at any depth.</summary>
    public WktNode? Find(params string[] keywords) =>
        keywords.Contains(Keyword) ? this : Children.Select(child => child.Find(keywords)).OfType<WktNode>().FirstOrDefault();

    public double? Number(int index) =>
        double.TryParse(Values.ElementAtOrDefault(index), CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number)
            ? number
            : null;

    private static int NextLetter(string name, int index)
    {
        while (index < name.Length && !char.IsLetterOrDigit(name[index]))
        {
            index++;
        }

        return index;
    }

    [GeneratedRegex("""(?<keyword>\w+)\s*[\[(] | "(?<value>([^"]|"")*)" | (?<value>[^\s,\[\]()"]+) | [\])]""",
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Token();
}
