using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Stages;

(string capturePath, string calibrationPath, string productPath) = (args[0], args[1], args[2]);

using Cube capture = CubeFile.Open(capturePath);
Cube normalised = capture
    .Then(new Calibrate(new CalibrationFolder(calibrationPath).For(capture.Info)))
    .Then(new Bin(Lines: 2))
    .Then(new DivideByBand(60));
CubeFile.Write(normalised, productPath);

using Cube written = CubeFile.Open(productPath);
using LineBlock firstLine = written.ReadLines(0, 1);
return firstLine.Pixel(0, 0)[60] == 1 && written.Info.History.Contains("divided by band 60") ? 0 : 1;

/// <summary>Divides each spectrum by one of its own bands.</summary>
internal sealed record DivideByBand(int Band) : IStage
{
    public string Description => $"divided by band {Band}";

    public Cube Apply(Cube input)
    {
        CubeInfo ratios = input.Info with { Quantity = Quantity.Unknown, Units = "1" };
        return DerivedCube.InPlace(this, input, ratios, Divide);
    }

    private void Divide(LineBlock block)
    {
        for (int start = 0; start < block.Values.Length; start += block.Bands)
        {
            Span<float> spectrum = block.Values.Slice(start, block.Bands);
            float divisor = spectrum[Band];
            foreach (ref float value in spectrum)
            {
                value /= divisor;
            }
        }
    }
}
