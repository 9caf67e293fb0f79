using Pushbroom.Cubes;

namespace Pushbroom.Formats.GeoTiff;

/// <summary>
/// A GeoTIFF's bands, from GDAL's items for each band, the lists of an ENVI header, or the bands' descriptions.
/// </summary>
internal static class GeoTiffBands
{
    private static readonly string[] WavelengthNames = ["wavelength", "wavelengths", "central_wavelength", "center_wavelength"];

    /// <summary>Takes the keys that it used out of the header.</summary>
    public static Band[] Read(GdalItems items, EnviHeader header, int count)
    {
        int[] bands = [.. Enumerable.Range(0, count)];
        double[]? PerBand(string name, string domain = "") =>
            Array.Exists(bands, band => items.Number(band, name, domain) is not null)
                ? Array.ConvertAll(bands, band => items.Number(band, name, domain) ?? double.NaN)
                : null;
        string? OfBandsOrFile(string name) =>
            bands.Select(band => items.Text(band, name)).Append(items.Text(null, name)).OfType<string>().FirstOrDefault();

        // Some producers put a header's lists among the file's own items.
        foreach (string key in (string[])["wavelength", "wavelengths", "fwhm", "bbl"])
        {
            if (items.Text(null, key) is { } list)
            {
                header.Fields[key] = list;
            }
        }

        BandLists listed = EnviBands.Take(header, count);
        string[] names = Array.ConvertAll(
            bands, band => items.Text(band, GdalItems.Description) ?? items.Text(null, Invariant($"Band_{band + 1}")) ?? "");
        BandLists lists = listed with
        {
            Names = Array.Exists(names, name => name.Length > 0) ? names : listed.Names,
            Wavelengths =
                WavelengthNames.Select(name => PerBand(name)).Append(listed.Wavelengths).OfType<double[]>().FirstOrDefault(),
            Widths = PerBand("fwhm") ?? listed.Widths,
            Unit = OfBandsOrFile("wavelength_units") ?? OfBandsOrFile("wavelength_unit") ?? listed.Unit,
            AreGood = PerBand("bbl") ?? listed.AreGood,
        };
        if (lists is { Wavelengths: null } or { Unit: null }
            && PerBand("CENTRAL_WAVELENGTH_UM", GdalItems.ImageryDomain) is { } um)
        {
            lists = lists with { Wavelengths = um, Widths = PerBand("FWHM_UM", GdalItems.ImageryDomain), Unit = "um" };
        }

        return Array.ConvertAll(
            lists.ToBands(header.Warnings),
            band => band.Name == GdalMetadata.NameOfUnnamed(band) ? band with { Name = null } : band);
    }
}
