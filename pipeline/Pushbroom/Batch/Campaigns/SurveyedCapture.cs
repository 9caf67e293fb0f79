using Pushbroom.Analysis.Gains;
using Pushbroom.Cubes;
using Pushbroom.Formats;

namespace Pushbroom.Batch;

/// <summary>What a capture's headers and telemetry say, which is all that finding its partners takes.</summary>
/// <param name="Capture">With a problem if it did not open.</param>
/// <param name="Viewing">Null without telemetry.</param>
internal sealed record SurveyedCapture(Capture Capture, Viewing? Viewing)
{
    public string Name => Capture.SharesName ? Capture.UniqueName : Capture.Name;

    public int Bands { get; init; }

    /// <summary>What it holds once any calibration is applied.</summary>
    public Quantity Quantity { get; init; }

    public CaptureSettings? Settings { get; init; }

    /// <summary>How far it is from the sensor's own values, whose noise is the one to measure.</summary>
    public int Steps { get; init; }

    public bool IsSimulated { get; init; }

    public string? WhyUnplaced { get; init; }

    public static SurveyedCapture Of(Capture capture, ProcessOptions options)
    {
        if (capture.Problem is not null)
        {
            return new SurveyedCapture(capture, null);
        }

        try
        {
            using Cube cube = CubeFile.Open(capture.Path, options.Input, aligns: false);
            CubeInfo info = cube.Info;
            return new SurveyedCapture(capture, Viewing.Of(info))
            {
                Bands = info.Shape.Bands,
                Quantity =
                    info.Quantity == Quantity.Counts && options.Calibration is not null ? Quantity.Radiance : info.Quantity,
                Settings = info.Capture,
                Steps = info.History.Count + (info.Quantity == Quantity.Counts ? 0 : 1),
                IsSimulated = info.IsSimulated,
                WhyUnplaced = info.WhyUnplaced,
            };
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            return new SurveyedCapture(capture with { Problem = CaptureProcessor.Describe(capture, error) }, null);
        }
    }

    public bool IsLike(SurveyedCapture other) => Bands == other.Bands && Quantity == other.Quantity;
}
