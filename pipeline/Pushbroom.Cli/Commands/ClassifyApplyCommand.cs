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
            string picture = Path.ChangeExtension(output(), ".png");
            OwnFile.ThrowIfCompanionTaken(picture, replacesOutput: File.Exists(output()) || LiesBesideClasses(picture));
            ClassModel model = ClassModelFile.Read(modelPath());
            using Cube cube = reading.OpenCalibrated(input());
            string?[] outputs = [output(), picture, packed()];
            return LabelFiles.Write(model.Apply(cube), [.. outputs.OfType<string>()], terminal);
        };
    }

    /// <summary>Whether an earlier run wrote classes of the picture's name, in any format.</summary>
    private static bool LiesBesideClasses(string picture)
    {
        static bool HoldsClasses(string path)
        {
            try
            {
                using Cube cube = CubeFile.Open(path);
                return cube.Info.Legend.Count > 0;
            }
            catch (BadFileException)
            {
                return false;
            }
        }

        return File.Exists(picture)
            && LabelFiles.ImageEndings.Select(ending => Path.ChangeExtension(picture, ending)).Any(HoldsClasses);
    }
}
