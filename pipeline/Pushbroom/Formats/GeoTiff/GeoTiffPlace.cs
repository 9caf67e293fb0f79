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

    /// <summary>Null where <see cref="Wkt"/> gives the coordinate system, or nothing does.</summary>
    public int? EpsgCode { get; private init; }

    public bool IsGeographic { get; private init; }

    public string? Wkt { get; private init; }

    /// <summary>Six numbers for each: column, row, 0, x, y, 0.</summary>
    public double[]? TiePoints { get; private init; }

    public double[]? PixelScale { get; private init; }

    /// <summary>Four by four, for a grid that is turned or mirrored.</summary>
    public double[]? Transformation { get; private init; }

    /// <summary>The text that <see cref="Keys"/> points into, in the form in which GDAL reads a whole definition.</summary>
    public string? KeyText => Wkt is null ? null : $"{GeoKeys.WktPrefix}{Wkt}|";

    public static GeoTiffPlace Of(MapGrid grid) =>
        Affine(new MapFrame((grid.Left, grid.Top), (grid.CellX, 0), (0, -grid.CellY))).In(grid.Projection);

    /// <summary>
    /// A cube's map; else a lattice of control points from its geolocation; else a map info that places nothing.
    /// </summary>
    public static GeoTiffPlace? Of(CubeInfo info, IReadOnlyDictionary<string, string> fields) => info.Geolocation switch
    {
        _ when MapGeolocation.Within(info.Geolocation) is { } map => Affine(map.Frame).In(map.System, null),
        { } geolocation => Tied(geolocation),
        null when MapInfo.Parse(fields.GetValueOrDefault(MapInfo.Key, "")) is { } map =>
            Affine(map.Frame).In(EnviMap.SystemOf(map, fields), EnviHeader.Unwrap(fields.GetValueOrDefault(EnviMap.WktKey, ""))),
        null => null,
    };

    /// <summary>
    /// The GeoKey directory: a header, then key, location, count and value for each. Null without a coordinate system.
    /// </summary>
    public short[]? Keys()
    {
        static int[] Directory(int model, int[] system) =>
            [1, 1, 0, 3, GeoKeys.ModelType, 0, 1, model, GeoKeys.RasterType, 0, 1, GeoKeys.PixelIsArea, .. system];

        int[]? keys = (EpsgCode, KeyText) switch
        {
            ({ } code, _) when IsGeographic => Directory(GeoKeys.Geographic, [GeoKeys.GeographicType, 0, 1, code]),
            ({ } code, _) => Directory(GeoKeys.Projected, [GeoKeys.ProjectedType, 0, 1, code]),
            (_, { } text) => Directory(GeoKeys.UserDefined, [GeoKeys.ProjectedCitation, (int)Tag.GeoKeyText, text.Length, 0]),
            _ => null,
        };
        return keys is null ? null : Array.ConvertAll(keys, value => (short)value);
    }

    private static GeoTiffPlace Affine(MapFrame frame)
    {
        ((double X, double Y) corner, (double X, double Y) along, (double X, double Y) down) = frame;
        return frame.IsNorthUp
            ? new GeoTiffPlace { TiePoints = [0, 0, 0, corner.X, corner.Y, 0], PixelScale = [along.X, -down.Y, 0] }
            : new GeoTiffPlace
            {
                Transformation = [along.X, down.X, 0, corner.X, along.Y, down.Y, 0, corner.Y, 0, 0, 0, 0, 0, 0, 0, 1],
            };
    }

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
            TiePoints = [..
                from tie in ties
                let onMap = projection.Project(tie.Place)
                where !double.IsNaN(onMap.X)
                from number in (double[])[tie.Sample + 0.5, tie.Line + 0.5, 0, onMap.X, onMap.Y, 0]
                select number],
        }.In(projection);
    }

    private GeoTiffPlace In(MapProjection projection) =>
        this with { EpsgCode = projection.EpsgCode, IsGeographic = projection.EpsgCode == MapProjection.GeographicCode };

    /// <summary>A definition that was stated is passed on as it is, since it may hold more than was understood.</summary>
    private GeoTiffPlace In(CoordinateSystem? system, string? statedWkt)
    {
        if (system is { EpsgCode: < GeoKeys.UserDefined })
        {
            return this with { EpsgCode = system.EpsgCode, IsGeographic = system.Rule is null };
        }

        string? wkt = statedWkt is { Length: > 0 and < 30_000 } ? statedWkt : system?.ToWkt();
        static bool FitsAKey(char letter) => letter is >= ' ' and <= '~' and not '|';
        return this with { Wkt = wkt is null ? null : string.Concat(wkt.Where(FitsAKey)) };
    }
}
