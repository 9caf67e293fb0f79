using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Reports;

/// <summary>Writes a plan in every format: plan.json, plan.csv, plan.aem, plan.geojson and the page index.html.</summary>
public static class PlanFolder
{
    internal static readonly OwnFile Page = OwnFile.Page("index.html", "Plan: ");

    private static readonly OwnFile Document = OwnFile.Saying(PlanFile.NameInFolder, "\"pushbroom-plan\"");

    /// <summary>
    /// Writes the files and returns their paths, the page's first. None is written if one would replace any of
    /// <paramref name="inputs"/>, or a file that is no plan's. Beside another index.html, the page is index-2.html.
    /// </summary>
    public static IReadOnlyList<string> Write(Plan plan, string folder, IEnumerable<string>? inputs = null) =>
        Write(plan, folder, inputs, [(Document, () => Json.Format(PlanJson.Of(plan)))], () => []);

    /// <summary>The same for a whiskbroom, which adds strips.csv.</summary>
    public static IReadOnlyList<string> Write(WhiskbroomPlan plan, string folder, IEnumerable<string>? inputs = null) => Write(
        plan.Plan,
        folder,
        inputs,
        [
            (Document, () => Json.Format(WhiskbroomFiles.Document(plan))),
            (OwnFile.Saying("strips.csv", "start,end,direction,roll_deg,"), () => WhiskbroomFiles.StripsCsv(plan)),
        ],
        new WhiskbroomPlots(plan).All);

    private static string[] Write(
        Plan plan, string folder, IEnumerable<string>? inputs, (OwnFile File, Func<string> Text)[] own, Func<Plot[]> plots)
    {
        var now = Instant.FromDateTime(DateTimeOffset.UtcNow);
        (OwnFile File, Func<string> Text)[] data =
        [
            .. own,
            (OwnFile.Saying("plan.csv", "time,scan,q_w,q_x,q_y,q_z,"), () => PlanCsv.Format(plan)),
            (OwnFile.Saying("plan.aem", "ORIGINATOR = PUSHBROOM"), () => AemText.Format(plan, now)),
            (OwnFile.Saying("plan.geojson", "\"format_version\"", "\"FeatureCollection\""),
                () => Json.Format(PlanGeoJson.Of(plan))),
        ];

        // The page comes first since it takes as long as all the rest.
        (string Name, Func<string> Text)[] files =
        [
            (Page.NameIn(folder), () => new PlanPage(plan).Render(data.Select(entry => entry.File.Name), plots())),
            .. data.Select(entry => (entry.File.Name, entry.Text)),
        ];
        string[] paths = Array.ConvertAll(files, file => Path.Combine(folder, file.Name));
        string[] protectedPaths = [.. inputs ?? []];
        Array.ForEach(paths, path => OutputFile.ThrowIfInput(path, protectedPaths));
        Array.ForEach(data, entry => entry.File.ThrowIfTaken(folder));
        Parallelism.For(files.Length, index => OutputFile.WriteText(paths[index], files[index].Text()));
        return paths;
    }
}
