using System.Text.Json;
using Pushbroom.Analysis;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Formats.Deflate;
using Pushbroom.Kernels;
using Pushbroom.Reports;
using Pushbroom.Stages;

namespace Pushbroom.Batch;

/// <summary>
/// Loading code and compiling kernels is a fifth of a one-capture run. While the first thread opens the capture, a second one
/// therefore runs the rest of the main job on a few made-up pixels, and throws the results away.
/// </summary>
internal static class Rehearsal
{
    private static readonly CubeShape Shape = new(Lines: 4, Samples: 8, Bands: Lanes.Floats);
    private static readonly Lazy<Task> Running = new(() => Task.Run(Run));

    /// <summary>Null if there is no second thread.</summary>
    public static Task? StartOnce() => Parallelism.Threads > 1 ? Running.Value : null;

    /// <summary>In the order in which the real job needs the parts.</summary>
    internal static void Run()
    {
        using Cube counts = Counts();
        string description = Json.Format(counts.Info.ToJson());
        byte[] zeros = new byte[4096], planes = new byte[PlaneDeflater.MostBytes(zeros.Length)];
        PlaneDeflater.Compress(zeros, sizeof(float), planes);
        Inflater.Inflate(planes, zeros);
        ByteShuffle.Join(planes, Lanes.Bytes, sizeof(ushort), new byte[Lanes.Bytes]);
        RayToGround.Locate(default, default, 1, 1, new double[6]);

        CalibrationSet calibration = Calibration();
        var survey = new RegionSurvey(counts.Info);
        Cube radiance = counts.Tap(survey).Then(new Calibrate(calibration));
        var quicklook = new Quicklook(radiance.Info);
        radiance.Run(quicklook);
        Snr.Measure(counts, survey.Best(), calibration).ToJson();
        quicklook.ToPng(longestSide: 8);
        JsonDocument.Parse(TextFile.Decode(nameof(Rehearsal), System.Text.Encoding.UTF8.GetBytes(description))).Dispose();
        CsvText.Format([description], []);
    }

    private static StoredCube Counts()
    {
        ushort[] counts = new ushort[Shape.Lines * Shape.ValuesPerLine];
        for (int i = 0; i < counts.Length; i++)
        {
            counts[i] = (ushort)(1000 + i * i % 97);
        }

        var info = new CubeInfo(nameof(Rehearsal), Shape)
        {
            Quantity = Quantity.Counts,
            Capture = new CaptureSettings(ExposureMs: 30, LinesPerSecond: 22),
            Encoding = new ValueEncoding(StoredType.UInt16),
        };
        return new StoredCube(info, new MemoryStore<ushort>(Shape, counts));
    }

    private static CalibrationSet Calibration()
    {
        double[] rising = new double[Shape.ValuesPerLine];
        for (int i = 0; i < rising.Length; i++)
        {
            rising[i] = 400 + 20 * (i % Shape.Bands);
        }

        return new CalibrationSet(Shape.Samples, Shape.Bands, rising) { SampleWavelengthsNm = rising };
    }
}
