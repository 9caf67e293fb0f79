using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Reports;

/// <summary>Writes a plan in every format: plan.json, plan.csv, plan.aem, plan.geojson and the page index.html.</summary>
public static class PlanFolder
{
    /// <summary>
    /// Writes the files and returns their paths. None is written if one would replace any of <paramref name="inputs"/>.
    /// </summary>
    public static IReadOnlyList<string> Write(Plan plan, string folder, IEnumerable<string>? inputs = null) =>
        Write(plan, folder, inputs, [(PlanFile.NameInFolder, () => Json.Format(PlanJson.Of(plan)))], () => []);

    /// <summary>The same for a whiskbroom, which adds strips.csv.</summary>
    public static IReadOnlyList<string> Write(WhiskbroomPlan plan, string folder, IEnumerable<string>? inputs = null) => Write(
        plan.Plan,
        folder,
        inputs,
        [
            (PlanFile.NameInFolder, () => Json.Format(WhiskbroomFiles.Document(plan))),
            ("strips.csv", () => WhiskbroomFiles.StripsCsv(plan)),
        ],
        new WhiskbroomPlots(plan).All);

    private static string[] Write(
        Plan plan, string folder, IEnumerable<string>? inputs, (string Name, Func<string> Text)[] own, Func<Plot[]> plots)
    {
        (string Name, Func<string> Text)[] data =
        [
            .. own,
            ("plan.csv", () => PlanCsv.Format(plan)),
            ("plan.aem", () => AemText.Format(plan, Instant.FromDateTime(DateTimeOffset.UtcNow))),
            ("plan.geojson", () => Json.Format(PlanGeoJson.Of(plan))),
        ];

        // The page comes first since it takes as long as all the rest.
        (string Name, Func<string> Text)[] files =
            [("index.html", () => new PlanPage(plan).Render(data.Select(file => file.Name), plots())), .. data];
        string[] paths = Array.ConvertAll(files, file => Path.Combine(folder, file.Name));
        string[] protectedPaths = [.. inputs ?? []];
        Array.ForEach(paths, path => OutputFile.ThrowIfInput(path, protectedPaths));
        Parallelism.For(files.Length, index => OutputFile.WriteText(paths[index], files[index].Text()));
        return paths;
    }
}
