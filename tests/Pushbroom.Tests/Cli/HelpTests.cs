using System.Diagnostics;
using Pushbroom.Cli;

namespace Pushbroom.Tests.Cli;

public sealed class HelpTests
{
    [Fact]
    public void Every_help_has_an_example_that_parses_and_shows_every_flag()
    {
        var tree = CommandTree.Whole();
        Assert.All(tree.Commands, command =>
        {
            string path = CommandTree.PathOf(command);
            string help = CommandLine.Run([.. path.Split(' ')[1..], "--help"]).Output;
            string example = help.Split("Example:\n  ")[1].Split('\n')[0];
            Assert.NotNull(Examples.For(path));
            Assert.StartsWith(path, example);
            UsageMistake.ThrowIfAny(tree.Parse(example.Split(' ')[1..]));

            string[] labels =
                [.. help.Split('\n').Where(line => line.StartsWith("  -", StringComparison.Ordinal))
                    .Select(line => line[2..].Split("  ")[0])];
            string[] shown = [.. labels.SelectMany(label => label.Split(' ', ','))];
            Assert.All(CommandTree.FlagsOf(command).Where(flag => flag[0] == '-'), flag => Assert.Contains(flag, shown));
        });
    }

    [Theory]
    [InlineData("process", "--shard", "--reflectance", "--telemetry", "--json")]
    [InlineData("mosaic", "--map-grid, --grid", "--no-register", "--crop", "--calibration")]
    [InlineData("restore", "--psf", "--output", "--calibration")]
    [InlineData("plan slew", "--pitch", "--tle", "--threads")]
    public void Own_options_come_before_shared_ones(string command, params string[] flags)
    {
        string help = CommandLine.Run([.. command.Split(' '), "--help"]).Output.Split("Options:")[1];
        int[] positions = Array.ConvertAll(flags, flag => help.IndexOf($" {flag} ", StringComparison.Ordinal));
        Assert.DoesNotContain(-1, positions);
        Assert.Equal(positions.Order(), positions);
    }

    [Theory]
    [InlineData("info --calibraton matrices a.nc", "--calibration")]
    [InlineData("restore a.nc --psf 5 --to 4 --ouput x", "--output")]
    [InlineData("gain a.nc b.nc --regoin=0:1,0:1", "--region")]
    [InlineData("process a.nc --calib matrices -o x", "--calibration")]
    [InlineData("process a.nc --resolution 50 -o x", "--map-resolution")]
    [InlineData("snr a.nc -json", "--json")]
    [InlineData("snr a.nc --hlep", "--help")]
    [InlineData("plan slwe --tle a.tle", "slew")]
    [InlineData("proces a.nc", "process")]
    public void A_misspelt_word_gets_a_suggestion(string line, string meant)
    {
        CommandLine run = CommandLine.Run(line.Split(' '));
        Assert.Equal(2, run.ExitCode);
        Assert.Contains($"Did you mean '{meant}'?", run.Error);
    }

    [Theory]
    [InlineData("gai", "gain gains")]
    [InlineData("plan multi", "multi-target multi-angle")]
    [InlineData("plan slew --pi", "--pitch")]
    [InlineData("mosaic a.nc --map-grid ''", "utm latlon")]
    [InlineData("process a.nc --compress = n", "none")]
    [InlineData("process --align ''", "coast")]
    [InlineData("process a", "")]
    public async Task Bash_completes_commands_flags_and_choices(string typed, string offered)
    {
        string script = CommandLine.Run("completion", "bash").Output
            + $"COMP_WORDS=(pushbroom {typed}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1)); _pushbroom; echo \"${{COMPREPLY[*]}}\"";
        Assert.Equal(offered, await Shell("bash", "-c", script));
    }

    [Fact]
    public async Task Zsh_completes_a_line_as_it_is_typed()
    {
        Repository.Require(File.Exists("/bin/zsh"), "zsh is not installed");
        using var folder = new TemporaryFolder();
        folder.Write("capture.nc", "");
        folder.Write(".zshrc", CommandLine.Run("completion", "zsh").Output + "pushbroom() { echo \"$*\" > line; exit }\n");
        string typing = $$"""
            cd '{{folder.Root}}'; zmodload zsh/zpty
            zpty shell 'ZDOTDIR=. zsh --no-globalrcs -i'
            zpty -w shell $'pushbroom mosa\tcapt\t--map-gr\tlat\t--dem-heights=ell\t'
            zpty -r shell > /dev/null; cat line
            """;
        Assert.Equal("mosaic capture.nc --map-grid latlon --dem-heights=ellipsoid", await Shell("zsh", "-fc", typing));
    }

    private static async Task<string> Shell(string shell, params string[] arguments)
    {
        using Process process = Process.Start(new ProcessStartInfo(shell, arguments) { RedirectStandardOutput = true });
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        using CancellationTokenRegistration end = patience.Token.Register(() => process.Kill(entireProcessTree: true));
        return (await process.StandardOutput.ReadToEndAsync()).Trim();
    }
}
