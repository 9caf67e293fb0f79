using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Stages;

/// <summary>The smile spline of every sample as a banded matrix. Uncalibrated bands are no knots.</summary>
internal sealed class SmileWeights
{
    // A knot's pull on a cubic spline falls by 0.27 per knot, so past this many it is negligible for any shift.
    private const int SplineReach = 8;
    private const double NegligiblePull = 1e-5;

    private readonly int bands;
    private readonly int widestReach;
    private readonly int[] reaches;
    private readonly int[] starts;
    private readonly ArraySegment<float> packed;
    private readonly double[] splineWorkspace;

    public SmileWeights(CalibrationSet calibration)
    {
        bands = calibration.Bands;
        double[] wavelengthsNm = calibration.SampleWavelengthsNm!;
        ReadOnlySpan<double> targetsNm = wavelengthsNm.AsSpan(calibration.Samples / 2 * bands, bands);
        widestReach = Math.Min(bands, SplineReach + (int)Math.Ceiling(LargestShiftInBands(wavelengthsNm, targetsNm)));
        (reaches, starts) = (new int[calibration.Samples], new int[calibration.Samples + 1]);
        packed = HugePages.Aligned<float>(checked(calibration.Samples * BandedFilter.PackedLength(bands, widestReach)));
        splineWorkspace = new double[CardinalSpline.WorkspacePerKnot * bands];
        float[] matrix = new float[bands * (2 * widestReach + 1)];
        for (int sample = 0; sample < calibration.Samples; sample++)
        {
            Range own = (sample * bands)..((sample + 1) * bands);
            Fill(wavelengthsNm.AsSpan(own), calibration.Coefficients.AsSpan(own), targetsNm, matrix);
            reaches[sample] = Trim(matrix);
            starts[sample + 1] = starts[sample] + BandedFilter.PackedLength(bands, reaches[sample]);
            BandedFilter.Pack(matrix, bands, reaches[sample], WeightsOf(sample));
        }
    }

    /// <summary>Corrects whole lines of some samples, in place.</summary>
    public void Apply(Span<float> lines, int firstSample, int samples)
    {
        using var scratch = new Scratch<float>(BandedFilter.ScratchLength(bands, widestReach));
        scratch.Span.Clear();
        for (int index = 0; index < samples; index++)
        {
            int sample = firstSample + index;
            Span<float> spectra = lines[(index * bands)..];
            BandedFilter.Apply(spectra, samples * bands, bands, WeightsOf(sample), reaches[sample], scratch.Span);
        }
    }

    private static double LargestShiftInBands(double[] wavelengthsNm, ReadOnlySpan<double> targetsNm)
    {
        double largestNm = 0;
        for (int i = 0; i < wavelengthsNm.Length; i++)
        {
            largestNm = Math.Max(largestNm, Math.Abs(wavelengthsNm[i] - targetsNm[i % targetsNm.Length]));
        }

        return largestNm > 0 && targetsNm.Length > 1
            ? largestNm * (targetsNm.Length - 1) / Math.Abs(targetsNm[^1] - targetsNm[0])
            : 0;
    }

    private Span<float> WeightsOf(int sample) => packed.AsSpan()[starts[sample]..starts[sample + 1]];

    /// <summary>Fills in each band's row of pulls from the other bands.</summary>
    private void Fill(
        ReadOnlySpan<double> ownNm, ReadOnlySpan<double> coefficients, ReadOnlySpan<double> targetsNm, float[] matrix)
    {
        Span<int> knotBands = stackalloc int[bands];
        Span<double> knotsNm = stackalloc double[bands];
        int knots = 0;
        for (int band = 0; band < bands; band++)
        {
            if (coefficients[band] > 0)
            {
                knotBands[knots] = band;
                knotsNm[knots++] = ownNm[band];
            }
        }

        Array.Clear(matrix);
        if (knots < CardinalSpline.FewestKnots)
        {
            return;
        }

        var spline = new CardinalSpline(knotsNm[..knots], splineWorkspace);
        Span<double> pulls = stackalloc double[knots];
        for (int knot = 0; knot < knots; knot++)
        {
            int band = knotBands[knot];
            int first = Math.Max(0, knot - widestReach);
            int end = Math.Min(knots, knot + widestReach + 1);
            spline.Weigh(targetsNm[band], first, pulls[first..end]);
            for (int other = first; other < end; other++)
            {
                int offset = knotBands[other] - band;
                if (offset != 0 && Math.Abs(offset) <= widestReach)
                {
                    matrix[Diagonal(band) + offset] = (float)pulls[other];
                }
            }
        }
    }

    /// <summary>
    /// Returns the reach that matters. Each band's own weight takes up the rest, so a flat spectrum stays flat.
    /// </summary>
    private int Trim(float[] matrix)
    {
        int reach = 0;
        for (int band = 0; band < bands; band++)
        {
            for (int offset = reach + 1; offset <= widestReach; offset++)
            {
                float pull = Math.Max(Math.Abs(matrix[Diagonal(band) - offset]), Math.Abs(matrix[Diagonal(band) + offset]));
                reach = pull > NegligiblePull ? offset : reach;
            }
        }

        for (int band = 0; band < bands; band++)
        {
            double others = 0;
            foreach (float pull in matrix.AsSpan(Diagonal(band) - reach, 2 * reach + 1))
            {
                others += pull;
            }

            matrix[Diagonal(band)] = (float)(1 - others);
        }

        return reach;
    }

    private int Diagonal(int band) => band * (2 * widestReach + 1) + widestReach;
}
