namespace Pushbroom;

/// <summary>Something the user should know about a result: a repair, an assumption, or what was left out and why.</summary>
/// <param name="Kind">For programs: a name such as <c>no-geolocation</c>, which stays the same from release to release.</param>
/// <param name="Text">For people: whole sentences, whose wording may change.</param>
public sealed record Warning(string Kind, string Text)
{
    /// <summary>The kind of a warning that came as text alone, from a user's stage or from a file without kinds.</summary>
    public const string OtherKind = "other";

    /// <summary>The text.</summary>
    public override string ToString() => Text;
}

/// <summary>A kind is named where its warning is worded. One that code steers by is a constant of that class.</summary>
internal static class WarningLists
{
    public static void Add(this List<Warning> warnings, string kind, string text) => warnings.Add(new Warning(kind, text));

    public static string[] Texts(this IEnumerable<Warning> warnings) => [.. warnings.Select(warning => warning.Text)];

    /// <summary>The same warnings, saying which of several captures or results they are about.</summary>
    public static IEnumerable<Warning> About(this IEnumerable<Warning> warnings, string subject) =>
        warnings.Select(warning => warning with { Text = $"{subject}: {warning.Text}" });

    /// <summary>For a list that is set as plain texts: those that were in it before keep their kinds.</summary>
    public static Warning[] ReplacedBy(this IReadOnlyList<Warning> earlier, IEnumerable<string> texts) =>
        [.. texts.Select(text => earlier.FirstOrDefault(warning => warning.Text == text) ?? new(Warning.OtherKind, text))];
}
