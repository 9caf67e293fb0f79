using Pushbroom.Formats;
using Pushbroom.Reports;

namespace Pushbroom.Batch;

/// <summary>The <c>process</c> and <c>report</c> commands.</summary>
public static class BatchProcessor
{
    private const string ReportLock = "report";

    // Some cluster file systems lock within a node only, so a shard cannot know that a fresh temporary file is abandoned.
    private static readonly TimeSpan AbandonedByShardAfter = TimeSpan.FromMinutes(10);

    /// <summary>
    /// Processes files, raw capture folders and folders of them into <paramref name="folder"/>. It goes on past captures that
    /// fail, and leaves out those whose products are up to date.
    /// </summary>
    /// <exception cref="PushbroomException">The options suit no capture, or the folder cannot be written to.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled. The products so far are whole and reported.</exception>
    public static BatchResult Process(
        IEnumerable<string> inputs,
        string folder,
        ProcessOptions? options = null,
        BatchOptions? batch = null,
        CancellationToken cancellation = default)
    {
        options ??= new ProcessOptions();
        var passed = new PassedOver();
        BatchResult result = Process(Discovery.Find(inputs, folder, passed), folder, options, batch ?? new(), cancellation);
        return result with { TypedWarnings = [.. PassedOver.Warn(passed.Besides(options)), .. result.TypedWarnings] };
    }

    /// <summary>Rebuilds index.html, every capture's page and captures.csv from a folder's summaries.</summary>
    /// <returns>The path of index.html.</returns>
    /// <exception cref="BadFileException">No capture was processed into the folder.</exception>
    public static string WriteReport(string folder) => Rebuild(folder).Index;

    internal static BatchReport Rebuild(string folder)
    {
        var none = new BadFileException(folder, "it holds no results of 'process'", "Name the folder that it was given with -o.");
        if (CaptureFiles.AllIn(folder).Count == 0)
        {
            throw none;
        }

        Leftovers.Remove(folder);
        return InTurn(folder, () => BatchReport.Write(folder, rewritesPages: true)) ?? throw none;
    }

    internal static BatchResult Process(
        List<Capture> captures, string folder, ProcessOptions options, BatchOptions batch, CancellationToken cancellation)
    {
        using IDisposable? naming = options.GivenAs?.PutInForce();
        ProcessOptions shared = Checked(options, captures);
        Task? rehearsal = Rehearsal.StartOnce();
        if (batch.WritesReport)
        {
            // That thread has nothing to do until the first capture is open.
            _ = rehearsal?.ContinueWith(_ => BatchShore.World, TaskScheduler.Default);
        }

        var work = new BatchWork(
            shared.Input,
            (_, input, files) => new CaptureJob(input, files, shared),
            () => BatchReport.Write(folder, rewritesPages: false)?.Index);
        BatchResult result = Run(captures, captures, folder, work, batch, cancellation);
        return result.Report is null ? result : result with { TypedWarnings = [.. BatchReport.Displaced(folder)] };
    }

    /// <summary>
    /// The options, once they are known to suit the captures. The telemetry files are shared, and yield to a capture's own,
    /// unless they were given for one capture by name.
    /// </summary>
    internal static ProcessOptions Checked(ProcessOptions options, List<Capture> captures)
    {
        options.Validate(captures.Count);
        return captures is not [{ WasFound: false }]
            ? options with { Input = options.Input with { SharedTelemetry = new BatchTelemetry(options.Input) } }
            : options;
    }

    /// <summary>Brings this run's share of the units up to date. None of the inputs may be replaced or removed.</summary>
    internal static BatchResult Run(
        List<Capture> units,
        List<Capture> inputs,
        string folder,
        BatchWork work,
        BatchOptions batch,
        CancellationToken cancellation)
    {
        List<Capture> share = batch.Shard?.Of(units) ?? units;
        TimeSpan abandonedAfter = batch.Shard is null ? default : AbandonedByShardAfter;
        Leftovers.Remove(folder, abandonedAfter);
        var processor = new CaptureProcessor(folder, work, [.. inputs.Select(capture => capture.RealPath())], batch);
        var results = new List<CaptureResult>();
        try
        {
            using IDisposable running = Leftovers.Protect(folder, cancellation);
            foreach (CaptureResult result in ProcessEach(share, folder, processor, cancellation))
            {
                results.Add(result);
                batch.OnCapture?.Invoke(result);
            }

            ForgetVanishedFailures(folder, inputs);
        }
        catch (OperationCanceledException) when (batch.WritesReport)
        {
            InTurn(folder, work.WriteReport);
            throw;
        }

        string? report = batch.WritesReport ? InTurn(folder, work.WriteReport) : null;
        Leftovers.Remove(folder, abandonedAfter);
        return new BatchResult(results, report);
    }

    /// <summary>A capture that another run is at work on is left to the end, so two runs share the work.</summary>
    private static IEnumerable<CaptureResult> ProcessEach(
        List<Capture> captures, string folder, CaptureProcessor processor, CancellationToken cancellation)
    {
        var queue = new List<Capture>(captures);
        for (int next = 0; next < queue.Count; next++)
        {
            cancellation.ThrowIfCancellationRequested();
            Capture capture = queue[next];
            if (capture.Problem is { } problem)
            {
                yield return new CaptureResult(capture.Path, capture.Name, CaptureStatus.Failed) { Error = problem };
                continue;
            }

            using FileStream? held = next < captures.Count
                ? FolderLock.TryTake(folder, LockOf(capture.Name))
                : FolderLock.Take(folder, LockOf(capture.Name), cancellation: cancellation);
            if (held is null)
            {
                queue.Add(capture);
                continue;
            }

            CaptureResult result = processor.Process(capture, cancellation);
            if (result.Status != CaptureStatus.UpToDate && next + 1 < queue.Count)
            {
                // Left to itself, the collector lets the large arrays of many captures pile up.
                GC.Collect();
            }

            yield return result;
        }
    }

    private static string LockOf(string name) => $"{name}.lock";

    /// <summary>A broken input that has since been removed, or a name that was mistyped, leaves the report.</summary>
    private static void ForgetVanishedFailures(string folder, List<Capture> captures)
    {
        HashSet<string> named = [.. captures.Select(capture => capture.Identity)];
        foreach (CaptureFiles files in CaptureFiles.AllIn(folder).Where(files => File.Exists(files[files.Failure])))
        {
            try
            {
                if (CaptureState.Read(files) is { Summary: null, Outputs: [], Failure.Input: var input }
                    && !named.Contains(input) && !Path.Exists(input))
                {
                    File.Delete(files[files.Failure]);
                }
            }
            catch (BadFileException)
            {
                // A newer release's record, which the report names.
            }
        }
    }

    /// <summary>One run at a time reads the summaries and writes, so the last report holds every run's captures.</summary>
    private static T InTurn<T>(string folder, Func<T> writeReport)
    {
        using IDisposable running = Leftovers.Protect(folder, CancellationToken.None);
        using FileStream held = FolderLock.Take(folder, ReportLock);
        return writeReport();
    }
}
