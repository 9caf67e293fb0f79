using System.Text.Json.Nodes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>
/// Mean elements under the keys of a CCSDS Orbit Mean-elements Message, as CelesTrak and Space-Track serve them in JSON.
/// </summary>
internal static class OmmJson
{
    private static readonly (string Key, string Value)[] Conventions =
        [("CENTER_NAME", "EARTH"), ("REF_FRAME", "TEME"), ("TIME_SYSTEM", "UTC")];

    public static List<CatalogueEntry> Entries(string text, string path)
    {
        JsonSource root = JsonSource.Parse(text, path, "Download the elements again, as OMM JSON or as a TLE.");
        return root.IsList ? root.Items(Entry) : [Entry(root)];
    }

    public static MeanElements Read(JsonSource omm)
    {
        foreach ((string key, string known) in Conventions)
        {
            if (omm.Find(key) is { } stated && !stated.Text().StartsWith(known, StringComparison.OrdinalIgnoreCase))
            {
                throw stated.Fault($"is {TextFile.Quote(stated.Text())}, where SGP4 has {known}");
            }
        }

        bool isSgp4 =
            omm.Find("MEAN_ELEMENT_THEORY")?.Text() is null or "SGP4" or "SGP/SGP4" && omm.Find("EPHEMERIS_TYPE")?.Text() != "4";
        return !isSgp4 ? throw omm.Fault("holds elements for another theory than SGP4") : new MeanElements
        {
            Name = Name(omm),
            CatalogueNumber = Number(omm),
            Designator = omm.Find("OBJECT_ID")?.Text().Trim() ?? "",
            Epoch = omm["EPOCH"].Time(),
            MeanMotionRevPerDay = omm["MEAN_MOTION"].Number(),
            Eccentricity = omm["ECCENTRICITY"].Number(),
            InclinationDeg = omm["INCLINATION"].Number(),
            AscendingNodeDeg = omm["RA_OF_ASC_NODE"].Number(),
            ArgumentOfPerigeeDeg = omm["ARG_OF_PERICENTER"].Number(),
            MeanAnomalyDeg = omm["MEAN_ANOMALY"].Number(),
            DragPerEarthRadius = omm["BSTAR"].Number(),
        };
    }

    public static JsonObject Write(MeanElements elements) => new()
    {
        ["OBJECT_NAME"] = elements.Name,
        ["OBJECT_ID"] = elements.Designator,
        ["NORAD_CAT_ID"] = elements.CatalogueNumber,
        ["EPOCH"] = elements.Epoch.ToString(),
        ["MEAN_MOTION"] = elements.MeanMotionRevPerDay,
        ["ECCENTRICITY"] = elements.Eccentricity,
        ["INCLINATION"] = elements.InclinationDeg,
        ["RA_OF_ASC_NODE"] = elements.AscendingNodeDeg,
        ["ARG_OF_PERICENTER"] = elements.ArgumentOfPerigeeDeg,
        ["MEAN_ANOMALY"] = elements.MeanAnomalyDeg,
        ["BSTAR"] = elements.DragPerEarthRadius,
    };

    public static CatalogueEntry Entry(JsonSource omm) => new(Name(omm), Number(omm), () => Read(omm));

    private static string Name(JsonSource omm) => omm.Find("OBJECT_NAME")?.Text().Trim() ?? "";

    private static int Number(JsonSource omm) => omm.Find("NORAD_CAT_ID")?.Integer() ?? 0;
}
