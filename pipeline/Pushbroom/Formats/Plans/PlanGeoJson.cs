using System.Text.Json.Nodes;
using Pushbroom.Planning;

namespace Pushbroom.Formats;

/// <summary>A plan for a GIS: footprints, ground track, path and targets, told apart by the property <c>kind</c>.</summary>
internal static class PlanGeoJson
{
    public static JsonObject Of(Plan plan) => GeoJson.Collection(Features(plan));

    private static IEnumerable<JsonObject> Features(Plan plan)
    {
        foreach ((int index, PlannedScan scan) in plan.Scans.Index())
        {
            ScanFigures figures = plan.ScanFigures[index];
            yield return GeoJson.Feature(GeoJson.Polygon(figures.Outline), new JsonObject
            {
                ["kind"] = "footprint",
                ["scan"] = index + 1,
                ["start"] = scan.Start.ToString(),
                ["end"] = scan.End.ToString(),
                ["mean_gsd_m"] = Json.Number(figures.MeanGsdM),
                ["area_km2"] = Json.Number(figures.AreaKm2),
            });
        }

        yield return GeoJson.Feature(GeoJson.Line(plan.GroundTrack(plan.Sequence.Start, plan.Sequence.End)), new JsonObject
        {
            ["kind"] = "ground track",
            ["start"] = plan.Sequence.Start.ToString(),
            ["end"] = plan.Sequence.End.ToString(),
        });
        if (plan.Path.Count > 1)
        {
            yield return GeoJson.Feature(GeoJson.Line(plan.Path), new JsonObject { ["kind"] = "path" });
        }

        HashSet<int>? covered = plan.Covered?.ToHashSet();
        for (int row = 0; row < plan.Targets.Count; row++)
        {
            yield return GeoJson.Feature(GeoJson.Point(plan.Targets[row]), new JsonObject
            {
                ["kind"] = covered is null ? "control point" : "target",
                ["row"] = row,
                ["name"] = plan.TargetNames.GetValueOrDefault(row),
                ["covered"] = covered?.Contains(row),
            });
        }
    }
}
