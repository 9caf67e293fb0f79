using System.Globalization;
using Pushbroom.Batch;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;

(string capturePath, string calibrationPath, string folder) = (args[0], args[1], args[2]);

File.WriteAllText("gain.txt", "1.05");
var options = new ProcessOptions
{
    Calibration = new CalibrationFolder(calibrationPath),
    Stages = [new DarkerOfTwoLines(), new GainFromFile("gain.txt")],
};
CaptureResult Process() => BatchProcessor.Process([capturePath], folder, options).Captures.Single();

// The geolocation follows the new pixels: line 0 of the product lies between lines 0 and 1 of the capture.
using (Cube capture = CubeFile.Open(capturePath), product = CubeFile.Open(Process().Files[0]))
{
    GeodeticPoint between = capture.Info.Geolocation!.PixelToGround(line: 0.5, sample: 10)!.Value;
    GeodeticPoint first = product.Info.Geolocation!.PixelToGround(line: 0, sample: 10)!.Value;
    Expect(product.Info.Shape.Lines == capture.Info.Shape.Lines / 2, "half the lines");
    Expect(Math.Abs(first.LatitudeDeg - between.LatitudeDeg) < 1e-4, "places that follow");
}

// Resuming watches the side file.
Expect(Process().Status == CaptureStatus.UpToDate, "nothing to do");
File.WriteAllText("gain.txt", "1.1");
Expect(Process().Status == CaptureStatus.Processed, "a new product for a new gain");

static void Expect(bool holds, string what)
{
    if (!holds)
    {
        throw new InvalidOperationException($"Expected {what}.");
    }
}

/// <summary>Changes the pixel grid: of every two lines it keeps the darker value, which thins out glint.</summary>
internal sealed record DarkerOfTwoLines : IStage
{
    public string Description => "darker of two lines";

    public Cube Apply(Cube input)
    {
        CubeShape shape = input.Info.Shape;
        CubeInfo halved = input.Info.WithPixels(new Region(0, shape.Lines, 0, shape.Samples), linesPerPixel: 2);
        return new DerivedCube(this, input, halved, block => Fill(input, block));
    }

    private static void Fill(Cube input, LineBlock block)
    {
        using LineBlock pairs = input.ReadLines(2 * block.FirstLine, 2 * block.Lines);
        for (int line = 0; line < block.Lines; line++)
        {
            Span<float> darker = block.Line(line), even = pairs.Line(2 * line), odd = pairs.Line(2 * line + 1);
            for (int i = 0; i < darker.Length; i++)
            {
                darker[i] = Math.Min(even[i], odd[i]);
            }

            for (int sample = 0; sample < block.Samples; sample++)
            {
                block.LineQuality(line)[sample] = pairs.LineQuality(2 * line)[sample] | pairs.LineQuality(2 * line + 1)[sample];
            }
        }
    }
}

/// <summary>Keeps the shape, and names a side file: it multiplies every value by the number in that file.</summary>
internal sealed record GainFromFile(string Path) : IStage
{
    public string Description => $"gain from {Path}";

    public Cube Apply(Cube input)
    {
        float gain = float.Parse(File.ReadAllText(Path), CultureInfo.InvariantCulture);
        return DerivedCube.InPlace(this, input, input.Info.WithInputFiles(Path), block =>
        {
            foreach (ref float value in block.Values)
            {
                value *= gain;
            }
        });
    }
}
