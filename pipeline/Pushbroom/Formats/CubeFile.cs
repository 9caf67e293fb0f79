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
        options.Validate();
        StoredCube cube = CubeFormats.OfInput(path).Open(path, options);
        try
        {
            return cube.With(Georeferencing.Apply(cube.Info, options));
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

    /// <summary>Refuses an unknown ending before any work is done.</summary>
    internal static Action<Cube> WriterFor(string path)
    {
        CubeFormat format = CubeFormats.OfOutput(path);
        return cube => format.Write(cube, path);
    }
}
