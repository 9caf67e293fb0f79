using System.Globalization;
using System.Text.RegularExpressions;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>A point as it was picked: from the outer corner of the first captured pixel, in lines and samples.</summary>
internal sealed record PickedPoint(GeodeticPoint Place, double AlongPx, double AcrossPx, int FileLine);

/// <summary>Reads the <c>.points</c> files of QGIS's georeferencer, picked on a picture with lines along x.</summary>
internal static partial class ControlPointFile
{
    private const int MostMegabytes = 4;
    private const int MostPoints = 10_000;
    private const int PseudoMercator = 3857;
    private const int Geographic = 4326;

    private static readonly string[] Names = ["mapX", "mapY", "sourceX", "sourceY", "pixelX", "pixelY", "enable"];

    /// <summary>The enabled points.</summary>
    public static PickedPoint[] Read(string path, List<Warning> warnings)
    {
        string[] lines = TextFile.ReadLines(path, MostMegabytes);
        TextTable table = TextTable.TryParse(path, lines, Names) ?? throw new BadFileException(
            path, "it has no header row such as mapX,mapY,sourceX,sourceY", "Save the points from QGIS's georeferencer.");
        if (table.Rows.Count > MostPoints)
        {
            throw new BadFileException(
                path, Invariant($"it holds {table.Rows.Count} points"), Invariant($"Keep at most {MostPoints}."));
        }

        if (table.Rows.Count == 0)
        {
            table.ThrowIfInDoubt();
        }

        warnings.AddRange(table.Warnings);
        (TextColumn mapX, TextColumn mapY) = (table.Require("mapX"), table.Require("mapY"));
        (TextColumn x, TextColumn y) = (table.Require("sourceX", "pixelX"), table.Require("sourceY", "pixelY"));
        TextColumn? enable = table.Find("enable", "enabled");
        TextRow[] rows = [.. table.Rows.Where(row => enable is null || IsEnabled(table, row, enable))];
        Func<(double X, double Y), GeodeticPoint?> unproject = Unprojection(path, table.Preamble);
        (int scale, int bin) = (Factor(path, "scale"), Factor(path, "bin"));

        // QGIS counts y upwards from the picture's top; other tools count it downwards.
        int downwards = rows.Sum(row => Math.Sign(table.Number(row, y))) > 0 ? 1 : -1;
        GeodeticPoint Place(TextRow row) => unproject((table.Number(row, mapX), table.Number(row, mapY))) ?? throw table.Refusal(
            row, $"({row[mapX]}, {row[mapY]}) is not a place on the Earth", "Check the #CRS line; the default is degrees.");

        return Array.ConvertAll(rows, row =>
            new PickedPoint(Place(row), table.Number(row, x) / scale, downwards * table.Number(row, y) * bin, row.Line));
    }

    private static bool IsEnabled(TextTable table, TextRow row, TextColumn enable) => row[enable].ToLowerInvariant() switch
    {
        "" or "true" or "yes" => true,
        "false" or "no" => false,
        _ => table.Number(row, enable) != 0,
    };

    /// <summary>The 3 of <c>-bin3</c> or <c>-scale3</c> in the file's name; 1 without one.</summary>
    private static int Factor(string path, string word) => NameFactor().Matches(Path.GetFileName(path))
        .Where(match => match.Groups[1].Value.Equals(word, StringComparison.OrdinalIgnoreCase))
        .Select(match => int.Parse(match.Groups[2].Value, CultureInfo.InvariantCulture))
        .LastOrDefault(1);

    private static Func<(double X, double Y), GeodeticPoint?> Unprojection(string path, IReadOnlyList<string> preamble)
    {
        // A spreadsheet cuts the line at its commas and doubles its quotation marks.
        string crs = preamble.Select(line => CrsLine().Match(line)).FirstOrDefault(match => match.Success)?.Groups[1].Value ?? "";
        crs = crs.Trim(' ', '\t', ',', ';', '"');

        CoordinateSystem? system = EpsgCode(crs) is { } code ? CoordinateSystem.FromEpsg(code) : CoordinateSystem.FromWkt(crs);
        if (system is not { CanPlace: true, Datum.LacksShift: false })
        {
            throw new BadFileException(path, $"its #CRS, {TextFile.Quote(crs)}, is not known", "Save the points in EPSG:4326.");
        }

        return point => system.Covers(point.X, point.Y) ? system.ToPlace(point.X, point.Y) : null;
    }

    /// <summary>The code that closes the definition; those inside it belong to its parts. Without one, the name tells.</summary>
    private static int? EpsgCode(string crs)
    {
        if (FinalCode().Match(crs) is { Success: true } match)
        {
            return int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture);
        }

        return TextColumn.KeyOf(crs.Split(',', ';')[0].Split('[')[^1]) switch
        {
            "" when crs.Length == 0 => Geographic,
            "wgs84" or "gcswgs1984" or "wgs84crs84" => Geographic,
            "wgs84pseudomercator" or "pseudomercator" or "wgs1984webmercatorauxiliarysphere" => PseudoMercator,
            _ => null,
        };
    }

    [GeneratedRegex("[-_ .](bin|scale)([1-9][0-9]?)(?![0-9])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NameFactor();

    [GeneratedRegex("""^[\s"]*#\s*CRS\s*:(.*)""", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex CrsLine();

    [GeneratedRegex("""EPSG\W{1,8}([0-9]{4,6})"*(?:\]"*\])?$""", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex FinalCode();
}
