namespace Pushbroom.Cli.Commands;

internal sealed class CompletionCommand() : CliCommand("completion", "Print the script that gives a shell tab completion.")
{
    protected override bool HasResult => false;

    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        Func<string> shell = syntax.Argument(
            "bash|zsh", "The shell. Put 'eval \"$(pushbroom completion bash)\"' in ~/.bashrc, or the same for zsh in ~/.zshrc.");
        return terminal => terminal.Print(CompletionScript.For(shell()));
    }
}
