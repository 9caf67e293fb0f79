using System.Text.Json.Nodes;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Mapping;
using Pushbroom.Stages;

namespace Pushbroom.Cli.Commands;

internal sealed class MosaicCommand() : CliCommand("mosaic", "Put one or more captures on a north-up map, as a GeoTIFF.")
{
    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        Func<string[]> inputs = syntax.Arguments("INPUT", "The captures. Those that overlap the first are moved to meet it.");
        Func<string> output = syntax.RequiredText("--output", "FILE.tif", "The map to write.");
        Func<string?> bands = syntax.Text(
            "--bands", "LIST", "Bands to write as values: 20,50 or 10:60 or all. Default: an RGB picture.");
        Func<double[]?> rgb = syntax.Numbers("--rgb", "NM,NM,NM", "The picture's red, green and blue. Default: 630,550,480.", 3);
        Func<string?> grid = syntax.Choice("--grid", ["utm", "latlon"], "The map's coordinates. Default: utm.");
        Func<double?> resolution = syntax.Number(
            "--resolution", "M", "The side of a cell in metres. Default: the finest pixel spacing.");
        Func<bool> noRegister = syntax.Switch("--no-register", "Trust the geolocation; do not match overlaps by their content.");
        Func<bool> matchBrightness = syntax.Switch(
            "--match-brightness", "Scale each band of the other captures to meet the first. Default: each keeps its values.");
        var reflectance = new ReflectanceFlags(syntax);
        var reading = new InputFlags(syntax);
        return terminal =>
        {
            bool wantsAll = string.Equals(bands(), "all", StringComparison.OrdinalIgnoreCase);
            var options = new MosaicOptions
            {
                Coordinates = grid() == "latlon" ? MapCoordinates.LatLon : MapCoordinates.Utm,
                ResolutionM = resolution(),
                Bands = bands() is { } list && !wantsAll ? SelectBands.Parse(list).Indices : null,
                RgbWavelengthsNm = rgb(),
                Registers = !noRegister(),
                MatchesBrightness = matchBrightness(),
            };
            MosaicFile.Validate(inputs().Length, output(), options);
            var cubes = new List<Cube>();
            try
            {
                Open(inputs(), reading, reflectance.Stage(), cubes);
                options = wantsAll ? options with { Bands = [.. Enumerable.Range(0, cubes[0].Info.Shape.Bands)] } : options;
                MosaicResult map = MosaicFile.Write(cubes, output(), options, closesEach: true, CancellationToken.None);
                return Report(terminal, map, cubes, output());
            }
            finally
            {
                cubes.ForEach(cube => cube.Dispose());
            }
        };
    }

    /// <summary>Control points belong to one capture: they place the first, and registration brings the others to it.</summary>
    private static void Open(string[] paths, InputFlags reading, Reflectance? reflectance, List<Cube> cubes)
    {
        foreach (string path in paths)
        {
            InputOptions options = cubes.Count == 0 ? reading.Options() : reading.Options() with { ControlPointsFile = null };
            cubes.Add(reading.OpenCalibrated(path, options: options));
            cubes[^1] = reflectance is null ? cubes[^1] : cubes[^1].Then(reflectance);
        }
    }

    private static int Report(Terminal terminal, MosaicResult map, List<Cube> cubes, string path)
    {
        string[] names = [.. cubes.Select(cube => cube.Info.Name)];
        IEnumerable<Warning> Named(Cube cube, int index) => cube.Info.TypedWarnings.About(names[index]);
        Warning[] warnings = [.. cubes.SelectMany(Named), .. map.TypedWarnings];
        terminal.Warn(warnings);
        JsonObject json = map.ToJson();
        json.Insert(0, "output", path);
        json["control_points"] = cubes[0].Info.ControlPoints?.ToJson();
        json.WithWarnings(warnings);
        string[] Seam(MosaicSeam seam) =>
            ["Seam", $"{names[seam.Capture]} on {names[seam.Reference]}: {Outcome(seam.Registration)}"];
        return terminal.Result(json,
        [
            ["Grid", Invariant($"{map.CoordinateSystem} (EPSG:{map.EpsgCode})")],
            ["Size", Invariant($"{map.Columns} x {map.Rows} cells of {map.ResolutionM} m")],
            ["Swath", $"{Rounded(map.SwathKm)} km"],
            ["Area", $"{Rounded(map.AreaKm2)} km2"],
            .. cubes[0].Info.ControlPoints is { } fit ? [["Control", fit.Summary]] : Array.Empty<string[]>(),
            .. map.Seams.Select(Seam),
            ["Wrote", path],
        ]);
    }

    private static string Rounded(double value) => value < 1000 ? Invariant($"{value:G4}") : Invariant($"{value:F0}");

    private static string Outcome(RegistrationResult result) => result.FellBackOnTelemetry
        ? "by telemetry alone"
        : Invariant($"moved {result.ShiftM:F0} m, {result.ResidualPx:F2} px left at {result.TiePoints} tie points");
}
