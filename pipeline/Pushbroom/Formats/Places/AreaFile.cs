using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>Reads an area on the ground from GeoJSON or a Shapefile.</summary>
public static class AreaFile
{
    /// <summary>All the file's polygons as one area, named after the file.</summary>
    /// <exception cref="BadFileException">It is missing, damaged or without polygons.</exception>
    public static GroundArea Read(string path)
    {
        GeoPolygon[] polygons = [.. VectorFile.Read(path).SelectMany(feature => feature.Polygons)];
        return polygons.Length > 0
            ? new GroundArea(Path.GetFileName(path), polygons, [.. VectorFile.FilesOf(path)])
            : throw new BadFileException(path, "it holds only points or lines, and no area", "Draw a polygon.");
    }

    /// <summary>An option that takes pixels or the name of an area's file.</summary>
    internal static RegionOrArea? RegionOrArea(this OptionValues values, OptionKey key) =>
        values.Parsed(key, text => Parse(VectorFile.Recognises(text) ? values.Location(key)! : text));

    internal static RegionOrArea Parse(string text)
    {
        if (VectorFile.Recognises(text))
        {
            return new RegionOrArea(null, Read(text));
        }

        return text.Contains(':')
            ? new RegionOrArea(Region.Parse(text), null)
            : throw new OptionException(
                $"'{text}' is not a region", $"Write {Region.Form}, ends excluded, or name a .geojson or .shp file.");
    }
}
