using System.Text.Json.Nodes;

namespace Pushbroom.Tests.Support;

/// <summary>One run of the pushbroom command, in this process.</summary>
internal sealed record CommandLine(int ExitCode, string Output, string Error)
{
    public static CommandLine Run(params string[] arguments)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        int exitCode = Pushbroom.Cli.Program.Run(arguments, output, error);
        return new CommandLine(exitCode, output.ToString(), error.ToString());
    }

    /// <summary>The result of a run that must succeed.</summary>
    public static JsonNode Json(params string[] arguments)
    {
        CommandLine run = Run([.. arguments, "--json"]);
        Assert.True(run.ExitCode == 0, run.Error);
        return JsonNode.Parse(run.Output);
    }
}
