using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Formats.NetCdf;

namespace Pushbroom.Batch;

/// <summary>Decides which files under a capture's name a job may replace or remove: only those of earlier runs.</summary>
/// <param name="state">What earlier runs left.</param>
/// <param name="batchInputs">The real paths of the whole batch's inputs.</param>
internal sealed class Replacing(CaptureState state, HashSet<string> batchInputs)
{
    public const string RemovedKind = "product-removed";

    private readonly CaptureFiles files = state.Files;

    /// <summary>The products that the records listed when the job began.</summary>
    public List<string> Earlier { get; } = state.Outputs;

    private bool WasProcessed => File.Exists(files[files.Summary]) || File.Exists(files[files.Thumbnail]);

    /// <summary>Whether an earlier run's summary is lost or damaged, so that nothing lists its products.</summary>
    private bool HasLostRecord => state.Summary is null && WasProcessed;

    public void ThrowIfInTheWay(BatchJob job)
    {
        if (job.CubeFileName is { } cube)
        {
            ThrowIfAnothersFlatProduct(cube);
            ThrowIfTaken(cube, IsFromProcess);
        }

        foreach (string file in job.Outputs.Intersect([files.Quicklook, files.Footprint, files.Map]))
        {
            // Every run makes the first two, but not a map.
            ThrowIfTaken(file, path => (file == files.Map ? HasLostRecord : WasProcessed) || new FileInfo(path).Length == 0);
        }
    }

    /// <summary>Removes products that other options made, such as the cube of another level, and says so.</summary>
    public List<Warning> RemoveStale(BatchJob job)
    {
        var warnings = new List<Warning>();
        foreach (string file in Earlier.Except(job.Outputs).Where(file => !IsInput(files[file])))
        {
            long? writtenBytes = state.Summary?.Outputs.FirstOrDefault(output => output.File == file)?.Bytes;
            if (writtenBytes >= 0 && writtenBytes != FileStamp.Of(files[file]).Bytes)
            {
                warnings.Add("file-kept", $"{file} is not made with these options, but is kept, since it was changed.");
                continue;
            }

            File.Delete(files[file]);
            warnings.Add(RemovedKind, $"{file} is removed: an earlier run made it, and these options do not.");
        }

        return warnings;
    }

    /// <summary>Whether a file is a cube that a run of <c>process</c> made, and not such as someone's raw capture.</summary>
    private bool IsFromProcess(string path)
    {
        try
        {
            using Cube cube = CubeFile.Open(path);
            return !string.IsNullOrEmpty(cube.Info.Metadata?.Attributes.Text("processing_options"));
        }
        catch (BadFileException)
        {
            return HasLostRecord || new FileInfo(path).Length == 0;
        }
    }

    private void ThrowIfTaken(string file, Func<string, bool> isOurs)
    {
        string path = files[file];
        if (IsInput(path))
        {
            throw new BadFileException(path, "it is an input, and inputs are never overwritten", "Choose another output folder.");
        }

        if (!Earlier.Contains(file) && File.Exists(path) && !isOurs(path))
        {
            throw OwnFile.InTheWay(path);
        }
    }

    /// <summary>NTNU's names hold only a time and a target, so two inputs of different names may ask for the same one.</summary>
    private void ThrowIfAnothersFlatProduct(string cube)
    {
        if (cube.StartsWith($"{files.Name}-", StringComparison.Ordinal) || !File.Exists(files[cube]))
        {
            return;
        }

        bool Owns(CaptureFiles other) =>
            other != files && other.IsProduct(cube) && CaptureState.Read(other).Outputs.Contains(cube);
        if (CaptureFiles.AllIn(files.Folder).Find(Owns) is { } owner)
        {
            throw new BadFileException(
                files[cube], $"it is already the product of {owner.Name}", "Leave one of the two out, or rename it.");
        }
    }

    private bool IsInput(string path) => batchInputs.Contains(OutputFile.RealPath(path));
}
