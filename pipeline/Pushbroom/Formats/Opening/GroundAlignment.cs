using System.Runtime.CompilerServices;
using Pushbroom.Alignment;
using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Mapping;

namespace Pushbroom.Formats;

/// <summary>Aligns a freshly opened cube on what its options name: the built-in coast, a shoreline file or a picture.</summary>
internal static class GroundAlignment
{
    private static readonly string[] OtherVectorEndings = [".gpkg", ".kml", ".kmz", ".gml", ".shp.zip", ".shx", ".dbf"];

    // A batch shares its options, and reads a shoreline file once.
    private static readonly ConditionalWeakTable<InputOptions, GeodeticPoint[][]> Shorelines = [];

    /// <summary>Reads the cube once, unless nothing is in reach. Disposing the result disposes the cube.</summary>
    public static Cube Apply(Cube cube, InputOptions options)
    {
        if (options.AlignOn is not { } reference)
        {
            return cube;
        }

        if (!Registration.IsLocated(cube.Info))
        {
            var none = new AlignmentResult(reference) { Reason = "it has no geolocation to start from" };
            return cube.With(Aligner.Unaligned(cube.Info, none));
        }

        CubeInfo aligned = Aligned(new Aligner(cube, reference), reference, options);
        return cube.With(HeightModel.AfterTurn(aligned, options));
    }

    /// <summary>The files that the reference is read from. One that cannot serve is refused.</summary>
    public static IEnumerable<string> CheckedFiles(InputOptions options)
    {
        if (options.AlignOn is not { } path || path == AlignmentResult.Coast)
        {
            return [];
        }

        if (!Path.Exists(path))
        {
            string remedy = $"Give {InputKeys.Align} a shoreline, a picture, or the word {AlignmentResult.Coast}.";
            throw new BadFileException(path, "there is no such file", remedy);
        }

        if (ShorelineOf(options) is not null)
        {
            return VectorFile.FilesOf(path);
        }

        using Cube picture = OpenPicture(path);
        return picture.Info.InputFiles;
    }

    private static CubeInfo Aligned(Aligner aligner, string reference, InputOptions options)
    {
        if (reference == AlignmentResult.Coast || VectorFile.Recognises(reference))
        {
            return aligner.OnShore(ShorelineOf(options));
        }

        using Cube picture = OpenPicture(reference);
        return aligner.OnPicture(picture);
    }

    /// <summary>Null unless the options name a file of lines or polygons.</summary>
    private static GeodeticPoint[][]? ShorelineOf(InputOptions options) =>
        VectorFile.Recognises(options.AlignOn!) ? Shorelines.GetValue(options, given => ReadShoreline(given.AlignOn!)) : null;

    private static GeodeticPoint[][] ReadShoreline(string path)
    {
        GeodeticPoint[][] lines = [.. VectorFile.Read(path).SelectMany(feature => feature.Outlines)];
        return lines.Length > 0
            ? lines
            : throw new BadFileException(path, "it holds only points", "A shoreline to align on is made of lines or polygons.");
    }

    private static Cube OpenPicture(string path)
    {
        if (Array.Exists(OtherVectorEndings, ending => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase)))
        {
            throw new BadFileException(
                path,
                "a shoreline is read only from GeoJSON or an unpacked Shapefile",
                "Name the .shp file, or convert it with 'ogr2ogr OUT.geojson IN'.");
        }

        Cube picture = CubeFile.Open(path);
        if (Registration.IsLocated(picture.Info))
        {
            return picture;
        }

        picture.Dispose();
        throw new BadFileException(
            path, "its pixels have no places, so nothing can be aligned on it", "Give a map, or a product with geolocation.");
    }
}
