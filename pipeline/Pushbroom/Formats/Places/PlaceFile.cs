using System.Text.Json;
using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Formats;

/// <summary>Reads a path, a coast or a list of targets: a table with latitude and longitude columns, or GeoJSON.</summary>
public static class PlaceFile
{
    private const int MostMegabytes = 16;

    private static readonly string[] Latitude = ["lat", "latitude"];
    private static readonly string[] Longitude = ["lon", "longitude", "long", "lng"];
    private static readonly string[] Weight = ["weight", "priority"];
    private static readonly string[] Name = ["name", "target", "label", "city", "site", "place", "station", "id"];

    /// <summary>The points of a path or a coast, in the order of the file.</summary>
    /// <exception cref="BadFileException">The file holds no such points, or a line that may be a row or a comment.</exception>
    public static IReadOnlyList<GeodeticPoint> ReadPath(string path) => ReadPath(path, warnings: null);

    /// <summary>Targets in the order of the file, with the column or property weight (or priority), and name.</summary>
    /// <exception cref="BadFileException">The file holds no such points, or a line that may be a row or a comment.</exception>
    public static IReadOnlyList<WeightedTarget> ReadTargets(string path) => ReadTargets(path, warnings: null);

    /// <summary>With a list of warnings, a line that may be a row or a comment is named there instead of refused.</summary>
    internal static IReadOnlyList<GeodeticPoint> ReadPath(string path, List<Warning>? warnings) =>
        [.. Read(path, hasWeights: false, warnings).Select(target => target.Place)];

    internal static IReadOnlyList<WeightedTarget> ReadTargets(string path, List<Warning>? warnings) =>
        Read(path, hasWeights: true, warnings);

    private static List<WeightedTarget> Read(string path, bool hasWeights, List<Warning>? warnings)
    {
        string text = TextFile.Read(path, MostMegabytes);
        List<WeightedTarget> places = JsonSource.LooksLikeJson(text)
            ? FromGeoJson(JsonSource.Parse(text, path, "Export it again as GeoJSON points or a line, in WGS 84."), hasWeights)
            : FromTable(path, text, hasWeights, warnings);
        return places.Count switch
        {
            0 => throw new BadFileException(path, "it holds too few points: none", "Give one for each row or feature."),
            > PlanDraft.MostPlaces => throw new BadFileException(
                path, Invariant($"it holds {places.Count} points, and at most {PlanDraft.MostPlaces} are taken"), "Simplify it."),
            _ => places,
        };
    }

    private static List<WeightedTarget> FromTable(string path, string text, bool hasWeights, List<Warning>? warnings)
    {
        string[] lines = text.Split('\n');
        TextTable table = TextTable.TryParse(path, lines, [.. Latitude, .. Longitude, .. Weight])
            ?? throw new BadFileException(path, "no header row names its columns", "Put 'lat,lon' above the rows, or 'lon,lat'.");
        if (warnings is null || table.Rows.Count == 0)
        {
            table.ThrowIfInDoubt();
        }

        warnings?.AddRange(table.Warnings);
        (TextColumn latitude, TextColumn longitude) = (table.Require(Latitude), table.Require(Longitude));
        TextColumn? weight = hasWeights ? table.Find(Weight) : null;
        TextColumn? name = Name.SelectMany(alias => table.Columns.Where(column => column.Is(alias))).FirstOrDefault();
        double Degrees(TextRow row, TextColumn column) =>
            table.Number(row, column) * (column.Unit is "rad" or "radians" ? 180 / Math.PI : 1);

        WeightedTarget Target(TextRow row)
        {
            var target = new WeightedTarget(
                new GeodeticPoint(Degrees(row, latitude), Degrees(row, longitude)),
                weight is null || row[weight].Length == 0 ? 1 : table.Number(row, weight),
                name is null ? null : OnOneLine(row[name]));
            return Fault(target) is { } fault ? throw table.Refusal(row, $"the row {fault}", "Correct or remove it.") : target;
        }

        return [.. table.Rows.Select(Target)];
    }

    private static List<WeightedTarget> FromGeoJson(JsonSource json, bool hasWeights, JsonSource? properties = null)
    {
        (double weight, string? name) = (WeightOf(properties), NameOf(properties));
        List<WeightedTarget> All(JsonSource list) =>
            [.. list.Items(item => FromGeoJson(item, hasWeights, properties)).SelectMany(part => part)];
        WeightedTarget Position(JsonSource position)
        {
            WeightedTarget target = position.Items(part => part.Number()) is [var longitude, var latitude, ..]
                ? new WeightedTarget(new GeodeticPoint(latitude, longitude), weight, name)
                : throw position.Fault("is not a longitude and a latitude");
            return Fault(target) is { } fault ? throw position.Fault(fault) : target;
        }

        string type = json["type"].Text().Trim();
        return type switch
        {
            "FeatureCollection" => All(json["features"]),
            "GeometryCollection" => All(json["geometries"]),
            "Feature" => FromGeoJson(json["geometry"], hasWeights, hasWeights ? json.Find("properties") : null),
            "Point" => [Position(json["coordinates"])],
            "MultiPoint" or "LineString" => json["coordinates"].Items(Position),
            "MultiLineString" => [.. json["coordinates"].Items(line => line.Items(Position)).SelectMany(line => line)],
            _ => throw json.Fault($"is of the type {TextFile.Quote(type)}, which is neither points nor a line"),
        };
    }

    private static double WeightOf(JsonSource? properties) => Property(properties, Weight)?.Number() ?? 1;

    private static string? NameOf(JsonSource? properties) =>
        Property(properties, Name) is { Value.ValueKind: JsonValueKind.String or JsonValueKind.Number } name
            ? OnOneLine(name.Text())
            : null;

    private static JsonSource? Property(JsonSource? properties, string[] aliases)
    {
        string[] keys = properties?.Keys() ?? [];
        return aliases.SelectMany(alias => keys.Where(key => key.Equals(alias, StringComparison.OrdinalIgnoreCase)))
            .Select(key => properties?.Find(key))
            .FirstOrDefault(value => value is not null);
    }

    private static string? OnOneLine(string name) =>
        string.Concat(name.Select(letter => char.IsControl(letter) ? ' ' : letter)).Trim() is { Length: > 0 } text ? text : null;

    private static string? Fault(WeightedTarget target) => target switch
    {
        { Place.LatitudeDeg: < -90 or > 90 } => Invariant($"has a latitude of {target.Place.LatitudeDeg}, not -90 to 90"),
        { Place.LongitudeDeg: < -360 or > 360 } => Invariant($"has a longitude of {target.Place.LongitudeDeg}, not -360 to 360"),
        { Weight: < 0 or > 1e12 } => Invariant($"has a weight of {target.Weight}, not 0 to 1e12"),
        _ => null,
    };
}
