using System.Text.Json.Nodes;
using Pushbroom.Batch;
using Pushbroom.Formats;

namespace Pushbroom.Cli.Commands;

internal sealed class ProcessCommand()
    : CliCommand("process", "Calibrate and georeference captures, with SNR, quicklooks and a report.")
{
    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        Func<string[]> words = syntax.Arguments(
            "INPUT",
            $"Captures, folders of them, or a .toml recipe. A capture is {Formats.CubeFormats.Inputs}.",
            mayBeEmpty: true);
        syntax.Declare(Recipe.OutputKey);
        Func<string?> recipeFlag = syntax.Text("--recipe", "FILE", "Stages and options in TOML. Flags override it.");
        syntax.Declare(ProcessKeys.All);
        var sharing = new BatchFlags(syntax, "captures");
        Func<bool> noReport = syntax.Switch("--no-report", "Leave the report to a later 'pushbroom report'.");
        var slurm = new SlurmFlags(syntax);
        return terminal =>
        {
            string? recipePath = RecipeAmong(words(), recipeFlag());
            var recipe = Recipe.Read(recipePath, [syntax]);
            string[] named = Array.FindAll(words(), word => !IsRecipe(word));
            IReadOnlyList<string> inputs = named.Length > 0 ? named : recipe.Inputs;
            string folder = recipe.Output ?? throw new OptionException("Give the output folder with -o DIR.");
            OutputFolder.ThrowIfFileName(folder);
            ProcessOptions options = recipe.Options;
            BatchOptions batch = sharing.Options with { WritesReport = !noReport() };
            var passed = new PassedOver();
            List<Capture> captures = inputs.Count > 0
                ? Discovery.Find(inputs, folder, passed)
                : throw new OptionException("Name a capture or a folder of them. See 'pushbroom process --help'.");
            List<string> passedOver = passed.Besides(options, recipePath);
            terminal.Warn(PassedOver.Warn(passedOver));
            if (!slurm.IsAsked(batch))
            {
                return RunHere(terminal, captures, passedOver, folder, options, batch);
            }

            options.Validate(captures.Count);
            return slurm.Submit(terminal, captures, inputs, folder, recipePath);
        };
    }

    private static bool IsRecipe(string word) => word.EndsWith(".toml", StringComparison.OrdinalIgnoreCase);

    private static string? RecipeAmong(string[] words, string? flag)
    {
        string[] recipes = [.. words.Where(IsRecipe).Append(flag).OfType<string>()];
        return recipes.Length <= 1
            ? recipes.FirstOrDefault()
            : throw new OptionException($"Give one recipe, not {string.Join(" and ", recipes)}.");
    }

    private static int RunHere(
        Terminal terminal, List<Capture> captures, List<string> passedOver, string folder, ProcessOptions options,
        BatchOptions batch) =>
        BatchProgress.UntilStopped(terminal, cancellation =>
        {
            BatchResult result = BatchProgress.Show(
                terminal,
                (batch.Shard?.Of(captures) ?? captures).Count,
                tell => BatchProcessor.Process(captures, folder, options, batch with { OnCapture = tell }, cancellation));
            JsonObject json = BatchProgress.Totals(result, folder);
            json["captures"] = Json.Array(result.Captures, ToJson);
            json["passed_over"] = Json.Strings(passedOver);
            terminal.Warn(result.TypedWarnings);
            json.WithWarnings([.. PassedOver.Warn(passedOver), .. result.TypedWarnings]);
            terminal.WithRows(json["captures"]).Result(json, Table(result));
            return result;
        });

    private static JsonObject ToJson(CaptureResult capture) => new JsonObject
    {
        ["name"] = capture.Name,
        ["input"] = capture.Input,
        ["status"] = capture.Status switch
        {
            CaptureStatus.Processed => "processed",
            CaptureStatus.UpToDate => "up_to_date",
            _ => "failed",
        },
        ["files"] = Json.Strings(capture.Files),
        ["error"] = capture.Error,
    }.WithWarnings(capture.TypedWarnings);

    private static List<string[]> Table(BatchResult result)
    {
        List<string[]> rows = result.Captures is [var only]
            ? [.. only.Files.Select(file => (string[])[only.Status == CaptureStatus.Processed ? "Wrote" : "Up to date", file])]
            :
            [
                ["Processed", Invariant($"{result.Count(CaptureStatus.Processed)}")],
                ["Up to date", Invariant($"{result.Count(CaptureStatus.UpToDate)}")],
                ["Failed", Invariant($"{result.Count(CaptureStatus.Failed)}")],
            ];
        rows.AddRange(result.Report is null || rows.Count == 0 ? [] : [["Report", result.Report]]);
        return rows;
    }
}
