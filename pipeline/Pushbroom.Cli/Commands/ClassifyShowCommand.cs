namespace Pushbroom.Cli.Commands;

internal sealed class ClassifyShowCommand()
    : CliCommand("classify show", "Draw a packed on-board label file or an ENVI classification.")
{
    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        var labels = new LabelFiles(syntax);
        Func<string> output = syntax.RequiredText("--output", "FILE.png", "The picture to write.");
        return terminal =>
        {
            LabelFiles.RequireEnding(output(), ".png");
            return LabelFiles.Write(labels.Read(), [output()], terminal);
        };
    }
}
