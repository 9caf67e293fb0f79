namespace Pushbroom.Geometry;

/// <summary>One thing on a user's map: its points, lines and areas on WGS 84, and what the file says about it.</summary>
internal sealed class VectorFeature
{
    /// <summary>The attributes and columns that may hold a place's name, the likeliest first.</summary>
    public static readonly string[] NameKeys = ["name", "target", "label", "city", "site", "place", "station", "id"];

    public List<GeodeticPoint> Points { get; } = [];

    public List<GeodeticPoint[]> Lines { get; } = [];

    public List<GeoPolygon> Polygons { get; } = [];

    /// <summary>As text, under keys of any case. Those without a value are left out.</summary>
    public Dictionary<string, string> Attributes { get; } = new(StringComparer.OrdinalIgnoreCase);

    public string? Name => Attribute(NameKeys);

    public bool IsEmpty => Points.Count + Lines.Count + Polygons.Count == 0;

    /// <summary>The lines, and every ring of the polygons.</summary>
    public IEnumerable<GeodeticPoint[]> Outlines =>
        Lines.Concat(Polygons.SelectMany(polygon => polygon.Holes.Prepend(polygon.Outer)));

    /// <summary>A name without line breaks or space around it; null if nothing is left.</summary>
    public static string? OnOneLine(string name) =>
        string.Concat(name.Select(letter => char.IsControl(letter) ? ' ' : letter)).Trim() is { Length: > 0 } text ? text : null;

    /// <summary>The first of these attributes that has a value.</summary>
    public string? Attribute(params string[] keys) =>
        keys.Select(Attributes.GetValueOrDefault).FirstOrDefault(value => value is not null);

    public bool Contains(GeodeticPoint place) => Polygons.Exists(polygon => polygon.Contains(place));

    public void AddAttribute(string key, string? value)
    {
        if (OnOneLine(value ?? "") is { } text)
        {
            Attributes.TryAdd(key.Trim(), text);
        }
    }

    public void AddLine(GeodeticPoint[] line)
    {
        if (line.Length > 0)
        {
            Lines.Add(line);
        }
    }

    /// <summary>The outer ring comes first. Rings that were left open are closed.</summary>
    public void AddPolygon(IEnumerable<GeodeticPoint[]> rings)
    {
        GeodeticPoint[][] closed =
            [.. rings.Where(ring => ring.Length > 0).Select(ring => ring[0] == ring[^1] ? ring : [.. ring, ring[0]])];
        if (closed.Length > 0)
        {
            Polygons.Add(new GeoPolygon(closed[0], closed[1..]));
        }
    }
}
