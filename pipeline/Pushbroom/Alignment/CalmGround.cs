using System.Runtime.CompilerServices;
using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Alignment;

/// <summary>
/// Finds the square of ground that is most uniform in several captures at once, free of cloud and flagged pixels.
/// </summary>
internal sealed class CalmGround(Overview reference, RegisteredCapture[] others, bool[]? allowed)
{
    // The noise estimate regresses each band on all the others, so it needs many pixels per band.
    private const int WantedPixelsPerBand = 20;
    private const int LeastPixelsPerBand = 4;
    private const int WantedPixels = 1300;
    private const int LeastPixels = 250;
    private const int LeastSide = 8;
    private const double LeastShareAllowed = 0.98;

    // Ground that varies no more than this many times as much as neighbouring pixels do is mostly noise.
    private const double MostVarianceOverRoughness = 2;

    // Any ground is a little calmer in a smaller square; leaving out a shore makes it far calmer.
    private const double LeastCalmingBySize = 3;

    /// <summary>
    /// In the reference's pixels, mostly <paramref name="allowed"/> ones; smaller if need be, and null if none.
    /// </summary>
    public static Region? Find(Overview reference, RegisteredCapture[] others, bool[]? allowed = null)
    {
        var search = new CalmGround(reference, others, allowed);
        int bands = reference.Info.Shape.Bands;
        int leastPixels = Math.Max(LeastPixels, LeastPixelsPerBand * bands);
        (Region? best, double least) = (null, double.PositiveInfinity);
        for (int pixels = Math.Max(WantedPixels, WantedPixelsPerBand * bands); pixels >= leastPixels; pixels /= 2)
        {
            (Region? region, double variance) = search.Calmest(pixels);
            if (region is not null && variance * LeastCalmingBySize < least)
            {
                (best, least) = (region, variance);
                if (variance <= MostVarianceOverRoughness * search.InAll(region, Roughness))
                {
                    break;
                }
            }
        }

        return best;
    }

    /// <summary>A measure summed over the colours; infinite with any cloud.</summary>
    private static double InColours(Overview view, Region region, Func<GreyImage, Region, double> measure)
    {
        double total = PixelMask.Count(view.IsCloud, view.Infrared.Samples, region) > 0 ? double.PositiveInfinity : 0;
        for (int colour = 0; colour < view.Colours.Length && double.IsFinite(total); colour++)
        {
            total += measure(view.Colours[colour], region);
        }

        return total;
    }

    /// <summary>Over the squared mean; infinite with over 2% flagged.</summary>
    [MethodImpl(Lanes.Hot)]
    private static double Variance(GreyImage image, Region region)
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

    /// <summary>What <see cref="Variance"/> would be if the steps between neighbouring samples were all noise.</summary>
    private static double Roughness(GreyImage image, Region region)
    {
        (double sum, double squares, int known) = (0, 0, 0);
        for (int line = region.FirstLine; line < region.EndLine; line++)
        {
            for (int sample = region.FirstSample + 1; sample < region.EndSample; sample++)
            {
                double step = image[line, sample] - image[line, sample - 1];
                if (!double.IsNaN(step))
                {
                    (sum, squares, known) = (sum + image[line, sample], squares + step * step / 2, known + 1);
                }
            }
        }

        return known * squares / (sum * sum);
    }

    private (Region? Region, double Variance) Calmest(int pixels)
    {
        Region[] squares = Squares(pixels);
        double[] own = new double[squares.Length];
        Parallelism.For(own.Length, index => own[index] = InColours(reference, squares[index], Variance));
        Array.Sort(own, squares);

        // The other captures only add to the score, so the search ends once the reference alone is worse than the best.
        (Region? best, double least) = (null, double.PositiveInfinity);
        for (int rank = 0; rank < squares.Length && own[rank] < least; rank++)
        {
            double total = IsAllowed(squares[rank]) ? own[rank] + InOthers(squares[rank], Variance) : double.PositiveInfinity;
            (best, least) = total < least ? (squares[rank], total) : (best, least);
        }

        return (best, least);
    }

    /// <summary>Square on the ground, and a third of their side apart.</summary>
    private Region[] Squares(int pixels)
    {
        (int allLines, int allSamples, _) = reference.Info.Shape;
        double linesPerSample = reference.Sampling!.AcrossM / reference.Sampling.AlongM;
        int lines = Math.Min(allLines, Math.Max(LeastSide, (int)Math.Sqrt(pixels * linesPerSample)));
        int samples = Math.Min(allSamples, Math.Max(LeastSide, pixels / lines));
        var squares = new List<Region>();
        for (int top = 0; top + lines <= allLines; top += Math.Max(1, lines / 3))
        {
            for (int left = 0; left + samples <= allSamples; left += Math.Max(1, samples / 3))
            {
                squares.Add(new Region(top, top + lines, left, left + samples));
            }
        }

        return lines * samples >= LeastSide * LeastSide ? [.. squares] : [];
    }

    private bool IsAllowed(Region region) => allowed is null
        || PixelMask.Count(allowed, reference.Infrared.Samples, region) >= LeastShareAllowed * region.Lines * region.Samples;

    private double InAll(Region region, Func<GreyImage, Region, double> measure) =>
        InColours(reference, region, measure) + InOthers(region, measure);

    private double InOthers(Region region, Func<GreyImage, Region, double> measure) => others.Sum(other =>
        other.Counterpart(reference, region) is { } same
            ? InColours(other.View, other.WithMargin(same), measure)
            : double.PositiveInfinity);
}
