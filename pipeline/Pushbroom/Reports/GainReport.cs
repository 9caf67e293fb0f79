using Pushbroom.Analysis;
using Pushbroom.Analysis.Gains;
using Pushbroom.Formats;

namespace Pushbroom.Reports;

/// <summary>The page of a gain measurement.</summary>
public static class GainReport
{
    /// <summary>Writes the page, both quicklooks and the JSON, and returns their paths, page first.</summary>
    /// <param name="gain">From <see cref="Gain.Measure"/>, whose captures must still be open.</param>
    /// <param name="folder">Where to write. The files are named after the candidate.</param>
    public static IReadOnlyList<string> Write(GainResult gain, string folder)
    {
        var files = new CaptureFiles(folder, InputName.Of(gain.CandidateScene?.Cube.Info.Source ?? "stack"));
        OwnFile.ThrowIfAnyTaken(folder, files.GainFiles);
        return Write(gain, files);
    }

    internal static string[] Write(GainResult gain, CaptureFiles files)
    {
        if (gain is not { BaselineScene: { } baseline, CandidateScene: { } candidate })
        {
            throw new ArgumentException("A stack's gain is reported with the stack.", nameof(gain));
        }

        string[] names = files.GainFiles;
        string[] paths = Array.ConvertAll(names, name => files[name]);
        string[] inputs = [.. baseline.Cube.Info.InputFiles, .. candidate.Cube.Info.InputFiles];
        string[][] scenes = GainTables.Scenes(gain);
        string candidateLabel = gain.BinLines > 1 ? Invariant($"Candidate, binned by {gain.BinLines}") : "Candidate";
        HtmlPage page = new HtmlPage("SNR gain", $"{candidate.Name} over {baseline.Name}")
            .MarkSimulated(baseline.Cube.Info.IsSimulated || candidate.Cube.Info.IsSimulated)
            .Facts(GainTables.Headline(gain))
            .Warnings(gain.Warnings)
            .Plots(new GainPlots(gain, "Baseline", candidateLabel).All())
            .Heading("Where it was measured")
            .Table(scenes[0], scenes[1..])
            .Image(names[1], $"Baseline: {baseline.Name}. The frame is the region.", Draw(baseline, paths[1], inputs))
            .Image(names[2], $"Candidate: {candidate.Name}.", Draw(candidate, paths[2], inputs))
            .Links(("All figures as JSON", names[3]));
        OutputFile.WriteText(paths[3], Json.Format(gain.ToJson()), inputs);
        OutputFile.WriteText(paths[0], page.ToString(), inputs);
        return paths;
    }

    private static ImageFrame? Draw(GainScene scene, string path, string[] inputs)
    {
        var quicklook = new Quicklook(scene.Cube.Info);
        scene.Cube.Run(quicklook);
        OutputFile.WriteBytes(path, quicklook.ToPng(), inputs);
        return quicklook.Layout.Frame(scene.Patch.Snr.Region);
    }
}
