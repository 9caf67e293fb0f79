using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using Pushbroom.Batch;
using Spectre.Console;

namespace Pushbroom.Cli;

/// <summary>Shows how a batch goes: a bar on a terminal, and a line for each capture elsewhere.</summary>
internal static class BatchProgress
{
    /// <summary>Calls <paramref name="run"/> with the function to tell of each capture.</summary>
    public static BatchResult Show(Terminal terminal, int total, Func<Action<CaptureResult>, BatchResult> run)
    {
        bool isTerminal = total > 1 && terminal.Error == Console.Error && !Console.IsErrorRedirected
            && Environment.GetEnvironmentVariable("TERM") != "dumb";
        return isTerminal ? WithBar(total, run) : WithLines(terminal, total, run);
    }

    /// <summary>Runs a batch that Ctrl-C or a scheduler may stop, and gives the exit code.</summary>
    public static int UntilStopped(Terminal terminal, Func<CancellationToken, BatchResult> run)
    {
        using var interruption = new Interruption();
        try
        {
            return run(interruption.Token).Count(CaptureStatus.Failed) > 0 ? ExitCode.BadData : ExitCode.Done;
        }
        catch (OperationCanceledException)
        {
            terminal.Say("Stopped. The products so far are whole; run the same command again to resume.");
            return interruption.ExitCode;
        }
    }

    /// <summary>The keys that every batch's JSON starts with.</summary>
    public static JsonObject Totals(BatchResult result, string folder) => new()
    {
        ["output"] = folder,
        ["report"] = result.Report,
        ["processed"] = result.Count(CaptureStatus.Processed),
        ["up_to_date"] = result.Count(CaptureStatus.UpToDate),
        ["failed"] = result.Count(CaptureStatus.Failed),
    };

    private static BatchResult WithLines(Terminal terminal, int total, Func<Action<CaptureResult>, BatchResult> run)
    {
        int done = 0;
        return run(capture =>
        {
            string status = capture.Status switch
            {
                CaptureStatus.Processed => "processed",
                CaptureStatus.UpToDate => "up to date",
                _ => "failed",
            };
            if (total > 1)
            {
                terminal.Say(Invariant($"[{++done}/{total}] {capture.Name}: {status}"));
            }

            Messages(capture, total > 1).ForEach(terminal.Say);
        });
    }

    /// <summary>Kept apart so that Spectre, which takes 40 ms to load, is loaded only here.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static BatchResult WithBar(int total, Func<Action<CaptureResult>, BatchResult> run)
    {
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(Console.Error),
            Ansi = AnsiSupport.Yes,
            Interactive = InteractionSupport.Yes,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        ProgressColumn[] columns =
            [new SpinnerColumn(), new TaskDescriptionColumn(), new ProgressBarColumn(), new RemainingTimeColumn()];
        return console.Progress().AutoClear(true).Columns(columns).Start(context =>
        {
            ProgressTask bar = context.AddTask(Invariant($"0 of {total} captures"), maxValue: total);
            return run(capture =>
            {
                var style = new Style(capture.Error is null ? Color.Yellow : Color.Red);
                foreach (string line in Messages(capture, isOneOfMany: true))
                {
                    console.Write(new Text(Terminal.Printable(line) + "\n", style));
                }

                bar.Increment(1);
                bar.Description = Invariant($"{bar.Value} of {total} captures");
            });
        });
    }

    /// <summary>The warnings of a capture that is up to date were told when it was processed.</summary>
    private static List<string> Messages(CaptureResult capture, bool isOneOfMany) => capture.Status == CaptureStatus.Failed
        ? [$"error: {capture.Error}"]
        : [.. capture.TypedWarnings
            .Where(warning => capture.Status == CaptureStatus.Processed || warning.Kind == Replacing.RemovedKind)
            .Select(warning => $"warning: {(isOneOfMany ? capture.Name + ": " : "")}{warning}")];
}
