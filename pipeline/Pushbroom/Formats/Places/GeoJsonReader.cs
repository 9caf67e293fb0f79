using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>Reads GeoJSON, also in its older form, in which a <c>crs</c> member names another coordinate system.</summary>
internal sealed partial class GeoJsonReader(CoordinateSystem? system)
{
    public static List<VectorFeature> Read(string path, string text)
    {
        JsonSource json = JsonSource.Parse(text, path, "Export it again as GeoJSON, in WGS 84.");
        var reader = new GeoJsonReader(SystemOf(json));
        return TypeOf(json) == "FeatureCollection" ? json["features"].Items(reader.Feature) : [reader.Feature(json)];
    }

    private static string TypeOf(JsonSource json) => json["type"].Text().Trim();

    /// <summary>Null for longitude and latitude on WGS 84.</summary>
    private static CoordinateSystem? SystemOf(JsonSource json)
    {
        string name = json.Find("crs")?.Find("properties")?.Find("name")?.Text().Trim() ?? "CRS84";
        if (name.EndsWith("CRS84", StringComparison.OrdinalIgnoreCase) || name.EndsWith(":4326", StringComparison.Ordinal))
        {
            return null;
        }

        Match code = EpsgCode().Match(name);
        return (code.Success ? CoordinateSystem.FromEpsg(int.Parse(code.Groups[1].Value, CultureInfo.InvariantCulture)) : null)
            ?? throw json["crs"].Fault($"is {TextFile.Quote(name)}, which is not a known coordinate system");
    }

    private static void AddAttributes(VectorFeature feature, JsonSource properties)
    {
        foreach (string key in properties.Keys())
        {
            feature.AddAttribute(key, properties.Find(key) switch
            {
                { Value.ValueKind: JsonValueKind.String or JsonValueKind.Number } value => value.Text(),
                _ => null,
            });
        }
    }

    [GeneratedRegex(@"EPSG\b.*\b([0-9]{4,6})$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex EpsgCode();

    private VectorFeature Feature(JsonSource json)
    {
        var feature = new VectorFeature();
        if ((TypeOf(json) == "Feature" ? json.Find("geometry") : json) is { } geometry)
        {
            AddGeometry(feature, geometry);
        }

        if (json.Find("properties") is { IsList: false } properties)
        {
            AddAttributes(feature, properties);
        }

        feature.AddAttribute("id", json.Find("id")?.Text());
        return feature;
    }

    private void AddGeometry(VectorFeature feature, JsonSource geometry)
    {
        switch (TypeOf(geometry))
        {
            case "GeometryCollection":
                geometry["geometries"].Items(part => part).ForEach(part => AddGeometry(feature, part));
                break;
            case "Point":
                feature.Points.Add(Position(geometry["coordinates"]));
                break;
            case "MultiPoint":
                feature.Points.AddRange(Positions(geometry["coordinates"]));
                break;
            case "LineString":
                feature.AddLine(Positions(geometry["coordinates"]));
                break;
            case "MultiLineString":
                geometry["coordinates"].Items(Positions).ForEach(feature.AddLine);
                break;
            case "Polygon":
                feature.AddPolygon(geometry["coordinates"].Items(Positions));
                break;
            case "MultiPolygon":
                geometry["coordinates"].Items(rings => rings.Items(Positions)).ForEach(feature.AddPolygon);
                break;
            case var other:
                throw geometry.Fault($"is of the type {TextFile.Quote(other)}, which is not points, lines or polygons");
        }
    }

    private GeodeticPoint[] Positions(JsonSource list) => [.. list.Items(Position)];

    private GeodeticPoint Position(JsonSource position) => position.Items(part => part.Number()) switch
    {
        [var x, var y, ..] when system is not null => system.ToPlace(x, y) ?? throw position.Fault("is not a place on the Earth"),
        [_, (< -90 or > 90) and var latitude, ..] =>
            throw position.Fault(Invariant($"has a latitude of {latitude}, not -90 to 90")),
        [(< -360 or > 360) and var longitude, _, ..] =>
            throw position.Fault(Invariant($"has a longitude of {longitude}, not -360 to 360")),
        [var longitude, var latitude, ..] => new GeodeticPoint(latitude, longitude),
        _ => throw position.Fault("is not a longitude and a latitude"),
    };
}
