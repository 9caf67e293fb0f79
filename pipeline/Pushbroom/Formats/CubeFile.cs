using Pushbroom.Cubes;
using Pushbroom.Formats.Hdf5;
using Pushbroom.Formats.NetCdf;

namespace Pushbroom.Formats;

/// <summary>Opens and writes cubes in every format.</summary>
public static class CubeFile
{
    /// <summary>Opens a NetCDF-4 or HDF5 file, an ENVI header or its binary, or a raw HYPSO capture folder.</summary>
    /// <exception cref="BadFileException">It is missing, damaged or of another kind.</exception>
    public static Cube Open(string path, InputOptions? options = null)
    {
        options ??= new InputOptions();
        options.Validate();
        StoredCube cube = OpenStored(path, options);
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
    internal static Action<Cube> WriterFor(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".nc" or ".nc4" => cube => NetCdfWriter.Write(cube, path, new NetCdfOptions()),
        ".hdr" => cube => EnviWriter.Write(cube, path),
        ".tif" or ".tiff" => cube => GeoTiff.GeoTiffCube.Write(cube, path),
        _ => throw new OptionException($"The output '{path}' must end in .nc, .hdr or .tif."),
    };

    private static StoredCube OpenStored(string path, InputOptions options)
    {
        if (RawCaptureFolder.IsCapture(path))
        {
            return RawCaptureFolder.Open(path);
        }

        if (Directory.Exists(path))
        {
            throw new BadFileException(
                path, "it is a folder, but no raw HYPSO capture", "Name a cube in it; only process takes a folder of them.");
        }

        if (IsHdf5(path))
        {
            return NetCdfReader.Open(path, options.Variable, options.Axes is null ? null : AxisOrder.Parse(options.Axes));
        }

        return EnviReader.IsEnvi(path) ? EnviReader.Open(path) : throw new BadFileException(
            path, "it is not NetCDF-4 or HDF5, and has no ENVI header beside it", "If it is an ENVI binary, put its .hdr there.");
    }

    /// <summary>Tells by the content, and names what a file is when its ending promises NetCDF-4 in vain.</summary>
    private static bool IsHdf5(string path)
    {
        using FileStream file = InputFile.Open(path);
        if (!file.CanSeek)
        {
            throw new BadFileException(
                path, "it is a pipe, and cubes are not read from start to end", "Save it to a file first.");
        }

        if (Hdf5File.FindSuperblock(file.SafeFileHandle) is not null)
        {
            return true;
        }

        string extension = Path.GetExtension(path).ToLowerInvariant();
        Span<byte> start = stackalloc byte[64];
        start = start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        bool isClassic = start is [(byte)'C', (byte)'D', (byte)'F', 1 or 2 or 5, ..];
        if (isClassic || extension is ".nc" or ".nc4" or ".h5" or ".hdf5" or ".he5" or ".hdf")
        {
            (string cause, string remedy) = start switch
            {
                _ when isClassic => ("it is NetCDF-3, not NetCDF-4", "Convert it with 'nccopy -k nc4'."),
                [] => ("it is empty", "Copy or download it again."),
                [0x0E, 0x03, 0x13, 0x01, ..] => ("it is HDF4, not HDF5", "Convert it with h4toh5."),
                [0x1F, 0x8B, ..] or [(byte)'P', (byte)'K', ..] => ("it is a compressed archive", "Unpack it first."),
                _ when start.TrimStart(" \r\n\t"u8) is [(byte)'<', ..] =>
                    ("it is a web page, not NetCDF-4", "The download failed; fetch it again."),
                _ => ("it is not NetCDF-4 or HDF5", "Check that it is the right file, and whole."),
            };
            throw new BadFileException(path, cause, remedy);
        }

        return false;
    }
}
