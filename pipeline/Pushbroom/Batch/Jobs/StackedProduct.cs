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
        CubeInfo info = stack.Cube.Info;
        string stem = $"{InputName.Of(info.Source)}-stack";
        string[] names = [$"{stem}.html", $"{stem}.nc", $"{stem}-rgb.png", $"{stem}.json"];
        string[] paths = Array.ConvertAll(names, name => Path.Combine(folder, name));
        var quicklook = new Quicklook(info);
        using var writer = new NetCdfWriter(paths[1], info, storage);
        Record(stack, writer);
        stack.Cube.Run(writer, quicklook);

        (byte[] png, string page, string summary) = ([], "", "");
        Parallelism.Invoke(
            () => page = StackPage.Build(stack, quicklook.Layout, names[2], names[1], names[3]),
            () => png = quicklook.ToPng(),
            () => summary = Json.Format(stack.ToJson()),
            writer.Finish);
        OutputFile.WriteBytes(paths[2], png, info.InputFiles);
        writer.Publish();
        OutputFile.WriteText(paths[3], summary, info.InputFiles);
        OutputFile.WriteText(paths[0], page, info.InputFiles);
        return paths;
    }

    private static void Record(StackResult stack, NetCdfWriter writer)
    {
        void PerCapture(string name, Func<StackedCapture, double?> value) =>
            writer.SetAttribute(Group, name, stack.Others.Select(other => value(other) ?? double.NaN).ToArray());

        writer.AddLayer($"{Group}/count", stack.CountLayer, "number of captures averaged in the pixel", "1");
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
