using System.Text.Json.Nodes;
using Pushbroom.Demo;
using Pushbroom.Formats;

namespace Pushbroom.Cli.Commands;

internal sealed class DemoCommand() : CliCommand("demo", "Plan, simulate, process and compare four maneuvers. It needs no data.")
{
    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        Func<string> output = syntax.RequiredText("--output", "DIR", "The folder for the plans, captures, products and page.");
        Func<int?> seed = syntax.Integer("--seed", "N", "Another scene, with other noise and attitude errors.");
        return terminal =>
        {
            DemoResult demo = new DemoRun(output(), seed() ?? DemoRun.DefaultSeed, terminal.Say).Run();
            terminal.Warn(demo.Warnings);
            terminal.Say("");
            return terminal.Result(
                ToJson(demo),
                [["", "Simulated", "Expected", "HYPSO-1, published"], .. demo.Figures.Select(figure => figure.Cells())],
                [[$"Open {Path.GetFullPath(demo.Page)} for the pictures and reports."]]);
        };
    }

    private static JsonObject ToJson(DemoResult demo)
    {
        var figures = new JsonObject();
        foreach (DemoFigure figure in demo.Figures)
        {
            figures[figure.Key] = new JsonObject
            {
                ["simulated"] = Json.Number(figure.Simulated),
                ["expected"] = Json.Number(figure.Expected),
                ["published"] = Json.Number(figure.Published),
            };
        }

        return new JsonObject
        {
            ["page"] = demo.Page,
            ["seed"] = demo.Seed,
            ["figures"] = figures,
        }.WithWarnings(demo.Warnings);
    }
}
