using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Formats.NetCdf;

namespace Pushbroom.Batch;

/// <summary>Brings one capture after another up to date in a folder, and records those that fail.</summary>
/// <param name="folder">The output folder.</param>
/// <param name="work">What to make of each capture.</param>
/// <param name="batchInputs">The real paths of the whole batch's inputs, none of which may be replaced or removed.</param>
/// <param name="redoesAll">Whether products that are up to date are made again.</param>
internal sealed class CaptureProcessor(string folder, BatchWork work, HashSet<string> batchInputs, bool redoesAll)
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
        OutOfMemoryException => $"{capture.Path}: there is not enough memory for it. Allow the job more, or use fewer --threads.",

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

    /// <summary>Whether a file opens as a cube that no run of <c>process</c> made, such as someone's raw capture.</summary>
    private static bool IsSomeoneElses(string path)
    {
        try
        {
            using Cube cube = CubeFile.Open(path);
            return string.IsNullOrEmpty(cube.Info.Metadata?.Attributes.Text("processing_options"));
        }
        catch (BadFileException)
        {
            return new FileInfo(path).Length > 0;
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
        List<string> earlier = state.Outputs;
        if (!redoesAll && state.Summary is { } summary && job.IsDoneBy(summary))
        {
            RemoveStale(files, earlier, job);
            return Done(capture, files, job, CaptureStatus.UpToDate) with { TypedWarnings = summary.Warnings };
        }

        if (job.CubeFileName is { } cube)
        {
            ThrowIfAnothersFlatProduct(files, cube);
            ThrowIfNotReplaceable(files[cube], earlier.Contains(cube));
        }

        // Whenever the run is killed from here on, this record holds the name and lists what may have been written.
        CaptureRecord.WriteFailure(files, capture.Identity, Unfinished, earlier.Union(job.Outputs));
        using BatchJob? aligned =
            work.Reading.AlignOn is null ? null : work.NewJob(capture, GroundAlignment.Apply(input, work.Reading), files);
        IReadOnlyList<Warning> warnings = (aligned ?? job).Run(capture.Identity, cancellation);
        RemoveStale(files, earlier, job);
        return Done(capture, files, job, CaptureStatus.Processed) with { TypedWarnings = warnings };
    }

    private void ThrowIfNotReplaceable(string path, bool isRecorded)
    {
        if (IsInput(path))
        {
            throw new BadFileException(path, "it is an input, and inputs are never overwritten", "Choose another output folder.");
        }

        if (!isRecorded && File.Exists(path) && IsSomeoneElses(path))
        {
            string remedy = "Move it away, or choose another output folder.";
            throw new BadFileException(path, "it stands where the product would go, and is not from an earlier run", remedy);
        }
    }

    /// <summary>NTNU's names hold only a time and a target, so two inputs of different names may ask for the same one.</summary>
    private void ThrowIfAnothersFlatProduct(CaptureFiles files, string cube)
    {
        if (cube.StartsWith($"{files.Name}-", StringComparison.Ordinal) || !File.Exists(files[cube]))
        {
            return;
        }

        bool Owns(CaptureFiles other) =>
            other != files && other.IsProduct(cube) && CaptureState.Read(other).Outputs.Contains(cube);
        if (CaptureFiles.AllIn(folder).Find(Owns) is { } owner)
        {
            throw new BadFileException(
                files[cube], $"it is already the product of {owner.Name}", "Leave one of the two out, or rename it.");
        }
    }

    /// <summary>Removes products that other options made, such as the cube of another level.</summary>
    private void RemoveStale(CaptureFiles files, List<string> earlier, BatchJob job)
    {
        foreach (string path in earlier.Except(job.Outputs).Select(file => files[file]).Where(path => !IsInput(path)))
        {
            File.Delete(path);
        }
    }

    private bool IsInput(string path) => batchInputs.Contains(OutputFile.RealPath(path));
}
