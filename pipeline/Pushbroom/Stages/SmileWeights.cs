using System.Runtime.CompilerServices;
using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Stages;

/// <summary>The smile spline of every sample as a banded matrix. Uncalibrated bands are no knots.</summary>
internal sealed class SmileWeights
{
    // A knot's pull on a cubic spline falls by 0.27 per knot, so past this many it is below 1e-5.
    private const int SplineReach = 8;

    private readonly float[] weights;
    private readonly int weightsPerSample;

    public SmileWeights(CalibrationSet calibration)
    {
        int bands = calibration.Bands;
        double[] wavelengthsNm = calibration.SampleWavelengthsNm!;
        ReadOnlySpan<double> targetsNm = wavelengthsNm.AsSpan(calibration.Samples / 2 * bands, bands);
        Reach = Math.Min(bands, SplineReach + (int)Math.Ceiling(LargestShiftInBands(wavelengthsNm, targetsNm)));
        weightsPerSample = BandedFilter.WeightCount(bands, Reach);
        weights = HugePages.Allocate<float>(checked(calibration.Samples * weightsPerSample));
        Array.Clear(weights);
        for (int sample = 0; sample < calibration.Samples; sample++)
        {
            Span<float> matrix = weights.AsSpan(sample * weightsPerSample, weightsPerSample);
            Fill(wavelengthsNm.AsSpan(sample * bands, bands), calibration.Coefficients.AsSpan(sample * bands, bands), targetsNm, matrix);
        }
    }

    /// <summary>How many bands to each side a result draws on.</summary>
    public int Reach { get; }

    public ReadOnlySpan<float> Of(int sample) => weights.AsSpan(sample * weightsPerSample, weightsPerSample);

    private static double LargestShiftInBands(double[] wavelengthsNm, ReadOnlySpan<double> targetsNm)
    {
        double largestNm = 0;
        for (int i = 0; i < wavelengthsNm.Length; i++)
        {
            largestNm = Math.Max(largestNm, Math.Abs(wavelengthsNm[i] - targetsNm[i % targetsNm.Length]));
        }

        return largestNm > 0 && targetsNm.Length > 1 ? largestNm * (targetsNm.Length - 1) / Math.Abs(targetsNm[^1] - targetsNm[0]) : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(ReadOnlySpan<double> ownNm, ReadOnlySpan<double> coefficients, ReadOnlySpan<double> targetsNm, Span<float> matrix)
    {
        int[] knotBands = new int[ownNm.Length];
        double[] knotsNm = new double[ownNm.Length];
        int knots = 0;
        for (int band = 0; band < ownNm.Length; band++)
        {
            if (coefficients[band] > 0)
            {
                knotBands[knots] = band;
                knotsNm[knots++] = ownNm[band];
            }
        }

        CardinalSpline? spline = knots >= CardinalSpline.FewestKnots ? new CardinalSpline(knotsNm[..knots]) : null;
        double[] pulls = new double[knots];
        for (int knot = 0; knot < knots; knot++)
        {
            int band = knotBands[knot];
            int first = Math.Max(0, knot - Reach);
            int end = Math.Min(knots, knot + Reach + 1);
            spline?.Weigh(targetsNm[band], first, pulls.AsSpan(first..end));

            // The band's own weight takes up what the cut-off leaves, so a flat spectrum stays exactly flat.
            double own = 1;
            for (int other = first; other < end; other++)
            {
                int offset = knotBands[other] - band;
                if (offset != 0 && Math.Abs(offset) <= Reach)
                {
                    matrix[BandedFilter.WeightIndex(band, offset, Reach)] = (float)pulls[other];
                    own -= pulls[other];
                }
            }

            matrix[BandedFilter.WeightIndex(band, 0, Reach)] = (float)own;
        }
    }
}
