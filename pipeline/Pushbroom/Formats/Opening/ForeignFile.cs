namespace Pushbroom.Formats;

/// <summary>Names an input that no format reads for what it is, with the way to make it readable.</summary>
internal static class ForeignFile
{
    private const string WithGdal = "Convert it with 'gdal_translate IN OUT.tif'.";

    private static readonly string[] ZarrFiles = [".zarray", ".zgroup", ".zmetadata", ".zattrs", "zarr.json"];

    /// <summary>Null where its content tells nothing.</summary>
    public static BadFileException? Refusal(InputProbe input)
    {
        (string Cause, string Remedy)? known = IsZarr(input)
            ? ("it is a Zarr store, which is not read", "Convert it with xarray: open_zarr(IN).to_netcdf('OUT.nc').")
            : input.IsFolder ? null : Describe(input.Start);
        return known is var (cause, remedy) ? new BadFileException(input.Path, cause, remedy) : null;
    }

    private static bool IsZarr(InputProbe input) => input.IsFolder
        ? ZarrFiles.Any(name => File.Exists(Path.Combine(input.Path, name)))
        : ZarrFiles.Contains(Path.GetFileName(input.Path))
            || input.Path.EndsWith(".zarr.zip", StringComparison.OrdinalIgnoreCase);

    private static (string Cause, string Remedy)? Describe(ReadOnlySpan<byte> start) => start switch
    {
        [] => ("it is empty", "Copy or download it again."),
        [(byte)'C', (byte)'D', (byte)'F', 1 or 2 or 5, ..] =>
            ("it is NetCDF-3, not NetCDF-4", "Convert it with 'nccopy -k nc4'."),
        [0x0E, 0x03, 0x13, 0x01, ..] => ("it is HDF4, not HDF5", "Convert it with h4toh5."),
        _ when start.StartsWith("MATLAB "u8) =>
            ("it is a MATLAB file from before version 7.3",
                "Save it again with save(..., '-v7.3'), or with multibandwrite as ENVI."),
        [0, 0, 0, 0x0C, (byte)'j', (byte)'P', ..] or [0xFF, 0x4F, 0xFF, 0x51, ..] =>
            ("it is JPEG 2000, which is not read", WithGdal),
        [0x93, .. var rest] when rest.StartsWith("NUMPY"u8) =>
            ("it is a NumPy array, which is not read", "Write it with h5py or netCDF4, or with tofile() and an ENVI header."),
        [0x89, (byte)'P', (byte)'N', (byte)'G', ..] => ("it is a PNG picture, not a cube", WithGdal),
        [0xFF, 0xD8, 0xFF, ..] => ("it is a JPEG picture, not a cube", WithGdal),
        _ when start.StartsWith("EHFA_HEADER_TAG"u8) => ("it is an ERDAS Imagine file, which is not read", WithGdal),
        _ when start.StartsWith("NITF0"u8) => ("it is NITF, which is not read", WithGdal),
        _ when start.StartsWith("SIMPLE  ="u8) => ("it is FITS, which is not read", WithGdal),
        _ when start.StartsWith("PDS_VERSION_ID"u8) => ("it is a PDS label, which is not read", WithGdal),
        _ when start.StartsWith("<VRTDataset"u8) => ("it is a GDAL virtual raster, which is not read", WithGdal),
        _ when start.StartsWith("version https://git-lfs"u8) => ("it is only a Git LFS pointer", "Fetch it with 'git lfs pull'."),
        [0x1F, 0x8B, ..] or [(byte)'P', (byte)'K', ..] or [(byte)'B', (byte)'Z', (byte)'h', ..]
            or [0xFD, (byte)'7', (byte)'z', ..]
            or [(byte)'7', (byte)'z', 0xBC, ..] or [0x28, 0xB5, 0x2F, 0xFD, ..] =>
                ("it is a compressed archive", "Unpack it first."),
        _ when start.TrimStart(" \r\n\t"u8).StartsWith("<?xml"u8) =>
            ("it is XML, not a cube", "Name the file that holds the values."),
        _ when start.TrimStart(" \r\n\t"u8) is [(byte)'<', >= (byte)'!' and <= (byte)'z', ..] =>
            ("it is a web page, not a cube", "The download failed; fetch it again."),
        _ => null,
    };
}
