using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Geometry.Control;

namespace Pushbroom.Formats.GeoTiff;

/// <summary>Gives a GeoTIFF its places: from its grid, a world file beside it, or its control points.</summary>
internal static class GeoTiffLocations
{
    private const int NumbersPerTie = 6;

    public static CubeInfo Attach(CubeInfo info, TiffDirectory tags, GdalItems items)
    {
        var keys = new GeoKeys(tags);
        CoordinateSystem? system = CoordinateSystem.FromWkt(items.Text(null, GdalItems.System) ?? "") ?? keys.System();
        double[] ties = tags.Numbers(Tag.TiePoints) ?? [];
        MapFrame? frame = MapFrame.FromGeoTransform(Numbers(items.Text(null, GdalItems.Transform) ?? ""))
            ?? OwnFrame(tags, ties, keys.IsPixelPoint);
        if (frame is null && ties.Length < 3 * NumbersPerTie && Beside(info.Source, ".tfw", ".tifw", ".wld") is { } world)
        {
            frame = WorldFrame(world);
            info = info with { InputFiles = [.. info.InputFiles, world] };
        }

        if (system is null && Beside(info.Source, ".prj") is { } definition)
        {
            system = CoordinateSystem.FromWkt(SmallText(definition));
            info = info with { InputFiles = [.. info.InputFiles, definition] };
        }

        return (frame, system) switch
        {
            (not null, null) when keys.EpsgCode is { } code => MapPlacing.Attach(info, frame, null) with
            {
                WhyUnplaced = Invariant($"its coordinate system, EPSG:{code}, is not known"),
            },
            (not null, _) => MapPlacing.Attach(info, frame, system),
            (null, not null) when ties.Length >= 3 * NumbersPerTie => ByTies(info, ties, system, keys.IsPixelPoint),
            _ when tags.Has(Tag.Rpc) => info with { WhyUnplaced = "it is placed only by RPCs, which 'gdalwarp -rpc' can apply" },
            _ => info with { WhyUnplaced = "the file gives no place on a map" },
        };
    }

    private static MapFrame? OwnFrame(TiffDirectory tags, double[] ties, bool isPixelPoint)
    {
        // Against the standard, some producers give a north-up image a negative height; GDAL forgives that too.
        MapFrame? frame = (tags.Numbers(Tag.PixelScale), ties, tags.Numbers(Tag.Transformation)) switch
        {
            ([not 0 and var width, not 0 and var height, ..], [var column, var row, _, var x, var y, ..], _) =>
                MapFrame.FromGeoTransform([x - column * width, width, 0, y + row * Math.Abs(height), 0, -Math.Abs(height)]),
            (_, _, { Length: 16 } matrix) =>
                MapFrame.FromGeoTransform([matrix[3], matrix[0], matrix[1], matrix[7], matrix[4], matrix[5]]),
            _ => null,
        };
        return isPixelPoint ? frame?.FromCentres() : frame;
    }

    private static MapFrame? WorldFrame(string path) =>
        Numbers(SmallText(path)) is [var xPerSample, var yPerSample, var xPerLine, var yPerLine, var x, var y]
            ? MapFrame.FromGeoTransform([x, xPerSample, xPerLine, y, yPerSample, yPerLine])?.FromCentres()
            : null;

    private static CubeInfo ByTies(CubeInfo info, double[] ties, CoordinateSystem system, bool isPixelPoint)
    {
        double toCentre = isPixelPoint ? 0 : -0.5;
        ControlPoint[] points = [..
            from tie in ties.Chunk(NumbersPerTie)
            let place = tie.Length == NumbersPerTie ? system.ToPlace(tie[3], tie[4]) : null
            where place is not null
            select new ControlPoint(new PixelPosition(tie[1] + toCentre, tie[0] + toCentre), Wgs84.ToEarth(place.Value), 0)];
        (int lines, int samples, _) = info.Shape;
        PolynomialGeolocation? Fit(int order) => PolynomialGeolocation.Fit(lines, samples, order, points);
        if ((Fit(2) ?? Fit(1)) is not { } fit)
        {
            return info with { WhyUnplaced = "its control points are too few, or lie on a line" };
        }

        return (info with { Geolocation = fit }).WithWarning(
            "places-from-tie-points",
            Invariant($"The places are a fit to the file's {points.Length} control points, and miss them by up to ")
                + Invariant($"{points.Max(fit.MissM):F0} m."));
    }

    private static string? Beside(string path, params string[] endings) => endings
        .SelectMany(ending => new[] { ending, ending.ToUpperInvariant() })
        .Select(ending => Path.ChangeExtension(path, ending))
        .FirstOrDefault(File.Exists);

    private static string SmallText(string path) => string.Join('\n', TextFile.ReadLines(path, mostMegabytes: 1));

    /// <summary>A comma ends a number only where points are the decimal marks.</summary>
    private static double[] Numbers(string text) => Array.ConvertAll(
        (text.Contains('.') ? text.Replace(',', ' ') : text).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries),
        word => NumberText.TryParse(word.Trim(','), out double number) ? number : double.NaN);
}
