using Pushbroom.Batch;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Reports;

namespace Pushbroom.Demo;

/// <summary>A capture that was aligned on the coast, and how far its pixels lie from where they were truly seen.</summary>
/// <param name="Files">Its products.</param>
/// <param name="Result">What the alignment says of itself.</param>
/// <param name="BeforeM">The mean miss by telemetry alone.</param>
/// <param name="AfterM">The mean miss in the product.</param>
internal sealed record DemoAlignment(CaptureFiles Files, AlignmentResult Result, double BeforeM, double AfterM)
{
    private const int PointsPerSide = 8;

    /// <summary>The simulator's knowledge error gives the truth.</summary>
    public static DemoAlignment Of(CaptureResult processed, string folder, EulerAngles knowledgeError)
    {
        using Cube told = CubeFile.Open(processed.Input);
        using Cube truth = CubeFile.Open(processed.Input, new InputOptions { Boresight = knowledgeError });
        using Cube product = CubeFile.Open(processed.Files[0]);
        Geolocation truePlaces = truth.Info.Geolocation!.On(product.Info.SensorGrid);
        var files = new CaptureFiles(folder, processed.Name);
        return new DemoAlignment(
            files,
            CaptureRow.Of(files, CaptureRecord.ReadSummary(files)!).Alignment!,
            MeanMissM(told.Info.Geolocation!.On(product.Info.SensorGrid), truePlaces),
            MeanMissM(product.Info.Geolocation!, truePlaces));
    }

    private static double MeanMissM(Geolocation places, Geolocation truth) => (
        from row in Enumerable.Range(0, PointsPerSide)
        from column in Enumerable.Range(0, PointsPerSide)
        let line = row * (places.Lines - 1) / (PointsPerSide - 1)
        let sample = column * (places.Samples - 1) / (PointsPerSide - 1)
        select (places.PixelToEarth(line, sample) - truth.PixelToEarth(line, sample))!.Value.Length).Average();
}
