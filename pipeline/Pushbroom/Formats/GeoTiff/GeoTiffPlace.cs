using System.Globalization;
using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Mapping.Maps;

namespace Pushbroom.Formats.GeoTiff;

/// <summary>
/// Where a GeoTIFF lies: the values of its tags. Image coordinates count from the outer corner of the first pixel.
/// </summary>
internal sealed record GeoTiffPlace
{
    private const int TiesPerSide = 12;
    private const int UserDefined = 32767;

    /// <summary>Null where <see cref="Wkt"/> gives the coordinate system, or nothing does.</summary>
    public int? EpsgCode { get; private init; }

    public string? Wkt { get; private init; }

    /// <summary>Six numbers for each: column, row, 0, x, y, 0.</summary>
    public double[]? TiePoints { get; private init; }

    public double[]? PixelScale { get; private init; }

    /// <summary>Four by four, for a grid that is turned or mirrored.</summary>
    public double[]? Transformation { get; private init; }

    /// <summary>The text that <see cref="Keys"/> points into, in the form in which GDAL reads a whole definition.</summary>
    public string? KeyText => Wkt is null ? null : $"ESRI PE String = {Wkt}|";

    public static GeoTiffPlace Of(MapGrid grid) =>
        Affine((grid.Left, grid.Top), (grid.CellX, 0), (0, -grid.CellY)) with { EpsgCode = grid.Projection.EpsgCode };

    /// <summary>A cube's <c>map info</c>; else a lattice of control points from its geolocation; else null.</summary>
    public static GeoTiffPlace? Of(CubeInfo info, IReadOnlyDictionary<string, string> fields)
    {
        if (fields.GetValueOrDefault(MapInfo.Key) is not { } text || MapInfo.Parse(text) is not { } map)
        {
            return info.Geolocation is { } geolocation ? Tied(geolocation) : null;
        }

        // The steps are taken about the map's origin, where they lose no digits.
        Func<double, double, (double X, double Y)> step = (map with { Tie = (1.5, 1.5), TieOnMap = (0, 0) }).PixelToMap();
        int? code = EpsgCodeOf(map);
        string? wkt = code is null && fields.GetValueOrDefault("coordinate system string") is { } stated
            ? EnviHeader.Unwrap(stated)
            : null;
        return Affine(map.PixelToMap()(-0.5, -0.5), step(0, 1), step(1, 0)) with
        {
            EpsgCode = code,
            Wkt = wkt is { Length: > 0 and < 30_000 }
                ? string.Concat(wkt.Where(letter => letter is >= ' ' and <= '~' and not '|'))
                : null,
        };
    }

    /// <summary>
    /// The GeoKey directory: a header, then key, location, count and value for each. Null without a coordinate system.
    /// </summary>
    public short[]? Keys()
    {
        const int ModelType = 1024, RasterType = 1025, GeographicType = 2048, ProjectedType = 3072, Citation = 3073;
        const int Projected = 1, Geographic = 2, PixelIsArea = 1;
        int[]? keys = EpsgCode switch
        {
            >= 4000 and < 5000 and int code =>
                [ModelType, 0, 1, Geographic, RasterType, 0, 1, PixelIsArea, GeographicType, 0, 1, code],
            int code => [ModelType, 0, 1, Projected, RasterType, 0, 1, PixelIsArea, ProjectedType, 0, 1, code],
            _ when KeyText is { } text =>
                [ModelType, 0, 1, UserDefined, RasterType, 0, 1, PixelIsArea, Citation, GeoTiffTags.KeyText, text.Length, 0],
            _ => null,
        };
        return keys is null ? null : Array.ConvertAll([1, 1, 0, keys.Length / 4, .. keys], value => (short)value);
    }

    private static GeoTiffPlace Affine(
        (double X, double Y) corner, (double X, double Y) perColumn, (double X, double Y) perRow) =>
        (perColumn, perRow) is (( > 0, 0), (0, < 0))
            ? new GeoTiffPlace { TiePoints = [0, 0, 0, corner.X, corner.Y, 0], PixelScale = [perColumn.X, -perRow.Y, 0] }
            : new GeoTiffPlace
            {
                Transformation = [perColumn.X, perRow.X, 0, corner.X, perColumn.Y, perRow.Y, 0, corner.Y, 0, 0, 0, 0, 0, 0, 0, 1],
            };

    private static GeoTiffPlace? Tied(Geolocation geolocation)
    {
        static IEnumerable<int> Spread(int count) =>
            Enumerable.Range(0, TiesPerSide).Select(step => step * (count - 1) / (TiesPerSide - 1)).Distinct();

        (int Line, int Sample, GeodeticPoint Place)[] ties = [..
            from line in Spread(geolocation.Lines)
            from sample in Spread(geolocation.Samples)
            let place = geolocation.PixelToGround(line, sample)
            where place is not null
            select (line, sample, place.Value)];
        if (ties.Length < 3)
        {
            return null;
        }

        GeodeticPoint middle = ties[ties.Length / 2].Place;
        MapProjection projection = Math.Abs(middle.LatitudeDeg) > 84
            ? MapProjection.UtmAt(middle)
            : MapProjection.GeographicAt(middle);
        return new GeoTiffPlace
        {
            EpsgCode = projection.EpsgCode,
            TiePoints = [..
                from tie in ties
                let onMap = projection.Project(tie.Place)
                where !double.IsNaN(onMap.X)
                from number in (double[])[tie.Sample + 0.5, tie.Line + 0.5, 0, onMap.X, onMap.Y, 0]
                select number],
        };
    }

    private static int? EpsgCodeOf(MapInfo map)
    {
        string[] plain = [.. map.Rest.Where(item => !item.Contains('=')).Select(TextColumn.KeyOf)];
        string? unit = map.Named("units") is { } named ? TextColumn.KeyOf(named) : null;
        int zone = plain is [var digits, ..] && int.TryParse(digits, CultureInfo.InvariantCulture, out int number) ? number : 0;
        return (TextColumn.KeyOf(map.Projection), unit) switch
        {
            ("geographiclatlon", null or "degrees" or "degree") => plain switch
            {
                ["wgs84" or "wgs1984", ..] => MapProjection.GeographicCode,
                ["northamerica1983", ..] => 4269,
                ["northamerica1927", ..] => 4267,
                _ => null,
            },
            ("utm", null or "meters" or "meter" or "metres") when zone is >= 1 and <= 60 => plain switch
            {
                [_, "north", "wgs84" or "wgs1984", ..] => 32600 + zone,
                [_, "south", "wgs84" or "wgs1984", ..] => 32700 + zone,
                [_, "north", "northamerica1983", ..] when zone <= 23 => 26900 + zone,
                [_, "north", "northamerica1927", ..] when zone <= 22 => 26700 + zone,
                _ => null,
            },
            _ => null,
        };
    }
}
