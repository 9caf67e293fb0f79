using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>Places a cube of any format that lies on a map, or gives the reason why it cannot be placed.</summary>
internal static class MapPlacing
{
    public const string LocalGrid = "its grid has no coordinate system on the Earth";

    /// <summary>A grid that cannot be placed is kept among the header's fields, so that a copy has it too.</summary>
    public static CubeInfo Attach(CubeInfo info, MapFrame frame, CoordinateSystem? system)
    {
        if (system is not null && MapGeolocation.Of(frame, system, info.Shape.Lines, info.Shape.Samples) is { } places)
        {
            return WithDoubtOfDatum(info with { Geolocation = places, WhyUnplaced = null }, places);
        }

        var fields = new OrderedDictionary<string, string>(info.HeaderFields);
        if (!fields.ContainsKey(MapInfo.Key))
        {
            EnviMap.Write(fields, frame, system);
        }

        return info with
        {
            HeaderFields = fields,
            WhyUnplaced = system switch
            {
                null => LocalGrid,
                { CanPlace: false } => $"its projection, {system.Rule!.Method}, is not known (gdalwarp can change it)",
                _ => Invariant($"its grid, from ({frame.Corner.X}, {frame.Corner.Y}), lies off the map of {system.Name}"),
            },
        };
    }

    private static CubeInfo WithDoubtOfDatum(CubeInfo info, MapGeolocation places)
    {
        GeodeticDatum datum = places.System.Datum;
        if (datum.LacksShift)
        {
            return info.WithWarning(
                "datum-shift-unknown",
                $"No shift to WGS 84 is known for the datum '{datum.Name}', so places may be hundreds of metres off.");
        }

        bool isRough = places.PlaceOf(places.Lines / 2.0, places.Samples / 2.0) is { } centre && datum.IsRoughAt(centre);
        return !isRough ? info : info.WithWarning(
            "datum-shift-rough",
            $"The datum '{datum.Name}' has only a rough shift to WGS 84 here, so places may be tens of metres off, or more.");
    }
}
