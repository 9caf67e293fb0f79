using Pushbroom.Cubes;
using Pushbroom.Formats;

namespace Pushbroom.Batch;

/// <summary>Brings one capture after another up to date in a folder, and records those that fail.</summary>
/// <param name="folder">The output folder.</param>
/// <param name="work">What to make of each capture.</param>
/// <param name="batchInputs">The real paths of the whole batch's inputs, none of which may be replaced or removed.</param>
/// <param name="batch">How the batch is run.</param>
internal sealed class CaptureProcessor(string folder, BatchWork work, HashSet<string> batchInputs, BatchOptions batch)
{
    private const string Unfinished = "It was not finished: the run was stopped, or is still at work. Run it again to resume.";

    /// <summary>The caller holds the lock of the capture's name. Only cancellation is thrown.</summary>
    public CaptureResult Process(Capture capture, CancellationToken cancellation)
    {
        CaptureState? state = null;
        try
        {
            state = CaptureState.Claim(capture, folder);
            return Update(capture, state, cancellation);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            string message = Describe(capture, error);
            if (state is not null)
            {
                RecordFailure(capture, state.Files, message);
            }

            return new CaptureResult(capture.Path, state?.Files.Name ?? capture.Name, CaptureStatus.Failed) { Error = message };
        }
    }

    /// <summary>One line that names the capture, whatever went wrong.</summary>
    public static string Describe(Capture capture, Exception error) => error switch
    {
        PushbroomException { NamedFile: { } file } when file.StartsWith(capture.Path, StringComparison.Ordinal) => error.Message,
        PushbroomException or IOException or UnauthorizedAccessException => $"{capture.Path}: {error.Message}",
        OutOfMemoryException =>
            $"{capture.Path}: there is not enough memory for it. Allow the job more, or lower {Parallelism.ThreadsKey}.",

        // One odd file must not end a night's batch, whatever it sets off.
        _ => $"{capture.Path}: it could not be processed ({error.GetType().Name}: {error.Message}). Check that it is whole."
            .ReplaceLineEndings(" "),
    };

    private static void RecordFailure(Capture capture, CaptureFiles files, string message)
    {
        try
        {
            CaptureRecord.WriteFailure(files, capture.Identity, message, CaptureState.Read(files).Outputs);
        }
        catch (BadFileException)
        {
            // The disk is full. The caller still tells of the capture's own failure.
        }
    }

    private static CaptureResult Done(Capture capture, CaptureFiles files, BatchJob job, CaptureStatus status)
    {
        if (File.Exists(files[files.Failure]))
        {
            File.Delete(files[files.Failure]);
        }

        return new CaptureResult(capture.Path, files.Name, status)
        {
            Files = [.. job.Outputs.Append(files.Summary).Select(file => files[file])],
        };
    }

    private CaptureResult Update(Capture capture, CaptureState state, CancellationToken cancellation)
    {
        CaptureFiles files = state.Files;
        using Cube input = CubeFile.Open(capture.Path, work.Reading, aligns: false);
        using BatchJob job = work.NewJob(capture, input, files);
        var replacing = new Replacing(state, batchInputs);
        List<Warning> damage = [];
        if (!batch.RedoesAll && state.Summary is { } summary && job.IsDoneBy(summary))
        {
            damage = batch.Verifies ? ProductCheck.Damage(files, summary) : [];
            if (damage.Count == 0)
            {
                Sync(files, [.. job.Outputs, files.Summary]);
                Warning[] told = [.. summary.Warnings, .. replacing.RemoveStale(job)];
                return Done(capture, files, job, CaptureStatus.UpToDate) with { TypedWarnings = told };
            }
        }

        replacing.ThrowIfInTheWay(job);

        // Whenever the run is killed from here on, this record holds the name and lists what may have been written.
        CaptureRecord.WriteFailure(files, capture.Identity, Unfinished, replacing.Earlier.Union(job.Outputs));
        using BatchJob? aligned =
            work.Reading.AlignOn is null ? null : work.NewJob(capture, GroundAlignment.Apply(input, work.Reading), files);
        BatchJob running = aligned ?? job;
        running.Syncs = batch.Syncs;
        IReadOnlyList<Warning> warnings = running.Run(capture.Identity, cancellation);
        Sync(files, [files.Summary]);
        warnings = [.. damage, .. warnings, .. replacing.RemoveStale(job)];
        return Done(capture, files, job, CaptureStatus.Processed) with { TypedWarnings = warnings };
    }

    private void Sync(CaptureFiles files, string[] names)
    {
        if (batch.Syncs)
        {
            Disk.Sync(files.Folder, names);
        }
    }
}
