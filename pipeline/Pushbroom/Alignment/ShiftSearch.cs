using System.Runtime.CompilerServices;
using Pushbroom.Geometry;
using Pushbroom.Kernels;

namespace Pushbroom.Alignment;

/// <summary>The first, coarse step: the one shift of the whole capture that correlates best with the reference.</summary>
internal static class ShiftSearch
{
    private const int MostReachCells = 48;
    private const int LeastSharedCells = 48;
    private const int PeakRadiusCells = 3;
    private const double LeastLeadOverNextPeak = 1.2;

    /// <summary>Ties that express the shift; none if no shift within <paramref name="reachM"/> stands out.</summary>
    public static TiePoint[] Find(MatchScale scale, Geolocation geolocation, double reachM)
    {
        int reachLines = (int)Math.Min(MostReachCells, Math.Ceiling(reachM / scale.CellM.Lines));
        int reachSamples = (int)Math.Min(MostReachCells, Math.Ceiling(reachM / scale.CellM.Samples));
        GreyImage seen = Detail(scale.Image);
        GreyImage predicted = Detail(scale.Predict(geolocation, reachLines, reachSamples));
        var scores = new GreyImage(2 * reachLines + 1, 2 * reachSamples + 1);
        Parallelism.For(scores.Lines, line =>
        {
            for (int sample = 0; sample < scores.Samples; sample++)
            {
                scores[line, sample] = Significance(seen, predicted, line, sample);
            }
        });
        if (LonePeak(scores) is not var (peakLine, peakSample))
        {
            return [];
        }

        // Down the middle only, since a shift says nothing of yaw.
        var shiftCells = new Offset(peakLine - reachLines, peakSample - reachSamples);
        return [.. Enumerable.Range(0, 16)
            .Select(step => new PixelPosition((step + 0.5) / 16 * seen.Lines, seen.Samples / 2.0))
            .Select(cell => scale.Tie(geolocation, cell, shiftCells, Symmetric.Independent(new Offset(0.5, 0.5))))
            .OfType<TiePoint>()];
    }

    // Broad shapes correlate at any shift; without them the peak is narrow.
    private static GreyImage Detail(GreyImage image)
    {
        GreyImage detail = image.Blurred(2);
        for (int i = 0; i < detail.Values.Length; i++)
        {
            detail.Values[i] = image.Values[i] - detail.Values[i];
        }

        return detail;
    }

    /// <summary>The correlation times the root of the cells shared, so that a sliver of overlap cannot win by chance.</summary>
    [MethodImpl(Lanes.Hot)]
    private static float Significance(GreyImage seen, GreyImage predicted, int firstLine, int firstSample)
    {
        (double product, double seenPower, double predictedPower, int shared) = (0, 0, 0, 0);
        for (int line = 0; line < seen.Lines; line++)
        {
            ReadOnlySpan<float> a = seen.Line(line);
            ReadOnlySpan<float> b = predicted.Line(firstLine + line).Slice(firstSample, a.Length);
            for (int i = 0; i < a.Length; i++)
            {
                if (!float.IsNaN(a[i] + b[i]))
                {
                    product += (double)a[i] * b[i];
                    seenPower += (double)a[i] * a[i];
                    predictedPower += (double)b[i] * b[i];
                    shared++;
                }
            }
        }

        double power = seenPower * predictedPower;
        return shared >= LeastSharedCells && power > 0 ? (float)(product * Math.Sqrt(shared / power)) : 0;
    }

    private static (int Line, int Sample)? LonePeak(GreyImage scores)
    {
        float best = scores.Values.Max();
        (int peakLine, int peakSample) = Math.DivRem(Array.IndexOf(scores.Values, best), scores.Samples);
        for (int i = 0; i < scores.Values.Length; i++)
        {
            (int line, int sample) = Math.DivRem(i, scores.Samples);
            bool isElsewhere = Math.Max(Math.Abs(line - peakLine), Math.Abs(sample - peakSample)) > PeakRadiusCells;
            if (isElsewhere && scores.Values[i] * LeastLeadOverNextPeak >= best)
            {
                return null;
            }
        }

        return best > 0 ? (peakLine, peakSample) : null;
    }
}
