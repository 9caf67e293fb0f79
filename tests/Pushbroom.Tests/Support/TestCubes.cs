using Pushbroom.Cubes;

namespace Pushbroom.Tests.Support;

/// <summary>Cubes from a formula, and their values back as an array.</summary>
internal static class TestCubes
{
    /// <summary>Bands run from 400 nm in steps of 10.</summary>
    public static CubeInfo Info(int lines, int samples, int bands) => new("synthetic", new CubeShape(lines, samples, bands))
    {
        Bands = [.. Enumerable.Range(0, bands).Select(band => new Band { WavelengthNm = 400 + 10 * band, FwhmNm = 5 })],
    };

    public static Cube From(CubeInfo info, Func<int, int, int, double> valueAt)
    {
        (int lines, int samples, int bands) = info.Shape;
        float[] values = new float[lines * samples * bands];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = (float)valueAt(i / bands / samples, i / bands % samples, i % bands);
        }

        return Cube.FromValues(info, values);
    }

    /// <summary>Streams the cube block by block, as a product would be made.</summary>
    public static float[,,] ToArray(this Cube cube)
    {
        var sink = new Collector(new float[cube.Info.Shape.Lines, cube.Info.Shape.Samples, cube.Info.Shape.Bands]);
        cube.Run(sink);
        return sink.Values;
    }

    public static double NextGaussian(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());

    private sealed record Collector(float[,,] Values) : IBlockSink
    {
        public void Accept(LineBlock block)
        {
            int bytesPerLine = block.Samples * block.Bands * sizeof(float);
            Buffer.BlockCopy(block.Values.ToArray(), 0, Values, block.FirstLine * bytesPerLine, block.Lines * bytesPerLine);
        }
    }
}
