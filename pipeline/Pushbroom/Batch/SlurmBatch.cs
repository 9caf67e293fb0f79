using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using Pushbroom.Formats;

namespace Pushbroom.Batch;

/// <summary>A batch as a Slurm job array of shards, and a job that writes the report once they have all ended.</summary>
/// <param name="Program">The words that start this program.</param>
/// <param name="Options">The options of <c>process</c> for every shard.</param>
/// <param name="Folder">The output folder.</param>
internal sealed record SlurmBatch(IReadOnlyList<string> Program, IReadOnlyList<string> Options, string Folder)
{
    public const int DefaultTasks = 16;

    // Linux allows a command line of about 2 MB, and Slurm a script of 4.
    private const int MostInputLetters = 400_000;

    public int MostTasks { get; init; } = DefaultTasks;

    public int CoresPerTask { get; init; } = 1;

    /// <summary>The user's options for sbatch, which come last and so hold over ours.</summary>
    public IReadOnlyList<string> UserOptions { get; init; } = [];

    /// <summary>Where the scripts and the jobs' logs lie.</summary>
    public string JobFolder => Path.Combine(Folder, "slurm");

    /// <summary>A word as the shell must be given it to take it as it is.</summary>
    public static string Quote(string word) => $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    /// <summary>The scripts name each capture, so a downlink that arrives meanwhile cannot shift the shards.</summary>
    public Submission Submit(List<Capture> captures, IReadOnlyList<string> inputs)
    {
        OptionException.ThrowIfOutside("The number of Slurm tasks", MostTasks, 1, 100_000);
        int tasks = Math.Min(MostTasks, captures.Count);
        bool areFew = captures.Sum(capture => (long)capture.Path.Length) <= MostInputLetters;
        string process = ProcessScript(areFew ? captures.Select(capture => capture.Path) : inputs, tasks);
        string indices = Invariant($"0-{tasks - 1}");
        string[] ours = ["--job-name=pushbroom", $"--array={indices}", Invariant($"--cpus-per-task={CoresPerTask}")];
        string array = Sbatch("process.sh", process, [.. ours, .. Log("process", "-%A_%a"), .. UserOptions]);
        try
        {
            string script = Script("report", ["--", Quote(Folder)]);
            string[] options = ["--job-name=pushbroom-report", $"--dependency=afterany:{array}", .. Log("report", "-%j")];
            string report = Sbatch("report.sh", script, [.. options, .. SbatchOptions.ForReport(UserOptions)]);
            return new Submission(array, tasks, report, [.. OtherIndices(indices)]);
        }
        catch (PushbroomException error)
        {
            throw PushbroomException.Because(
                error.Cause, $"{error.Remedy} Job array {array} is queued; run 'pushbroom report' after it.", error);
        }
    }

    internal string ProcessScript(IEnumerable<string> inputs, int tasks) => Script(
        "process",
        [
            .. Options.Select(Quote),
            Quote($"--output={Folder}"),
            Invariant($"--shard=\"$SLURM_ARRAY_TASK_ID/{tasks}\" --no-report --"),
            .. inputs.Select(Quote),
        ]);

    /// <summary>The folder of the .NET that runs now, which a job with none of the user's environment would not find.</summary>
    private static string DotnetRoot() => Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../.."));

    private IEnumerable<Warning> OtherIndices(string ours)
    {
        if (SbatchOptions.ArrayIndices(UserOptions) is { } given && given != ours)
        {
            yield return new Warning(
                "slurm-array-differs",
                $"The captures are shared among tasks {ours}, but --array asks for {given}. Those of a task that is left out "
                    + "are not processed, and a task beyond them fails. --tasks sets their number.");
        }
    }

    // The first command comes before any of the user's text, since sbatch reads #SBATCH lines only up to there.
    private string Script(string command, IEnumerable<string> quotedWords) => $"""
        #!/bin/sh
        set -eu
        export DOTNET_ROOT={Quote(DotnetRoot())}
        cd {Quote(Environment.CurrentDirectory)}
        exec {string.Join(' ', Program.Select(Quote))} {command} \
          {string.Join(" \\\n  ", quotedWords)}

        """;

    /// <summary>Slurm fills in every % of the path, unless it holds a backslash: then none, so tasks share a log.</summary>
    private string[] Log(string name, string pattern)
    {
        string stem = Path.GetFullPath(Path.Combine(JobFolder, name));
        return stem.Contains('\\', StringComparison.Ordinal)
            ? [$"--output={stem.Replace(@"\", @"\\", StringComparison.Ordinal)}.log", "--open-mode=append"]
            : [$"--output={stem.Replace("%", "%%", StringComparison.Ordinal)}{pattern}.log"];
    }

    /// <summary>Returns the job's number.</summary>
    private string Sbatch(string scriptName, string script, string[] options)
    {
        string path = Path.GetFullPath(Path.Combine(JobFolder, scriptName));
        OwnFile.Saying(scriptName, "#!/bin/sh\nset -eu\n", "\nexec '").ThrowIfTaken(JobFolder);
        OutputFile.WriteText(path, script);
        var start = new ProcessStartInfo("sbatch", ["--parsable", .. options, path])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // sbatch also takes an array from here, and would make one of the report.
        start.Environment.Remove("SBATCH_ARRAY_INX");
        try
        {
            using Process sbatch = Process.Start(start)!;
            Task<string> complaint = sbatch.StandardError.ReadToEndAsync();
            string job = sbatch.StandardOutput.ReadToEnd().Trim().Split('\n')[^1].Split(';')[0];
            sbatch.WaitForExit();
            bool isQueued = sbatch.ExitCode == 0 && job.Length > 0 && job.All(char.IsAsciiDigit);
            return isQueued ? job : throw PushbroomException.Because(
                $"sbatch did not queue {path} ({complaint.Result.Trim().ReplaceLineEndings("; ")})",
                "Give what the cluster needs with --sbatch, such as --sbatch=--partition=NAME.");
        }
        catch (Win32Exception error)
        {
            throw PushbroomException.Because(
                "sbatch cannot be started",
                "Run this on the cluster's login node, or leave out --slurm.", error);
        }
    }

    /// <summary>The jobs that were queued.</summary>
    internal sealed record Submission(string ArrayJob, int Tasks, string ReportJob, Warning[] Warnings);
}
