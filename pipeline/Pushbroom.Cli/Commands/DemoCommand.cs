using System.Text.Json.Nodes;
using Pushbroom.Demo;

namespace Pushbroom.Cli.Commands;

internal sealed class DemoCommand() : CliCommand("demo", "Plan, simulate, process and compare four maneuvers. It needs no data.")
{
    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        Func<string> output = syntax.RequiredText("--output", "DIR", "The folder for the plans, captures, products and page.");
        Func<int?> seed = syntax.Integer("--seed", "N", "Another scene, with other noise and attitude errors.");
        return terminal =>
        {
            new DemoRun(output(), seed() ?? DemoRun.DefaultSeed, terminal.Say).Run();
            return terminal.Result(new JsonObject { ["folder"] = output() }, [["Wrote", output()]]);
        };
    }
}
