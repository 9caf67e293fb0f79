using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Mapping;
using Pushbroom.Reports;

namespace Pushbroom.Batch;

/// <summary>What the stack command leaves in its folder.</summary>
public static class StackedProduct
{
    private const string Group = "stack";

    /// <summary>Writes the page, the cube, its quicklook and the JSON, and returns their paths in that order.</summary>
    /// <param name="stack">A stack whose captures are still open.</param>
    /// <param name="folder">Where to write. The files are named after the reference.</param>
    /// <param name="storage">How the cube is stored.</param>
    public static IReadOnlyList<string> Write(StackResult stack, string folder, NetCdfOptions? storage = null)
    {
        var files = new CaptureFiles(folder, InputName.Of(stack.Cube.Info.Source));
        OwnFile.ThrowIfAnyTaken(folder, files.StackFiles(withCube: true));
        return Write(stack, files, storage ?? new(), CancellationToken.None);
    }

    /// <summary>Without <paramref name="storage"/>, all but the cube.</summary>
    internal static string[] Write(StackResult stack, CaptureFiles files, NetCdfOptions? storage, CancellationToken cancellation)
    {
        CubeInfo info = stack.Cube.Info;
        string[] names = files.StackFiles(withCube: true);
        string[] paths = Array.ConvertAll(names, name => files[name]);

        // The writer takes over the memory of the images that the captures were compared on.
        PooledBuffer.FreeIdle();
        var quicklook = new Quicklook(info);
        using NetCdfWriter? writer = storage is null ? null : new NetCdfWriter(paths[1], info, storage);
        stack.Cube.Run(writer is null ? [quicklook] : [writer, quicklook], cancellation);

        // The pictures take over the memory of the inflated captures.
        Array.ForEach(stack.Captures, capture => capture.EmptyCache());
        PooledBuffer.FreeIdle();
        if (writer is not null)
        {
            Record(stack, writer);
        }

        (ArraySegment<byte> png, string page, string summary) = ([], "", "");
        Parallelism.Invoke(
            () => page = StackPage.Build(stack, quicklook.Layout, names[2], writer is null ? null : names[1], names[3]),
            () => png = quicklook.ToUncompressedPng(),
            () => summary = Json.Format(stack.ToJson()),
            () => writer?.Finish());
        OutputFile.WriteBytes(paths[2], png, info.InputFiles);
        writer?.Publish();
        OutputFile.WriteText(paths[3], summary, info.InputFiles);
        OutputFile.WriteText(paths[0], page, info.InputFiles);
        return writer is null ? [paths[0], .. paths[2..]] : paths;
    }

    private static void Record(StackResult stack, NetCdfWriter writer)
    {
        void PerCapture(string name, Func<StackedCapture, double?> value) =>
            writer.SetAttribute(Group, name, stack.Others.Select(other => value(other) ?? double.NaN).ToArray());

        writer.AddLayer($"{Group}/count", stack.Layers.Counts, "number of captures that went into the pixel", "1");
        writer.AddLayer($"{Group}/gain", stack.Layers.Gains, "estimated error of the reference over that of the stack", "1");
        writer.SetAttribute(Group, "method", stack.Method.ToString().ToLowerInvariant());
        writer.SetAttribute(Group, "refine", new[] { stack.Refinement?.Factor ?? 1 });
        writer.SetAttribute(Group, "others", string.Join('\n', stack.Others.Select(other => other.Source)));
        PerCapture("residual_px", other => other.Registration.ResidualPx);
        PerCapture("attitude_residual_px", other => other.Registration.AttitudeResidualPx);
        PerCapture("tie_points", other => other.Registration.TiePoints);
        PerCapture("brightness_factor", other => other.BrightnessFactor);
        PerCapture("weight", other => other.Weight);
        writer.SetAttribute(Group, "spectral_gain", new[] { stack.Gain?.Spectral.Value ?? double.NaN });
        writer.SetAttribute(Group, "spatial_gain", new[] { stack.Gain?.Spatial.Value ?? double.NaN });
    }
}
