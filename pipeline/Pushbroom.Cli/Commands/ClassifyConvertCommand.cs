using Pushbroom.Analysis;

namespace Pushbroom.Cli.Commands;

internal sealed class ClassifyConvertCommand()
    : CliCommand("classify convert", "Convert labels between ENVI, GeoTIFF and the packed on-board file.")
{
    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        var labels = new LabelFiles(syntax);
        Func<string> output =
            syntax.OutputArgument("An ENVI classification (.hdr), a GeoTIFF (.tif) or a packed label file (.bin).");
        Func<bool> fromOne = syntax.Switch(
            "--from-one", "Add 1 to on-board numbers, so that training does not take water (0) as unlabelled.");
        return terminal =>
        {
            LabelFiles.RequireEnding(output(), [.. LabelFiles.ImageEndings, LabelFiles.PackedEnding]);
            ClassMap map = labels.Read();
            return LabelFiles.Write(fromOne() ? OnboardClasses.NumberedFromOne(map) : map, [output()], terminal);
        };
    }
}
