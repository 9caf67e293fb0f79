using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Analysis.Gains;

/// <summary>A region of a cube, read once and held in memory, so that it can be measured many times.</summary>
internal sealed class Patch
{
    private const int MostValues = 20_000_000;

    private readonly Cube held;

    /// <summary><paramref name="part"/> is the cube already cut to <paramref name="region"/>, and perhaps binned.</summary>
    public Patch(Cube part, Region region)
    {
        Info = part.Info;
        if ((long)Info.Shape.Lines * Info.Shape.ValuesPerLine > MostValues)
        {
            throw Info.Refusal(
                Invariant($"the region {region} is past the limit of {MostValues} values"), "Choose a smaller one.");
        }

        float[] values = new float[Info.Shape.Lines * Info.Shape.ValuesPerLine];
        part.ReadInPieces(0, Info.Shape.Lines, (block, offset) => Keep(block, values.AsSpan(offset * Info.Shape.ValuesPerLine)));
        held = Cube.FromValues(Info with { SaturationLevel = null }, values);
        Snr = Analysis.Snr.MeasurePart(held, region);
    }

    public CubeInfo Info { get; }

    public SnrResult Snr { get; }

    public double SensorPixelsPerPixel => (double)Info.SensorGrid.LinesPerPixel * Info.SensorGrid.SamplesPerPixel;

    /// <summary>At the patch's middle; NaN if it is not known.</summary>
    public double SolarZenithDeg
    {
        get
        {
            var angles = new NavigationLine(Info.Shape.Samples);
            angles.Clear();
            Info.Geolocation?.Locate(Info.Shape.Lines / 2, angles);
            return angles.SolarZenithDeg[Info.Shape.Samples / 2];
        }
    }

    /// <summary>The SNR without one of some equal strips of samples. Too few pixels give NaN.</summary>
    public SnrResult WithoutStrip(int strip, int strips)
    {
        (_, int samples, int bands) = Info.Shape;
        (int first, int end) = (strip * samples / strips, (strip + 1) * samples / strips);
        var statistics = RegionStatistics.Of(new DerivedCube(held, Info, block =>
        {
            held.Read(block);
            for (int line = 0; line < block.Lines; line++)
            {
                block.Line(line)[(first * bands)..(end * bands)].Fill(float.NaN);
            }
        }));
        double[] mean = Array.ConvertAll(statistics.Mean, value => value - Info.DarkLevel);
        return new SnrResult(Snr.Region, mean, statistics.StandardDeviation, NoiseRegression.Estimate(statistics));
    }

    private static void Keep(LineBlock block, Span<float> values)
    {
        block.Values.CopyTo(values);
        for (int pixel = 0; pixel < block.Quality.Length; pixel++)
        {
            if ((block.Quality[pixel] & PixelQuality.Saturated) != 0)
            {
                values.Slice(pixel * block.Bands, block.Bands).Fill(float.NaN);
            }
        }
    }
}
