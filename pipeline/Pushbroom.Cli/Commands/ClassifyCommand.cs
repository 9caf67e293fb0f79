namespace Pushbroom.Cli.Commands;

internal sealed class ClassifyCommand()
    : CliCommand("classify", "Train and apply a pixel classifier, and show or convert label files.")
{
    protected override Func<Terminal, int>? Define(Syntax syntax) => null;
}
