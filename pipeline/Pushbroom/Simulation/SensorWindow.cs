using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Simulation;

/// <summary>The rows of HYPSO's sensor that record a planned scan.</summary>
/// <param name="Camera">The direction of each sample.</param>
/// <param name="Settings">The exposure and the rows.</param>
/// <param name="HasHypsoLens">Whether the rows alone give the directions, as they do in a real file.</param>
internal sealed record SensorWindow(SlitCamera Camera, CaptureSettings Settings, bool HasHypsoLens)
{
    /// <summary>Any other camera is HYPSO's sensor behind another lens, which keeps its field of view.</summary>
    public static SensorWindow Of(PlannedScan scan)
    {
        var settings = new CaptureSettings(scan.ExposureMs, scan.FramesPerSecond);
        SlitCamera planned = scan.Camera;
        SlitCamera sensor = Hypso.Camera(0, 1, Hypso.SensorRows);
        double firstRow = sensor.SampleAt(planned.FirstTangent);
        double rowsPerSample = planned.TangentPerSample / sensor.TangentPerSample;
        bool isCalibrated = firstRow > Hypso.WideFirstRow - 0.5
            && firstRow + (planned.Samples - 1) * rowsPerSample < Hypso.WideFirstRow + Hypso.WideSamples - 0.5;
        if (isCalibrated && IsWhole(firstRow) && IsWhole(rowsPerSample) && rowsPerSample > 0.5)
        {
            settings = settings with { FirstRow = (int)Math.Round(firstRow), RowsPerSample = (int)Math.Round(rowsPerSample) };
            return new SensorWindow(planned, settings, HasHypsoLens: true);
        }

        int samples = Math.Min(planned.Samples, Hypso.WideSamples);
        double widening = planned.Samples / (double)samples;
        var camera = new SlitCamera(samples, planned.TangentAt(widening / 2 - 0.5), planned.TangentPerSample * widening);
        return new SensorWindow(camera, settings with { FirstRow = (Hypso.SensorRows - samples) / 2 }, HasHypsoLens: false);
    }

    private static bool IsWhole(double number) => Math.Abs(number - Math.Round(number)) < 1e-6;
}
