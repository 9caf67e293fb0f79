using System.Globalization;
using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Formats;

/// <summary>Reads a path, a coast or a list of targets: a table with latitude and longitude columns, or a map layer.</summary>
public static class PlaceFile
{
    private const int MostMegabytes = 16;

    private static readonly string[] Latitude = ["lat", "latitude"];
    private static readonly string[] Longitude = ["lon", "longitude", "long", "lng"];
    private static readonly string[] Weight = ["weight", "priority"];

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
        string? text = ShapefileReader.Recognises(path) ? null : TextFile.Read(path, MostMegabytes);
        List<WeightedTarget> places = text switch
        {
            null => FromFeatures(path, ShapefileReader.Read(path), hasWeights),
            _ when JsonSource.LooksLikeJson(text) => FromFeatures(path, GeoJsonReader.Read(path, text), hasWeights),
            _ => FromTable(path, text, hasWeights, warnings),
        };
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
        TextColumn? name =
            VectorFeature.NameKeys.SelectMany(alias => table.Columns.Where(column => column.Is(alias))).FirstOrDefault();
        double Degrees(TextRow row, TextColumn column) =>
            table.Number(row, column) * (column.Unit is "rad" or "radians" ? 180 / Math.PI : 1);

        WeightedTarget Target(TextRow row)
        {
            var target = new WeightedTarget(
                new GeodeticPoint(Degrees(row, latitude), Degrees(row, longitude)),
                weight is null || row[weight].Length == 0 ? 1 : table.Number(row, weight),
                name is null ? null : VectorFeature.OnOneLine(row[name]));
            return Fault(target) is { } fault ? throw table.Refusal(row, $"the row {fault}", "Correct or remove it.") : target;
        }

        return [.. table.Rows.Select(Target)];
    }

    private static List<WeightedTarget> FromFeatures(string path, List<VectorFeature> features, bool hasWeights)
    {
        IEnumerable<WeightedTarget> Targets(VectorFeature feature, int index)
        {
            BadFileException Refusal(string predicate) =>
                new(path, Invariant($"feature {index} {predicate}"), "Correct or remove it.");

            string weightText = (hasWeights ? feature.Attribute(Weight) : null) ?? "1";
            if (feature.Polygons.Count > 0 || feature.IsEmpty)
            {
                throw Refusal("is neither points nor a line");
            }

            if (!double.TryParse(weightText, NumberStyles.Float, CultureInfo.InvariantCulture, out double weight)
                || double.IsNaN(weight))
            {
                throw Refusal($"has a weight of {TextFile.Quote(weightText)}, which is not a number");
            }

            return feature.Points.Concat(feature.Lines.SelectMany(line => line))
                .Select(place => new WeightedTarget(place, weight, feature.Name))
                .Select(target => Fault(target) is { } fault ? throw Refusal(fault) : target);
        }

        return [.. features.SelectMany(Targets)];
    }

    private static string? Fault(WeightedTarget target) => target switch
    {
        { Place.LatitudeDeg: < -90 or > 90 } => Invariant($"has a latitude of {target.Place.LatitudeDeg}, not -90 to 90"),
        { Place.LongitudeDeg: < -360 or > 360 } => Invariant($"has a longitude of {target.Place.LongitudeDeg}, not -360 to 360"),
        { Weight: < 0 or > 1e12 } => Invariant($"has a weight of {target.Weight}, not 0 to 1e12"),
        _ => null,
    };
}
