using System.CommandLine;
using System.Globalization;
using System.Runtime.InteropServices;

namespace Pushbroom.Cli;

/// <summary>Finds the command, runs it, and turns errors into one line and an exit code.</summary>
internal static class Program
{
    public static int Run(string[] arguments, TextWriter output, TextWriter error)
    {
        try
        {
            var tree = new CommandTree(word => Array.IndexOf(arguments, word) >= 0, output, error);
            ParseResult parsed = tree.Parse(arguments.Length == 0 ? ["--help"] : arguments);
            if (parsed.Action is System.CommandLine.Help.HelpAction)
            {
                Command command = parsed.CommandResult.Command;
                output.Write(HelpText.Of(command, tree.SyntaxOf(command), HelpColumns()));
                return ExitCode.Done;
            }

            UsageMistake.ThrowIfAny(parsed);
            return parsed.Invoke(
                new InvocationConfiguration { Output = output, Error = error, EnableDefaultExceptionHandler = false });
        }
        catch (Exception failure) when (failure is PushbroomException or IOException or UnauthorizedAccessException)
        {
            error.WriteLine($"error: {Terminal.Printable(failure.Message)}");
            return failure is OptionException ? ExitCode.BadUsage : ExitCode.BadData;
        }
    }

    private static int Main(string[] arguments)
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;

        // A second core would idle while the words are parsed. Whether it may be used is known only if they set no limit.
        if (arguments is ["process" or "stack", ..]
            && !Array.Exists(arguments, word => word.StartsWith("--threads", StringComparison.Ordinal)))
        {
            Batch.Rehearsal.StartOnce();
        }

        using IDisposable interrupt = Interruption.ListenFor(PosixSignal.SIGINT);
        using IDisposable terminate = Interruption.ListenFor(PosixSignal.SIGTERM);
        return Run(arguments, Console.Out, Console.Error);
    }

    private static int HelpColumns() => Console.IsOutputRedirected ? 120 : Math.Clamp(Console.WindowWidth - 1, 60, 130);
}

/// <summary>The exit codes, which scripts rely on.</summary>
internal static class ExitCode
{
    public const int Done = 0;
    public const int BadData = 1;
    public const int BadUsage = 2;
}
