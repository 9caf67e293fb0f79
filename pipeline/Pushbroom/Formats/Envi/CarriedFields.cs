using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>The fields of an ENVI header that still hold after a cube's stages.</summary>
internal static class CarriedFields
{
    private static readonly string[] AboutBands = ["default bands", "wavelength", "wavelengths", "fwhm", "bbl", "band names"];
    private static readonly string[] AboutPixels = ["geo points", "pixel size", "rpc info", "x start", "y start"];
    internal static readonly string[] AboutMap = [MapInfo.Key, EnviMap.WktKey, EnviMap.ProjectionKey];

    // These may have as many items as there are bands, by chance.
    private static readonly string[] NeverPerBand = [.. AboutMap, .. AboutPixels, "description"];

    /// <summary>The cube's <see cref="CubeInfo.HeaderFields"/>, with the stale ones adjusted or dropped.</summary>
    public static OrderedDictionary<string, string> Of(CubeInfo info)
    {
        var fields = new OrderedDictionary<string, string>(info.HeaderFields);
        void Drop(IEnumerable<string> keys) => Array.ForEach([.. keys], key => fields.Remove(key));

        if (info.HasAlteredBands)
        {
            bool IsPerBand(string key) =>
                !NeverPerBand.Contains(key) && fields[key].StartsWith('{')
                    && EnviHeader.Items(fields[key]).Length >= info.SensorShape.Bands;
            Drop(fields.Keys.Where(IsPerBand).Concat(AboutBands));
        }

        if (info.SensorGrid != new PixelGrid(info.SensorGrid.Lines, info.SensorGrid.Samples))
        {
            Drop(AboutPixels);
            if (fields.TryGetValue(MapInfo.Key, out string? text) && MapInfo.Parse(text)?.On(info.SensorGrid) is { } moved)
            {
                fields[MapInfo.Key] = moved.ToString();
            }
            else
            {
                Drop(AboutMap);
            }
        }

        foreach ((string key, string value) in EnviLegend.Fields(info))
        {
            fields[key] = value;
        }

        MapInfo? stated = MapInfo.Parse(fields.GetValueOrDefault(MapInfo.Key, ""));
        MapGeolocation? map = MapGeolocation.Within(info.Geolocation);
        if (map is not null && stated?.Frame.Matches(map.Frame) != true)
        {
            EnviMap.Write(fields, map.Frame, map.System);
        }
        else if (map is null && info.Geolocation is not null && stated is not null
            && EnviMap.SystemOf(stated, fields) is not null)
        {
            Drop(AboutMap); // Telemetry or a correction has placed the cube anew.
        }

        return fields;
    }
}
