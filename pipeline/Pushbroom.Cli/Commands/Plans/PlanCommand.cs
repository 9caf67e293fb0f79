namespace Pushbroom.Cli.Commands;

internal sealed class PlanCommand() : CliCommand("plan", "Plan a capture, and check it against the satellite's limits.")
{
    protected override Func<Terminal, int>? Define(Syntax syntax) => null;
}
