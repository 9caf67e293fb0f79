using System.Runtime.InteropServices;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Kernels;
using Pushbroom.Mapping.Stacks;
using Pushbroom.Stages;

namespace Pushbroom.Benchmarks;

/// <summary>Each kernel over a whole capture in memory, which is far larger than the caches.</summary>
internal sealed class KernelRuns : IDisposable
{
    private readonly Cube capture;
    private readonly Cube onTerrain;
    private readonly CalibrationSet calibration;
    private readonly CubeShape shape;
    private readonly Scratch<ushort> counts;
    private readonly Scratch<float> radiance;
    private readonly Scratch<float> output;
    private readonly float[] gains;

    public KernelRuns(string capturePath, string calibrationPath, string heightModelPath)
    {
        capture = CubeFile.Open(capturePath);
        onTerrain = CubeFile.Open(capturePath, new InputOptions { HeightModel = heightModelPath });
        calibration = new CalibrationFolder(calibrationPath).For(capture.Info);
        shape = capture.Info.Shape;
        int values = shape.Lines * shape.ValuesPerLine;
        (counts, radiance, output) = (new(values), new(values), new(values));
        ((StoredCube)capture).ReadStored(0, shape.Lines, MemoryMarshal.AsBytes(counts.Span));
        gains = Array.ConvertAll(calibration.Coefficients, coefficient => (float)coefficient);
        Calibrate();
        output.Span.CopyTo(radiance.Span);
    }

    /// <summary>Each with a plain copy of as many float cubes as it takes in.</summary>
    public IEnumerable<(string Name, Action Run, Action? Copy)> All()
    {
        yield return ("calibration", Calibrate, Copy);
        yield return ("binning", BinThreeLines, Copy);
        yield return ("statistics", MeanAndVariance, Copy);
        yield return ("fusing", FuseTwo, (Action)Copy + Copy);
        yield return ("classification", Classify, Copy);
        yield return ("index", NormalisedDifference, Copy);
        yield return ("smile", CorrectSmile, Copy);
        yield return ("rayleigh", RemoveAir, Copy);
        yield return ("resampling", Resample, Copy);
        yield return ("geolocation", () => Locate(capture), CopyNavigation);
        yield return ("terrain", () => Locate(onTerrain), CopyNavigation);
        yield return ("tile matching", MatchTiles, CopyTwoImages);
    }

    public void Dispose()
    {
        capture.Dispose();
        onTerrain.Dispose();
    }

    private Span<T> Lines<T>(Scratch<T> cube, int first, int count = 1)
        where T : unmanaged =>
        cube.Span.Slice(first * shape.ValuesPerLine, count * shape.ValuesPerLine);

    private void Copy() => radiance.Span.CopyTo(output.Span);

    /// <summary>Geolocation reads next to nothing, so this copies what it writes: six doubles a pixel.</summary>
    private void CopyNavigation() => radiance.Span[..(shape.Lines * shape.Samples * 12)].CopyTo(output.Span);

    private void CopyTwoImages() => radiance.Span[..(shape.Lines * shape.Samples * 2)].CopyTo(output.Span);

    /// <summary>The cube's first values stand for two images.</summary>
    private void MatchTiles()
    {
        const int Side = 24, ShiftLines = 12, ShiftSamples = 16;
        (int lines, int samples, _) = shape;
        Span<float> sums = output.Span[..(ShiftLines * ShiftSamples)];
        for (int top = 0; top + Side + ShiftLines - 1 <= lines; top += Side)
        {
            for (int left = 0; left + Side + ShiftSamples - 1 <= samples; left += Side)
            {
                Span<float> tile = radiance.Span[(top * samples + left)..];
                sums.Clear();
                ShiftedProducts.Accumulate(tile, (Side, Side, samples), tile[(lines * samples)..], samples, sums, ShiftSamples);
            }
        }
    }

    private void Calibrate()
    {
        for (int line = 0; line < shape.Lines; line++)
        {
            Conversion.FromCounts(Lines(counts, line), float.NaN, Lines(output, line));
            Radiometric.Apply(Lines(output, line), (float)capture.Info.DarkLevel, gains);
        }
    }

    private void BinThreeLines()
    {
        for (int line = 0; line < shape.Lines / 3; line++)
        {
            Binning.MeanOfRows(Lines(radiance, 3 * line, 3), Lines(output, line));
        }
    }

    private void MeanAndVariance() =>
        Moments.Accumulate(radiance.Span, new double[shape.Bands], new double[shape.Bands], new double[shape.Bands]);

    /// <summary>The cube with itself a line later, in 16 directions, from the comparison to the blend.</summary>
    private void FuseTwo()
    {
        var noise = NoiseModel.Flat(shape, _ => 0.05);
        float[] directions =
            [.. Enumerable.Range(0, noise.Curves.Stride * SpectralBasis.MostDirections).Select(i => MathF.Sin(i) / 8)];
        var terms =
            new LookTerms(PaddedSpectra.Terms(shape.Bands, _ => 1), PaddedSpectra.Terms(shape.Bands, _ => 0), noise.Curves);
        using var fuser = new Fuser(noise, new SpectralBasis(directions, directions, SpectralBasis.MostDirections));
        foreach ((int first, int pixels) in Enumerable.Range(0, shape.Lines - 1)
            .SelectMany(line => Fuser.Pieces(line * shape.Samples, (line + 1) * shape.Samples)))
        {
            (int start, int length, fuser.Pixels) = (first * shape.Bands, pixels * shape.Bands, pixels);
            fuser.Differences.Clear();
            fuser.Variances.Clear();
            PaddedSpectra.Pad(radiance.Span.Slice(start + shape.ValuesPerLine, length), shape.Bands, fuser.Spare);
            PaddedSpectra.Pad(radiance.Span.Slice(start, length), shape.Bands, fuser.Values);
            ReadOnlySpan<float> ones = noise.AlongSlit.AsSpan(0, pixels);
            LookMean.Add(fuser.Spare, ones, terms, fuser.Differences, fuser.Variances);
            LookMean.Compare(fuser.Values, ones, noise.Curves, fuser.Differences, fuser.Variances, fuser.Shares);
            fuser.Fuse();
            PaddedSpectra.Unpad(fuser.Values, shape.Bands, output.Span.Slice(start, length));
        }
    }

    /// <summary>Eight classes, three nodes deep, on all bands.</summary>
    private void Classify()
    {
        var random = new Random(0);
        LinearSplit[] splits =
            [new(0, 1, 2), new(0, 3, 4), new(0, 5, 6), new(0, -1, -2), new(0, -3, -4), new(0, -5, -6), new(0, -7, -8)];
        float[] weights = new float[splits.Length * LinearTree.PackedLength(shape.Bands)];
        for (int node = 0, length = weights.Length / splits.Length; node < splits.Length; node++)
        {
            float[] own = [.. Enumerable.Range(0, shape.Bands).Select(_ => random.NextSingle() - 0.5f)];
            LinearTree.Pack(own, weights.AsSpan(node * length, length));
        }

        LinearTree.Classify(radiance.Span, shape.Bands, splits, weights, output.Span[..(shape.Lines * shape.Samples)]);
    }

    private void NormalisedDifference()
    {
        Instruction infrared = new(Operation.PushBand, 112), red = new(Operation.PushBand, 79);
        Instruction[] formula =
            [infrared, red, new(Operation.Subtract), infrared, red, new(Operation.Add), new(Operation.Divide)];
        BandArithmetic.Evaluate(radiance.Span, shape.Bands, formula, output.Span[..(shape.Lines * shape.Samples)]);
    }

    private void CorrectSmile()
    {
        for (int line = 0; line < shape.Lines; line += shape.LinesPerBlock)
        {
            Span<float> block = Lines(output, line, Math.Min(shape.LinesPerBlock, shape.Lines - line));
            calibration.SmileWeights.Apply(block, firstSample: 0, shape.Samples);
        }
    }

    /// <summary>With other angles in each sample. The values are copied first, since the kernel works in place.</summary>
    private void RemoveAir()
    {
        var bands = new AirBands(capture.Info.Bands, ozoneDu: 300);
        for (int line = 0; line < shape.Lines; line++)
        {
            Span<float> values = Lines(output, line);
            Lines(radiance, line).CopyTo(values);
            for (int sample = 0; sample < shape.Samples; sample++)
            {
                var air = new PixelAir(40 + sample / 1000f, sample / 100f, 60, RootPressure: 1);
                ScatteringTable.Shared.Remove(values.Slice(sample * shape.Bands, shape.Bands), bands, air);
            }
        }
    }

    /// <summary>Cubic convolution onto a grid that is shifted and a little turned.</summary>
    private void Resample()
    {
        var points = new SourcePoint[shape.Samples];
        for (int line = 0; line < shape.Lines; line++)
        {
            for (int sample = 0; sample < points.Length; sample++)
            {
                points[sample] = new SourcePoint(1.3f + 0.99f * line + 0.004f * sample, 1.6f + 0.99f * sample + 0.002f * line);
            }

            CubicResampling.Interpolate(radiance.Span, shape.Samples, shape.Bands, points, Lines(output, line));
        }
    }

    /// <summary>From telemetry to the places and four angles of every pixel.</summary>
    private void Locate(Cube cube)
    {
        var known = (SensorModel)cube.Info.Geolocation!;
        var model = new SensorModel(known.Telemetry, known.Clock, known.Camera, known.Corrections);
        var located = new NavigationLine(shape.Samples);
        for (int line = 0; line < shape.Lines; line++)
        {
            model.Locate(line, located);
        }
    }
}
