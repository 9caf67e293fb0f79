using Pushbroom.Analysis;
using Pushbroom.Cubes;
using Pushbroom.Formats;

namespace Pushbroom.Cli.Commands;

internal sealed class ClassifyApplyCommand()
    : CliCommand("classify apply", "Classify every pixel, as an ENVI classification or a GeoTIFF, and a PNG.")
{
    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        Func<string> input = syntax.Argument("INPUT", InputFlags.InputHelp);
        Func<string> modelPath = syntax.RequiredText("--model", "MODEL.json", "A model from 'classify train'.");
        Func<string> output = syntax.RequiredText(
            "--output", "FILE", "The classification: FILE.hdr (with FILE.img) or FILE.tif. FILE.png goes beside it.");
        Func<string?> packed = syntax.Text("--packed", "FILE.bin", "Also write the packed on-board label file.");
        var reading = new InputFlags(syntax);
        return terminal =>
        {
            LabelFiles.RequireEnding(output(), LabelFiles.ImageEndings);
            LabelFiles.RequireEnding(packed() ?? LabelFiles.PackedEnding, LabelFiles.PackedEnding);
            ClassModel model = ClassModelFile.Read(modelPath());
            using Cube cube = reading.OpenCalibrated(input());
            string?[] outputs = [output(), Path.ChangeExtension(output(), ".png"), packed()];
            return LabelFiles.Write(model.Apply(cube), [.. outputs.OfType<string>()], terminal);
        };
    }
}
