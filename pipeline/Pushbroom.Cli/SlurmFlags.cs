using System.Text.Json.Nodes;
using Pushbroom.Batch;

namespace Pushbroom.Cli;

/// <summary>The flags that hand a batch to Slurm.</summary>
internal sealed class SlurmFlags(Syntax syntax)
{
    private readonly Func<bool> slurm =
        syntax.Switch("--slurm", "Queue the batch as a Slurm job array, and a job for the report.");
    private readonly Func<int?> tasks =
        syntax.Integer("--tasks", "N", Invariant($"With --slurm: the most tasks to queue. Default: {SlurmBatch.DefaultTasks}."));
    private readonly Func<string[]> sbatch =
        syntax.Texts("--sbatch", "OPTION", "With --slurm: an option for sbatch, as in --sbatch=--time=30. May be repeated.");

    public bool IsAsked(BatchOptions batch)
    {
        if (!slurm() && (tasks() is not null || sbatch().Length > 0))
        {
            throw new OptionException("--tasks and --sbatch go with --slurm.");
        }

        if (slurm() && (batch.Shard is not null || !batch.WritesReport))
        {
            throw new OptionException("--slurm makes the shards and the report itself. Leave out --shard and --no-report.");
        }

        return slurm();
    }

    public int Submit(Terminal terminal, List<Capture> captures, IReadOnlyList<string> inputs, string folder, string? recipe)
    {
        if (captures.Find(capture => capture.Problem is not null) is { } faulty)
        {
            throw new PushbroomException(faulty.Problem!);
        }

        List<string> options =
            syntax.OptionsGiven("--slurm", "--tasks", "--sbatch", "--output", "--recipe", "--json", "--csv", "--table");
        bool limitsThreads = options.Exists(option => option.StartsWith("--threads=", StringComparison.Ordinal));
        options.AddRange(recipe is null ? [] : [$"--recipe={recipe}"]);
        var batch = new SlurmBatch(ThisProgram(), options, folder)
        {
            MostTasks = tasks() ?? SlurmBatch.DefaultTasks,
            CoresPerTask = limitsThreads ? Parallelism.Threads : 1,
            UserOptions = sbatch(),
        };
        SlurmBatch.Submission jobs = batch.Submit(captures, inputs);
        terminal.Warn(jobs.Warnings);
        var json = new JsonObject
        {
            ["array_job"] = jobs.ArrayJob,
            ["tasks"] = jobs.Tasks,
            ["report_job"] = jobs.ReportJob,
            ["logs"] = batch.JobFolder,
        };
        return terminal.Result(
            json,
            [
                ["Job array", Invariant($"{jobs.ArrayJob} (captures: {captures.Count}, tasks: {jobs.Tasks})")],
                ["Report job", jobs.ReportJob],
                ["Logs", batch.JobFolder],
            ]);
    }

    private static string[] ThisProgram()
    {
        string host = Environment.ProcessPath ?? "pushbroom";
        return Path.GetFileNameWithoutExtension(host) == "dotnet" ? [host, typeof(SlurmFlags).Assembly.Location] : [host];
    }
}
