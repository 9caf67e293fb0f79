using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats.NetCdf;

/// <summary>
/// Keeps the global attributes that a product inherits true of its own times, ground and bands. What can be worked out anew is,
/// and the rest is dropped once it may no longer hold.
/// </summary>
internal static class ExtentAttributes
{
    // Parts of names, in lower case and without underscores, as ACDD, NASA and PRISMA have them.
    private static readonly string[] OfTimes =
        ["timecoverageend", "timecoverageduration", "timecoverageresolution", "stoptime", "endtime"];

    private static readonly string[] OfGround =
    [
        "geospatial", "mostlatitude", "mostlongitude", "cornerlat", "cornerlon", "centerlat", "centerlon", "leftlat", "leftlon",
        "rightlat", "rightlon", "gringpoint", "geotransform", "spatialresolution", "numberoflines", "numberofsamples",
        "numberofpixels", "pixelsperline",
    ];

    private static readonly string[] OfBands = ["wavelength", "fwhm", "numberofbands", "listcw"];

    public static void Refresh(OrderedDictionary<string, object> attributes, CubeInfo info)
    {
        LineClock? clock = (info.Geolocation as SensorModel)?.Clock ?? info.Clock;
        bool hasOtherLines = info.Shape.Lines != info.SensorShape.Lines;
        if (hasOtherLines || clock is { OffsetS: not 0 })
        {
            Drop(attributes, OfTimes);
            if (clock is not null)
            {
                attributes["time_coverage_start"] = clock.TimeAt(0).ToString();
                attributes["time_coverage_end"] = clock.TimeAt(clock.Lines - 1).ToString();
            }
        }

        bool isPlacedAnew = info.Geolocation is SensorModel || info.ControlPoints is not null || info.Alignment is not null;
        if (hasOtherLines || info.Shape.Samples != info.SensorShape.Samples || isPlacedAnew)
        {
            RefreshGround(attributes, info.Geolocation);
        }

        if (info.HasAlteredBands)
        {
            Drop(attributes, OfBands);
        }
    }

    private static void RefreshGround(OrderedDictionary<string, object> attributes, Geolocation? places)
    {
        string[] inherited = Drop(attributes, OfGround);
        if (inherited.Length == 0 || places is null || Footprint.Of(places) is not { } footprint)
        {
            return;
        }

        var box = GeoBox.Around(footprint.Ring);
        foreach (string name in inherited)
        {
            double? limitDeg = name.ToLowerInvariant() switch
            {
                "geospatial_lat_min" or "southernmost_latitude" => box.SouthDeg,
                "geospatial_lat_max" or "northernmost_latitude" => box.NorthDeg,
                "geospatial_lon_min" or "westernmost_longitude" => box.WestDeg,
                "geospatial_lon_max" or "easternmost_longitude" => box.EastDeg > 180 ? box.EastDeg - 360 : box.EastDeg,
                _ => null,
            };
            if (limitDeg is not null)
            {
                attributes[name] = new[] { limitDeg.Value };
            }
        }
    }

    /// <summary>Returns the names that were there.</summary>
    private static string[] Drop(OrderedDictionary<string, object> attributes, string[] parts)
    {
        bool Matches(string key) => !key.EndsWith("units", StringComparison.Ordinal)
            && Array.Exists(parts, part => key.Contains(part, StringComparison.Ordinal));

        string[] dropped = [.. attributes.Keys.Where(name => Matches(TextColumn.KeyOf(name)))];
        Array.ForEach(dropped, name => attributes.Remove(name));
        return dropped;
    }
}
