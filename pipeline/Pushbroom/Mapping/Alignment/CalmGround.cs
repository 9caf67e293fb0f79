using System.Runtime.CompilerServices;
using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Mapping.Alignment;

/// <summary>A capture, and how it lies on the reference.</summary>
internal sealed record RegisteredCapture(Overview View, RegistrationResult Registration)
{
    private const double TelemetryErrorM = 2000;

    /// <summary>The rectangle with the same middle and size on the ground as one of the reference; null unless all of it was seen.</summary>
    public Region? Counterpart(Overview reference, Region region)
    {
        (double line, double sample) = ((region.FirstLine + region.EndLine - 1) / 2.0, (region.FirstSample + region.EndSample - 1) / 2.0);
        if (reference.Info.Geolocation!.PixelToEarth(line, sample) is not { } earthM
            || Registration.Geolocation.EarthToPixel(earthM) is not { } middle
            || !Registration.Geolocation.Contains(middle))
        {
            return null;
        }

        int lines = (int)Math.Max(1, Math.Round(region.Lines * reference.Sampling!.AlongM / View.Sampling!.AlongM));
        int samples = (int)Math.Max(1, Math.Round(region.Samples * reference.Sampling.AcrossM / View.Sampling.AcrossM));
        (int top, int left) = ((int)Math.Round(middle.Line - (lines - 1) / 2.0), (int)Math.Round(middle.Sample - (samples - 1) / 2.0));
        bool isInside = top >= 0 && left >= 0 && top + lines <= View.Info.Shape.Lines && left + samples <= View.Info.Shape.Samples;
        return isInside ? new Region(top, top + lines, left, left + samples) : null;
    }

    /// <summary>The region, widened by as much as it may be misplaced.</summary>
    public Region WithMargin(Region region)
    {
        (int lines, int samples) = Registration.FellBackOnTelemetry ? View.InPixels(TelemetryErrorM, most: 100) : (0, 0);
        return new Region(
            Math.Max(0, region.FirstLine - lines),
            Math.Min(View.Info.Shape.Lines, region.EndLine + lines),
            Math.Max(0, region.FirstSample - samples),
            Math.Min(View.Info.Shape.Samples, region.EndSample + samples));
    }
}

/// <summary>Finds the square of ground that is most uniform in several captures at once, free of cloud and flagged pixels.</summary>
internal static class CalmGround
{
    // The noise estimate regresses each band on all the others, so it needs many pixels per band.
    private const int WantedPixelsPerBand = 20;
    private const int LeastPixelsPerBand = 4;
    private const int WantedPixels = 1200;
    private const int LeastSide = 8;
    private const double LeastShareAllowed = 0.98;

    /// <summary>In the reference's pixels; smaller if need be, and null if there is none. It keeps to <paramref name="allowed"/>.</summary>
    public static Region? Find(Overview reference, RegisteredCapture[] others, bool[]? allowed = null)
    {
        (int allLines, int allSamples, int bands) = reference.Info.Shape;
        double linesPerSample = reference.Sampling!.AcrossM / reference.Sampling.AlongM;
        int leastPixels = Math.Max(LeastSide * LeastSide, LeastPixelsPerBand * bands);
        for (int pixels = Math.Max(WantedPixels, WantedPixelsPerBand * bands); pixels >= leastPixels; pixels /= 2)
        {
            int lines = Math.Min(allLines, Math.Max(LeastSide, (int)Math.Sqrt(pixels * linesPerSample)));
            int samples = Math.Min(allSamples, Math.Max(LeastSide, pixels / lines));
            if (Calmest(reference, others, allowed, lines, samples) is { } found)
            {
                return found;
            }
        }

        return null;
    }

    private static Region? Calmest(Overview reference, RegisteredCapture[] others, bool[]? allowed, int lines, int samples)
    {
        (int lineStep, int sampleStep) = (Math.Max(1, lines / 3), Math.Max(1, samples / 3));
        (int rows, int columns) = ((reference.Infrared.Lines - lines) / lineStep + 1, (reference.Infrared.Samples - samples) / sampleStep + 1);
        Region Candidate(int index)
        {
            (int top, int left) = (index / columns * lineStep, index % columns * sampleStep);
            return new Region(top, top + lines, left, left + samples);
        }

        double[] own = new double[rows * columns];
        Parallelism.For(own.Length, index => own[index] = Unevenness(reference, Candidate(index)));
        int[] order = [.. Enumerable.Range(0, own.Length)];
        Array.Sort(own, order);

        // The other captures only add to the score, so the search ends once the reference alone is worse than the best.
        (Region? best, double least) = (null, double.PositiveInfinity);
        for (int rank = 0; rank < order.Length && own[rank] < least; rank++)
        {
            Region region = Candidate(order[rank]);
            double total = IsAllowed(allowed, reference.Infrared.Samples, region)
                ? own[rank] + others.Sum(other => other.Counterpart(reference, region) is { } same
                    ? Unevenness(other.View, other.WithMargin(same))
                    : double.PositiveInfinity)
                : double.PositiveInfinity;
            (best, least) = total < least ? (region, total) : (best, least);
        }

        return best;
    }

    private static bool IsAllowed(bool[]? allowed, int samples, Region region) =>
        allowed is null || PixelMask.Count(allowed, samples, region) >= LeastShareAllowed * region.Lines * region.Samples;

    /// <summary>The colours' summed variances over their squared means; infinite with any cloud, or over 2% flagged.</summary>
    private static double Unevenness(Overview view, Region region)
    {
        double total = PixelMask.Count(view.IsCloud, view.Infrared.Samples, region) > 0 ? double.PositiveInfinity : 0;
        for (int colour = 0; colour < view.Colours.Length && double.IsFinite(total); colour++)
        {
            total += RelativeVariance(view.Colours[colour], region);
        }

        return total;
    }

    [MethodImpl(Lanes.Hot)]
    private static double RelativeVariance(GreyImage image, Region region)
    {
        (double sum, double squares, int known) = (0, 0, 0);
        for (int line = region.FirstLine; line < region.EndLine; line++)
        {
            foreach (float value in image.Line(line).Slice(region.FirstSample, region.Samples))
            {
                if (!float.IsNaN(value))
                {
                    (sum, squares, known) = (sum + value, squares + (double)value * value, known + 1);
                }
            }
        }

        bool isKnown = known >= LeastShareAllowed * region.Lines * region.Samples && sum != 0;
        return isKnown ? known * squares / (sum * sum) - 1 : double.PositiveInfinity;
    }
}
