using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats.NetCdf;

/// <summary>
/// Places a NetCDF or HDF5 cube by the grid that it lies on, or by the latitudes and longitudes stored for its pixels.
/// </summary>
internal static class NetCdfPlaces
{
    /// <summary>A product's own record, if it placed the cube, holds over both.</summary>
    public static CubeInfo Attach(CubeInfo info, NetCdfTree tree, NetCdfVariable cube, AxisOrder order, bool isProduct)
    {
        var navigation = new StoredNavigation(tree, cube, cube.Dimensions[order.Lines], cube.Dimensions[order.Samples]);
        info = info.Geolocation is SensorModel ? info : Place(info, tree, cube, order, navigation, isProduct);
        info = isProduct && info.Geolocation is { } places ? info with { Geolocation = navigation.WithHeights(places) } : info;
        return isProduct && !tree.IsSealed ? WithEditedPlaces(info, navigation) : info;
    }

    /// <summary>A program that mirrors a product, or places it anew, changes its layers and not its record.</summary>
    private static CubeInfo WithEditedPlaces(CubeInfo info, StoredNavigation navigation) =>
        info.Geolocation is { } recorded && navigation.Choose(clock: null, []) is { } stored && !Agree(recorded, stored)
            ? (info with { Geolocation = stored }).WithWarning(
                "places-edited",
                "Another program changed the product's latitudes and longitudes. They are taken, and not the recorded geometry.")
            : info;

    private static CubeInfo Place(
        CubeInfo info, NetCdfTree tree, NetCdfVariable cube, AxisOrder order, StoredNavigation navigation, bool isProduct)
    {
        (Dimension lines, Dimension samples) = (cube.Dimensions[order.Lines], cube.Dimensions[order.Samples]);
        if (info.Geolocation is { } recorded)
        {
            return info with { Geolocation = navigation.WithAngles(recorded, "") };
        }

        CubeInfo onGrid = EnviMap.Attach(info, CarriedFields.Of(info));
        if (!isProduct && onGrid.Geolocation is null)
        {
            onGrid = HdfEos.Of(tree, cube)?.Attach(onGrid) ?? onGrid;
            onGrid = onGrid.Geolocation is null ? new CfGrid(tree, cube, lines, samples).Attach(onGrid) : onGrid;
        }

        // A grid is exact where stored degrees are rounded, but a swath's file may describe the grid of another product.
        var warnings = new List<Warning>();
        Geolocation? stored = navigation.Choose(isProduct || info.Capture?.RowsFault is not null ? null : info.Clock, warnings);
        if (onGrid.Geolocation is { } grid && (stored is null || Agree(grid, stored)))
        {
            return onGrid with { Geolocation = navigation.WithAngles(grid, "") };
        }

        return stored is null
            ? onGrid with { WhyUnplaced = onGrid.WhyUnplaced ?? navigation.Fault }
            : info with { Geolocation = stored, TypedWarnings = [.. info.TypedWarnings, .. warnings] };
    }

    /// <summary>NEON's files hold the fields of an ENVI header as variables.</summary>
    public static Dictionary<string, string> MapFields(NetCdfTree tree)
    {
        (string Name, string Key, string Prefix)[] known =
            [("Map_Info", MapInfo.Key, ""), ("EPSG Code", EnviMap.WktKey, "EPSG:"),
                ("Coordinate_System_String", EnviMap.WktKey, "")];
        var fields = new Dictionary<string, string>();
        foreach ((string name, string key, string prefix) in known)
        {
            if (tree.Variables.Find(variable => variable.Name == name)?.Content.Read() is string[] and [var text])
            {
                string value = prefix + text.Trim('{', '}', ' ');
                fields[key] = $"{{{(prefix.Length > 0 ? CoordinateSystem.FromWkt(value)?.ToWkt() : value)}}}";
            }
        }

        return fields.ContainsKey(MapInfo.Key) ? fields : [];
    }

    /// <summary>To within a pixel and the rounding of 32-bit degrees, at the corners and in the middle.</summary>
    private static bool Agree(Geolocation grid, Geolocation stored)
    {
        const double RoundingM = 3;
        (int lastLine, int lastSample) = (grid.Lines - 1, grid.Samples - 1);
        (int Line, int Sample)[] probes =
            [(0, 0), (0, lastSample), (lastLine, 0), (lastLine, lastSample), (lastLine / 2, lastSample / 2)];
        static Vector3D? Foot(Geolocation places, double line, double sample) =>
            places.PixelToGround(line, sample) is { } ground ? Wgs84.ToEarth(ground with { HeightM = 0 }) : null;

        return Array.TrueForAll(probes, at =>
        {
            Vector3D? onGrid = Foot(grid, at.Line, at.Sample);
            double? pixelM = (Foot(grid, at.Line + 0.7, at.Sample + 0.7) - onGrid)?.Length;
            return !((Foot(stored, at.Line, at.Sample) - onGrid)?.Length > pixelM + RoundingM);
        });
    }
}
