using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>Reads a user's points, lines and polygons from GeoJSON or a Shapefile, and puts them on WGS 84.</summary>
internal static class VectorFile
{
    public const int MostMegabytes = 128;

    private static readonly string[] GeoJsonEndings = [".geojson", ".json"];

    public static bool Recognises(string path) =>
        ShapefileReader.Recognises(path) || GeoJsonEndings.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    /// <summary>The features that have a place, in the order of the file; at least one.</summary>
    public static IReadOnlyList<VectorFeature> Read(string path)
    {
        List<VectorFeature> features = ShapefileReader.Recognises(path)
            ? ShapefileReader.Read(path)
            : GeoJsonReader.Read(path, TextFile.Read(path, MostMegabytes));
        features.RemoveAll(feature => feature.IsEmpty);
        return features.Count > 0
            ? features
            : throw new BadFileException(path, "it holds no points, lines or polygons", "Check that the right layer was saved.");
    }

    /// <summary>The file and those beside it that are read with it.</summary>
    public static IEnumerable<string> FilesOf(string path) =>
        ShapefileReader.Recognises(path) ? ShapefileReader.FilesOf(path) : [path];
}
