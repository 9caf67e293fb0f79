using Pushbroom.Batch;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Mapping;
using Pushbroom.Reports;
using Pushbroom.Stages;

namespace Pushbroom.Cli.Commands;

internal sealed class StackCommand() : CliCommand("stack", "Register and fuse captures of the same ground, for a higher SNR.")
{
    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        Func<string> reference =
            syntax.Argument("REFERENCE", $"The capture whose pixels the stack keeps. {InputFlags.InputHelp}");
        Func<string[]> others = syntax.Arguments("OTHER", "One or more captures that overlap it.");
        Func<string> output = syntax.RequiredText("--output", "DIR", "The folder for the cube, its quicklook and a report.");
        Func<string?> region = syntax.Declare(StackOptions.RegionKey, syntax.Values.Text);
        Func<string?> method = syntax.Declare(StackOptions.MethodKey, syntax.Values.Choice);
        Func<int?> refine = syntax.Integer(
            "--refine", "N",
            "Rebuild N times the lines, up to 8. Without --to, --psf is the blur. "
                + "Default: 520 m for HYPSO, and the line spacing for others.");
        Func<double?> olderPsf = syntax.Number("--blur", "M", "The blur for --refine, where --psf is that of --to.");
        syntax.Declare(ProcessKeys.Compress);
        var reading = new InputFlags(syntax, hasStages: true);
        return terminal =>
        {
            var warnings = new List<Warning>();
            double? blurM = olderPsf();
            if (refine() > 1 && !syntax.Values.Has(Restore.ToKey))
            {
                // It was given for refining, and asks for no sharpening.
                blurM ??= syntax.Values.Number(Restore.PsfKey);
                syntax.Withhold(Restore.PsfKey);
            }

            ProcessOptions given = reading.Given;
            var options = new StackOptions
            {
                CorrectsSmile = given.CorrectsSmile,
                Destripes = given.Destripes,
                Calibration = info => reading.Calibration?.IfApplicable(info, warnings),
                Method = method() == "mean" ? StackMethod.Mean : StackMethod.Fuse,
                Refine = refine() ?? 1,
                BlurM = blurM,
                MasksOthers = given.Stages.OfType<Mask>().Any(),
            };
            options.Validate();
            RegionOrArea? measured = region() is { } text ? AreaFile.Parse(text) : null;
            var storage = new NetCdfOptions { Compresses = given.Compresses };
            var cubes = new List<Cube>();
            Rehearsal.StartOnce();
            try
            {
                cubes.AddRange(others().Prepend(reference()).Select(reading.Open));
                options = options with { Region = measured?.Inside(cubes[0].Info) };
                StackResult stack = Stacking.Combine(cubes[0], cubes[1..], options);
                stack = stack.After(given.Staged(given.Cropped(stack.Cube), matrices: null));
                IReadOnlyList<string> files = StackedProduct.Write(stack, output(), storage);
                terminal.Warn([.. warnings.Distinct(), .. stack.TypedWarnings]);
                return Print(terminal, stack, files);
            }
            finally
            {
                cubes.ForEach(cube => cube.Dispose());
            }
        };
    }

    private static int Print(Terminal terminal, StackResult stack, IReadOnlyList<string> files)
    {
        var json = stack.ToJson();
        json["outputs"] = Json.Strings(files);
        return terminal.Result(
            json,
            GainTables.Headline(stack).Concat(GainTables.Refined(stack)).Select(fact => (string[])[fact.Label, fact.Value]),
            GainTables.Others(stack),
            files.Select(file => (string[])["Wrote", file]));
    }
}
