using Pushbroom.Analysis;
using Pushbroom.Cubes;
using Pushbroom.Formats.GeoTiff;

namespace Pushbroom.Formats;

/// <summary>Reads and writes class maps as ENVI classifications or GeoTIFF, with their names and colours.</summary>
public static class ClassMapFile
{
    private static readonly string[] PlaceKeys =
        [.. CarriedFields.AboutMap, "geo points", "pixel size", "x start", "y start"];

    /// <summary>Reads an ENVI classification, or any cube of one band of whole numbers. No-data is 0.</summary>
    /// <exception cref="BadFileException">It has several bands, or values that are not class numbers.</exception>
    public static ClassMap Read(string path)
    {
        if (Path.GetExtension(path).ToLowerInvariant() is ".png" && File.Exists(path))
        {
            throw new BadFileException(path, "labels are not read from pictures", "Convert it with 'gdal_translate -of ENVI'.");
        }

        using Cube cube = CubeFile.Open(path).WithoutPlaceWarning();
        CubeInfo info = cube.Info;
        return info.Shape.Bands == 1
            ? ClassMap.Collect(cube, info.Legend, info.Shape)
            : throw info.Refusal(
                Invariant($"it has {info.Shape.Bands} bands, but labels have one"), "Give an image of class numbers.");
    }

    /// <summary>
    /// Writes a header and its <c>.img</c>, or for a name that ends in <c>.tif</c> a GeoTIFF, with the pixels' places if they
    /// are known. Returns the files.
    /// </summary>
    public static IReadOnlyList<string> Write(ClassMap map, string headerPath)
    {
        bool fitsBytes = map.Classes[^1].Number <= byte.MaxValue;
        CubeInfo info = map.Info.AsLabels(map.Classes) with
        {
            HeaderFields = map.Info.HeaderFields.Where(field => PlaceKeys.Contains(field.Key)).ToDictionary(),
            Bands = [new Band { Name = "class" }],
            Encoding = new ValueEncoding(fitsBytes ? StoredType.UInt8 : StoredType.UInt16),
        };
        IValueStore store = fitsBytes
            ? new MemoryStore<byte>(info.Shape, AsBytes(map.Numbers))
            : new MemoryStore<ushort>(info.Shape, map.Numbers.ToArray());
        using var cube = new StoredCube(info, store);
        if (!GeoTiffFormat.Instance.IsOutputName(headerPath))
        {
            return EnviWriter.Write(cube, headerPath);
        }

        GeoTiffCube.Write(cube, headerPath);
        return [headerPath, GeoTiffLegend.SidecarOf(headerPath)];
    }

    private static byte[] AsBytes(ReadOnlySpan<ushort> numbers)
    {
        byte[] bytes = new byte[numbers.Length];
        System.Numerics.Tensors.TensorPrimitives.ConvertTruncating<ushort, byte>(numbers, bytes);
        return bytes;
    }
}
