using Pushbroom.Cubes;

namespace Pushbroom.Formats;

/// <summary>Opens and writes cubes in every format.</summary>
public static class CubeFile
{
    /// <summary>Opens a cube of any format that is read: NetCDF-4, HDF5, GeoTIFF, ENVI or a raw HYPSO capture.</summary>
    /// <exception cref="BadFileException">It is missing, damaged or of another kind.</exception>
    public static Cube Open(string path, InputOptions? options = null)
    {
        options ??= new InputOptions();
        return Open(path, options, aligns: true);
    }

    /// <summary>Aligning reads the whole cube, so a caller that may not need it can leave it for later.</summary>
    internal static Cube Open(string path, InputOptions options, bool aligns)
    {
        options.Validate();
        CubeFormat format = CubeFormats.OfInput(path);
        StoredCube cube = format.Open(path, options).WithNoData(options.NoData);
        try
        {
            CubeInfo info = Georeferencing.Apply(format.ReadsAnyLine ? NoDataSurvey.Of(cube) : cube.Info, options);
            Cube placed = cube.With(info with { InputFiles = [.. info.InputFiles, .. GroundAlignment.CheckedFiles(options)] });
            return aligns ? GroundAlignment.Apply(placed, options) : placed;
        }
        catch
        {
            cube.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Writes <c>.nc</c>, <c>.hdr</c> (with <c>.img</c>) or <c>.tif</c>. A cube as opened keeps its values exactly.
    /// </summary>
    public static void Write(Cube cube, string path) => WriterFor(path)(cube);

    /// <summary>The same, with a choice of layout and compression for <c>.nc</c>.</summary>
    public static void Write(Cube cube, string path, NetCdfOptions storage) => WriterFor(path, storage)(cube);

    /// <summary>Refuses an unknown ending before any work is done.</summary>
    internal static Action<Cube> WriterFor(string path, NetCdfOptions? storage = null)
    {
        CubeFormat format = CubeFormats.OfOutput(path);
        if (storage is not null)
        {
            return format is NetCdf.NetCdfFormat
                ? cube => NetCdfWriter.Write(FillValues.ForCopy(cube), path, storage)
                : throw new OptionException($"Only NetCDF has a choice of layout, so the output '{path}' must end in .nc.");
        }

        return cube => format.Write(FillValues.ForCopy(cube), path);
    }
}
