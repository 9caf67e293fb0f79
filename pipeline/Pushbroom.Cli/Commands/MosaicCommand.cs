using System.Text.Json.Nodes;
using Pushbroom.Analysis;
using Pushbroom.Batch;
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
        Func<string> output = syntax.RequiredText(
            "--output", "FILE.tif", "The map to write: a picture, or the values of --bands or --index.");
        syntax.Declare(ProcessKeys.Rgb);
        syntax.Declare(MosaicOptions.Keys);
        syntax.Alias(MosaicOptions.GridKey.Flag, "--grid");
        syntax.Alias(MosaicOptions.ResolutionKey.Flag, "--resolution");
        Func<bool> noRegister = syntax.Declare(MosaicOptions.RegisterKey, syntax.Values.Has);
        Func<bool> matchBrightness = syntax.Declare(MosaicOptions.BrightnessKey, syntax.Values.Has);
        var reading = new InputFlags(syntax, hasStages: true);
        return terminal =>
        {
            MosaicOptions options = MosaicOptions.From(syntax.Values);
            (ProcessOptions given, BandList? values) =
                options.NamedBands is { } named ? (reading.Given, named) : SplitOffBands(reading.Given);
            options = options with
            {
                NamedBands = values,
                RgbWavelengthsNm = given.QuicklookWavelengthsNm,
                Registers = !noRegister(),
                MatchesBrightness = matchBrightness(),
            };
            MosaicFile.Validate(inputs().Length, output(), options);
            var cubes = new List<Cube>();
            try
            {
                cubes.AddRange(inputs().Select((path, index) => Open(given, path, index)));
                ProcessOptions whole = given with { Stages = [.. given.Stages.Where(KeepsFeatures)] };
                Cube OpenWhole(int index) => Open(whole, inputs()[index], index);
                MosaicResult map = MosaicFile.Write(
                    cubes, output(), options, closesEach: true, given.Stages.All(KeepsFeatures) ? null : OpenWhole, default);
                return Report(terminal, map, cubes, output(), reading.SurfaceLeftOut);
            }
            finally
            {
                cubes.ForEach(cube => cube.Dispose());
            }
        };
    }

    /// <summary>Control points belong to one capture: they place the first, and registration brings the others to it.</summary>
    private static Cube Open(ProcessOptions given, string path, int index) =>
        (index == 0 ? given : given with { Input = given.Input with { ControlPointsFile = null } })
            .Open(path, warnsOfCounts: true);

    /// <summary>Whether a stage leaves the colours and the coasts that captures are registered by.</summary>
    private static bool KeepsFeatures(IStage stage) => stage is not (Mask or SelectBands or BandIndex or Classify);

    /// <summary>
    /// Bands that were chosen are mapped as values. Where no stage follows the choice, it is left to the map, so that one
    /// pass serves both it and the registration.
    /// </summary>
    private static (ProcessOptions, BandList?) SplitOffBands(ProcessOptions given) => given.Stages switch
    {
        [.., SelectBands last] => (given with { Stages = [.. given.Stages.SkipLast(1)] }, last.Named),
        _ => (given, given.Stages.OfType<SelectBands>().Any() ? BandList.All : null),
    };

    private static int Report(Terminal terminal, MosaicResult map, List<Cube> cubes, string path, IEnumerable<Warning> ofOptions)
    {
        string[] names = [.. cubes.Select(cube => cube.Info.Name)];
        IEnumerable<Warning> Named(Cube cube, int index) => cube.Info.TypedWarnings.About(names[index]);
        Warning[] warnings = [.. ofOptions, .. cubes.SelectMany(Named), .. map.TypedWarnings];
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
