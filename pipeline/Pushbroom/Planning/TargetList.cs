namespace Pushbroom.Planning;

/// <summary>Targets as a reader is told of them.</summary>
internal static class TargetList
{
    /// <summary>Their rows, each with its name if it has one: "0 (Bodø), 3".</summary>
    public static string Of(IEnumerable<int> rows, IReadOnlyDictionary<int, string> names)
    {
        string Label(int row) => names.TryGetValue(row, out string? name) ? Invariant($"{row} ({name})") : Invariant($"{row}");
        return string.Join(", ", rows.Select(Label).DefaultIfEmpty("none"));
    }
}
