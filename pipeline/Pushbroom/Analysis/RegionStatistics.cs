using System.Runtime.CompilerServices;
using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Analysis;

/// <summary>Means, variances and band covariances of a cube's good pixels, streamed in a fixed order.</summary>
internal sealed class RegionStatistics
{
    /// <summary>
    /// Covariances are kept within groups of at most this many neighbouring bands, which bounds time and memory.
    /// </summary>
    public const int MostBandsPerGroup = 640;

    // A band that more pixels lack is given up, so that it does not take those pixels from the other bands.
    private const double MostMissingShare = 0.1;
    private const int RowsPerBatch = 128;

    private readonly int samples;
    private readonly int bands;
    private readonly bool[] isMeasured;
    private readonly double[] origin;
    private readonly double[] sampleSums;
    private readonly double[] squares;
    private readonly int[] samplePixels;
    private readonly double[] batch;
    private readonly double[][] products;
    private int batchRows;

    private RegionStatistics(CubeShape shape, bool[] isMeasured)
    {
        // With one line there is nothing to tell stripes from noise, so all samples count as one.
        (samples, bands) = (shape.Lines > 1 ? shape.Samples : 1, shape.Bands);
        this.isMeasured = isMeasured;
        (origin, squares) = (new double[bands], new double[bands]);
        (sampleSums, samplePixels) = (new double[samples * bands], new int[samples]);
        (Mean, StandardDeviation, AlongTrackDeviation) = (new double[bands], new double[bands], new double[bands]);
        batch = new double[RowsPerBatch * bands];
        int groups = (bands + MostBandsPerGroup - 1) / MostBandsPerGroup;
        BandsPerGroup = (bands + groups - 1) / groups;
        products = [.. Enumerable.Range(0, bands).Select(band => new double[ProductsKept(band)])];
    }

    public long Pixels { get; private set; }

    /// <summary>Those left once each sample's mean is removed.</summary>
    public long DegreesOfFreedom => Pixels - samplePixels.Count(pixels => pixels > 0);

    public int BandsPerGroup { get; }

    public double[] Mean { get; }

    public double[] StandardDeviation { get; }

    /// <summary>The standard deviation about each sample's own mean, which is free of stripes.</summary>
    public double[] AlongTrackDeviation { get; }

    public static RegionStatistics Of(Cube cube)
    {
        cube.Info.ThrowIfLabels("measured for noise");
        var statistics = new RegionStatistics(cube.Info.Shape, FindMeasurableBands(cube));
        cube.ReadInPieces(0, cube.Info.Shape.Lines, (block, _) => statistics.Add(block));
        statistics.Finish();
        return statistics;
    }

    /// <summary>The sum of products of two bands of one group, each less its sample's mean.</summary>
    public double Scatter(int a, int b) => products[Math.Max(a, b)][Math.Min(a, b) - GroupStart(a)];

    private static bool[] FindMeasurableBands(Cube cube)
    {
        long[] present = new long[cube.Info.Shape.Bands];
        cube.ReadInPieces(0, cube.Info.Shape.Lines, (block, _) => CountPresent(block.Values, present));
        long most = 0;
        foreach (long count in present)
        {
            most = Math.Max(most, count);
        }

        bool[] isMeasurable = new bool[present.Length];
        for (int band = 0; band < present.Length; band++)
        {
            // A bad band is not worth a single pixel of the others.
            double least = cube.Info.Bands[band].IsBad ? most : (1 - MostMissingShare) * most;
            isMeasurable[band] = present[band] > 0 && present[band] >= least;
        }

        return isMeasurable;
    }

    private static void CountPresent(ReadOnlySpan<float> spectra, long[] present)
    {
        for (int start = 0; start < spectra.Length; start += present.Length)
        {
            for (int band = 0; band < present.Length; band++)
            {
                present[band] += float.IsNaN(spectra[start + band]) ? 0 : 1;
            }
        }
    }

    private int GroupStart(int band) => band / BandsPerGroup * BandsPerGroup;

    /// <summary>Those with the group's bands up to its own, rounded up to whole vectors.</summary>
    private int ProductsKept(int band) =>
        Math.Min((band % BandsPerGroup / Lanes.Doubles + 1) * Lanes.Doubles, bands - GroupStart(band));

    private void Add(LineBlock block)
    {
        for (int pixel = 0; pixel < block.Quality.Length; pixel++)
        {
            Span<float> spectrum = block.Values.Slice(pixel * bands, bands);
            if ((block.Quality[pixel] & PixelQuality.Saturated) != 0 || !ZeroUnmeasured(spectrum))
            {
                continue;
            }

            // Sums are taken about the first pixel, so that a large mean costs no precision.
            for (int band = 0; band < bands; band++)
            {
                origin[band] = Pixels == 0 ? spectrum[band] : origin[band];
                batch[batchRows * bands + band] = spectrum[band] - origin[band];
            }

            int sample = pixel % samples;
            Moments.Accumulate(spectrum, origin, sampleSums.AsSpan(sample * bands, bands), squares);
            samplePixels[sample]++;
            Pixels++;
            EndRow();
        }
    }

    /// <summary>Returns whether the spectrum has all the measured bands.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool ZeroUnmeasured(Span<float> spectrum)
    {
        bool isWhole = Array.IndexOf(isMeasured, true) >= 0;
        for (int band = 0; band < bands; band++)
        {
            spectrum[band] = isMeasured[band] ? spectrum[band] : 0;
            isWhole &= !float.IsNaN(spectrum[band]);
        }

        return isWhole;
    }

    private void EndRow()
    {
        if (++batchRows == RowsPerBatch)
        {
            FlushBatch();
        }
    }

    private void FlushBatch()
    {
        for (int band = 0; band < bands; band++)
        {
            Moments.AccumulateProducts(batch.AsSpan(0, batchRows * bands), bands, band, GroupStart(band), products[band]);
        }

        batchRows = 0;
    }

    private void Finish()
    {
        FlushBatch();

        // Σ (x - m)(y - m) = Σ x y - Σ (sum x)(sum y) / n over the samples: the second sum is taken with the sign turned.
        NegateProducts();
        double[] sums = new double[bands];
        for (int sample = 0; sample < samples; sample++)
        {
            double scale = samplePixels[sample] > 0 ? 1 / Math.Sqrt(samplePixels[sample]) : 0;
            for (int band = 0; band < bands; band++)
            {
                sums[band] += sampleSums[sample * bands + band];
                batch[batchRows * bands + band] = sampleSums[sample * bands + band] * scale;
            }

            EndRow();
        }

        FlushBatch();
        NegateProducts();
        long degreesOfFreedom = DegreesOfFreedom;
        for (int band = 0; band < bands; band++)
        {
            double known = isMeasured[band] ? 1 : double.NaN;
            Mean[band] = known * (origin[band] + sums[band] / Pixels);
            double scatter = Math.Max(0, squares[band] - sums[band] * sums[band] / Pixels);
            StandardDeviation[band] = known * Math.Sqrt(scatter / (Pixels - 1));
            AlongTrackDeviation[band] = known * Math.Sqrt(Math.Max(0, Scatter(band, band)) / degreesOfFreedom);
        }
    }

    private void NegateProducts()
    {
        foreach (double[] row in products)
        {
            for (int i = 0; i < row.Length; i++)
            {
                row[i] = -row[i];
            }
        }
    }
}
