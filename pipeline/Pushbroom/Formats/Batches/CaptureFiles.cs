using Pushbroom.Cubes;
using Pushbroom.Formats.GeoTiff;
using Pushbroom.Formats.NetCdf;

namespace Pushbroom.Formats;

/// <summary>The names of one capture's files. All are relative to the output folder, with forward slashes.</summary>
internal sealed record CaptureFiles(string Folder, string Name)
{
    public const string ReportFolder = "report";
    public const string SummaryEnding = "-summary.json";
    public const string FailureEnding = "-failure.json";

    public string Summary => Name + SummaryEnding;

    public string Quicklook => $"{Name}-rgb.png";

    public string Footprint => $"{Name}-footprint.geojson";

    public string Map => $"{Name}-map.tif";

    /// <summary>Beside a map of classes.</summary>
    public string MapClassNames => GeoTiffLegend.SidecarOf(Map);

    public string Failure => $"{ReportFolder}/{Name}{FailureEnding}";

    public string Thumbnail => $"{ReportFolder}/{Name}-thumbnail.png";

    public string ShoreBefore => $"{ReportFolder}/{Name}-shore-before.svg";

    public string ShoreAfter => $"{ReportFolder}/{Name}-shore-after.svg";

    public string Page => $"{ReportFolder}/{Name}.html";

    /// <summary>The report of a slew: its page, the quicklooks of baseline and slew, and the JSON.</summary>
    public string[] GainFiles =>
        [$"{Name}-gain.html", $"{Name}-gain-baseline.png", $"{Name}-gain-candidate.png", $"{Name}-gain.json"];

    /// <summary>The path of one of them.</summary>
    public string this[string file] => Path.Combine(Folder, file);

    /// <summary>Every capture with a summary or a failure in a folder, in order of name.</summary>
    public static List<CaptureFiles> AllIn(string folder)
    {
        static IEnumerable<string> Names(string inner, string ending) => !Directory.Exists(inner) ? [] : InputFile.FilesIn(inner)
            .Where(path => path.EndsWith(ending, StringComparison.Ordinal))
            .Select(path => Path.GetFileName(path)[..^ending.Length])
            .Where(name => name.Length > 0 && name[0] != '.');

        List<string> names = [.. Names(folder, SummaryEnding).Union(Names(Path.Combine(folder, ReportFolder), FailureEnding))];
        names.Sort(StringComparer.Ordinal);
        return names.ConvertAll(name => new CaptureFiles(folder, name));
    }

    /// <summary>In the flat layout, a HYPSO capture's cube has a name in NTNU's style.</summary>
    public string Cube(CubeInfo info, NetCdfLayout layout)
    {
        string level = ProductLayout.Level(info);
        return (layout == NetCdfLayout.Flat ? FlatName.Of(Name, info, level) : null) ?? Cube(level);
    }

    public string Cube(string level) => $"{Name}-{level.ToLowerInvariant()}.nc";

    /// <summary>Those of a stack: its page, the cube if there is one, its quicklook and the JSON.</summary>
    public string[] StackFiles(bool withCube) =>
        [$"{Name}-stack.html", .. withCube ? [$"{Name}-stack.nc"] : (string[])[], $"{Name}-stack-rgb.png", $"{Name}-stack.json"];

    /// <summary>Whether this capture may have made a file. Records get edited and copied, so no other is removed.</summary>
    public bool IsProduct(string file) => file == Quicklook || file == Footprint || file == Map || file == MapClassNames
        || GainFiles.Contains(file) || StackFiles(withCube: true).Contains(file)
        || Array.Exists(ProductLayout.Levels, level => file == Cube(level) || FlatName.IsOf(file, Name, level));
}
