using System.Text.Json.Nodes;
using Pushbroom.Analysis;
using Pushbroom.Cubes;
using Pushbroom.Stages;

namespace Pushbroom.Formats;

/// <summary>Spectra as a tidy table, with one row for each capture, site and band; and as JSON.</summary>
internal static class SpectraFiles
{
    private const int FormatVersion = 1;

    private static readonly string[] Header =
    [
        "capture", "place", "time", "band", "wavelength_nm", "mean", "deviation", "quantity", "units", "band_flag", "pixels",
        "flagged_pixels", "latitude", "longitude", "solar_zenith", "solar_azimuth", "sensor_zenith", "sensor_azimuth",
        "format_version",
    ];

    /// <summary>A site that a capture does not show has no rows.</summary>
    public static string ToCsv(IEnumerable<SiteSpectrum> spectra) => CsvText.Format(Header, spectra.SelectMany(Rows));

    public static JsonObject ToJson(SiteSpectrum found)
    {
        MeanSpectrum? spectrum = found.Spectrum;
        JsonArray? PerBand(IEnumerable<double>? values) => spectrum is null || values is null ? null : Json.Numbers(values);
        return new JsonObject
        {
            ["input"] = found.Info.Source,
            ["capture"] = found.Capture,
            ["place"] = found.Site.Name,
            ["time"] = spectrum?.Time?.ToString(),
            ["pixels"] = spectrum?.Pixels ?? 0,
            ["flagged_pixels"] = spectrum?.FlaggedPixels ?? 0,
            ["region"] = found.Region is { } region
                ? Json.Numbers(region.FirstLine, region.EndLine, region.FirstSample, region.EndSample)
                : null,
            ["latitude"] = Json.Number(spectrum?.Centre?.LatitudeDeg),
            ["longitude"] = Json.Number(spectrum?.Centre?.LongitudeDeg),
            ["solar_zenith"] = Json.Number(spectrum?.SolarZenithDeg),
            ["solar_azimuth"] = Json.Number(spectrum?.SolarAzimuthDeg),
            ["sensor_zenith"] = Json.Number(spectrum?.SensorZenithDeg),
            ["sensor_azimuth"] = Json.Number(spectrum?.SensorAzimuthDeg),
            ["quantity"] = QuantityOf(found.Info),
            ["units"] = found.Info.Units,
            ["wavelengths_nm"] = PerBand(found.Info.WavelengthsNm),
            ["mean"] = PerBand(spectrum?.Mean),
            ["deviation"] = PerBand(spectrum?.Deviation),
        };
    }

    public static string? QuantityOf(CubeInfo info) =>
        info.Quantity == Quantity.Unknown ? null : info.Quantity.ToString().ToLowerInvariant();

    private static IEnumerable<object?[]> Rows(SiteSpectrum found)
    {
        if (found.Spectrum is not { } spectrum)
        {
            yield break;
        }

        static double? Round(double? value, int decimals) => value is { } number ? Math.Round(number, decimals) : null;
        CubeInfo info = found.Info;
        object?[] seen =
        [
            spectrum.Pixels, spectrum.FlaggedPixels,
            Round(spectrum.Centre?.LatitudeDeg, 6), Round(spectrum.Centre?.LongitudeDeg, 6),
            Round(spectrum.SolarZenithDeg, 3), Round(spectrum.SolarAzimuthDeg, 3),
            Round(spectrum.SensorZenithDeg, 3), Round(spectrum.SensorAzimuthDeg, 3), FormatVersion,
        ];
        foreach ((int index, Band band) in info.Bands.Index())
        {
            yield return
            [
                found.Capture, found.Site.Name, spectrum.Time, index, Round(band.WavelengthNm, 3), (float)spectrum.Mean[index],
                (float)spectrum.Deviation[index], QuantityOf(info), info.Units, FlagOf(band, info.Quantity), .. seen,
            ];
        }
    }

    private static string? FlagOf(Band band, Quantity quantity) => (quantity == Quantity.Rhorc ? Gases.In(band) : default) switch
    {
        _ when band.IsBad => "bad",
        Absorbers.None => null,
        Absorbers.Oxygen => "oxygen",
        Absorbers.WaterVapour => "water_vapour",
        _ => "oxygen water_vapour",
    };
}
