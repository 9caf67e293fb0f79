using System.Runtime.CompilerServices;
using Pushbroom.Alignment;
using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Kernels;

namespace Pushbroom.Mapping.Stacks;

/// <summary>Finds where a registered capture shows the same as the reference, so that averaging leaves no ghost.</summary>
internal sealed class Agreement
{
    public const int Classes = 8;
    private const int MostPixelsSampled = 12_000;
    private const double Sigmas = 4;
    private const double ShareOfLevel = 0.01;
    private const double ShareOfContrast = 0.3;
    private const double MostScatterOfLevel = 0.03;
    private const double RimM = 250;

    // Unregistered captures agree here and there by chance, but not over wide areas.
    private const double UnregisteredRimM = 1000;

    private readonly Overview reference;
    private readonly GreyImage[] pulled;
    private readonly double[] colourGains;
    private readonly bool[] isCloudInOther;
    private readonly double[] classLimits;
    private readonly bool isRegistered;

    public Agreement(Overview reference, RegisteredCapture capture, PixelMap map)
    {
        this.reference = reference;
        isRegistered = !capture.Registration.FellBackOnTelemetry;
        Overview other = capture.View;
        var pixels = new PixelGrid(other.Infrared.Lines, other.Infrared.Samples);
        pulled = map.Pull(other.Colours, pixels);
        colourGains = new double[pulled.Length];
        isCloudInOther = PullClouds(other, map);
        int[] sampled = SampleClearPixels();
        double[] levels = Array.ConvertAll(sampled, Level);
        Array.Sort(levels);
        IEnumerable<int> classes = Enumerable.Range(0, Classes);
        classLimits = levels.Length > 0 ? [.. classes.Skip(1).Select(index => levels[index * levels.Length / Classes])] : [];
        int[][] members = [.. classes.Select(index => Array.FindAll(sampled, pixel => ClassOf(pixel) == index))];

        bool[] differs = new bool[isCloudInOther.Length];
        Parallelism.For(pulled.Length, colour => MarkDifferences(colour, members, differs));
        (int reachLines, int reachSamples) =
            isRegistered ? reference.InPixels(RimM, most: 4) : reference.InPixels(UnregisteredRimM, most: 16);
        IsSame = Decide(PixelMask.Grown(differs, map.Grid.Samples, reachLines, reachSamples));
    }

    /// <summary>
    /// Per pixel of the reference. It also holds where the capture may stand in for a missing or saturated pixel.
    /// </summary>
    public bool[] IsSame { get; }

    /// <summary>Per pixel of the reference: whether the capture's detail can be believed between the reference's lines.</summary>
    public bool[] FindTrueDetail()
    {
        bool[] isTrue = new bool[IsSame.Length];
        for (int pixel = 0; isRegistered && pixel < isTrue.Length; pixel++)
        {
            isTrue[pixel] = !float.IsNaN(pulled[^1].Values[pixel]) && !IsCloudy(pixel);
        }

        Parallelism.For(pulled.Length, colour =>
            DetailTest.RuleOut(reference.Colours[colour], pulled[colour], colourGains[colour], isTrue));
        return isTrue;
    }

    /// <summary>
    /// From 0, the darkest eighth of the shared ground, to 7. Both captures count, so that neither's noise sorts it.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    public int ClassOf(int pixel)
    {
        (double level, int index) = (Level(pixel), 0);
        foreach (double limit in classLimits)
        {
            index += level > limit ? 1 : 0;
        }

        return index;
    }

    private static float Contrast(GreyImage image, int pixel)
    {
        (int line, int sample) = Math.DivRem(pixel, image.Samples);
        (float least, float most) = (image.Values[pixel], image.Values[pixel]);
        for (int near = Math.Max(0, line - 1); near <= Math.Min(image.Lines - 1, line + 1); near++)
        {
            for (int beside = Math.Max(0, sample - 1); beside <= Math.Min(image.Samples - 1, sample + 1); beside++)
            {
                (least, most) = (float.MinNumber(least, image[near, beside]), float.MaxNumber(most, image[near, beside]));
            }
        }

        return most - least;
    }

    private static double MedianOf(int[] pixels, Converter<int, double> value) =>
        Statistics.Median(Array.ConvertAll(pixels, value));

    private bool IsCloudy(int pixel) => reference.IsCloud[pixel] || isCloudInOther[pixel];

    private double Level(int pixel) => reference.Infrared.Values[pixel] + pulled[^1].Values[pixel];

    private bool[] PullClouds(Overview other, PixelMap map)
    {
        bool[] isCloud = new bool[reference.IsCloud.Length];
        Parallelism.For(map.Grid.Lines, line =>
        {
            ReadOnlySpan<float> infrared = pulled[^1].Line(line);
            for (int sample = 0; sample < infrared.Length; sample++)
            {
                PixelPosition position = map[line, sample];
                isCloud[line * infrared.Length + sample] = !float.IsNaN(infrared[sample])
                    && other.IsCloud[(int)position.Line * other.Infrared.Samples + (int)position.Sample];
            }
        });
        return isCloud;
    }

    /// <summary>Pixels that both captures know, without the cloudy ones unless little else is left.</summary>
    private int[] SampleClearPixels()
    {
        var known = new List<int>();
        for (int pixel = 0, step = isCloudInOther.Length / MostPixelsSampled | 1; pixel < isCloudInOther.Length; pixel += step)
        {
            if (!double.IsNaN(Level(pixel)))
            {
                known.Add(pixel);
            }
        }

        List<int> clear = known.FindAll(pixel => !IsCloudy(pixel));
        return [.. clear.Count >= 10 * Classes ? clear : known];
    }

    private void MarkDifferences(int colour, int[][] members, bool[] differs)
    {
        (GreyImage own, GreyImage other) = (reference.Colours[colour], pulled[colour]);
        double[] levels = Array.ConvertAll(members, pixels => MedianOf(pixels, pixel => own.Values[pixel]));
        var match =
            BrightnessMatch.Fit(Array.ConvertAll(members, pixels => MedianOf(pixels, pixel => other.Values[pixel])), levels);
        colourGains[colour] = match.Gain;
        double[] tolerances = [.. members.Select((pixels, index) => Tolerance(own, other, match, pixels, levels[index]))];

        double SharedContrast(int pixel) => Math.Min(Contrast(own, pixel), match.Gain * Contrast(other, pixel));

        // On telemetry alone the edges do not meet, so every pixel is held to the standard of the smoothest class.
        double leastShare =
            Statistics.Quantile([.. tolerances.Select((tolerance, index) => tolerance / Math.Abs(levels[index]))], 0);
        for (int pixel = 0; pixel < differs.Length; pixel++)
        {
            double tolerance = isRegistered ? tolerances[ClassOf(pixel)] : leastShare * Math.Abs(own.Values[pixel]);
            double excess = Math.Abs(match.Apply(other.Values[pixel]) - own.Values[pixel]) - tolerance;

            // Interpolation errs at edges that both captures show; a cloud's edge is in only one.
            if (excess > 0 && (!isRegistered || excess > ShareOfContrast * SharedContrast(pixel)))
            {
                differs[pixel] = true;
            }
        }
    }

    /// <summary>From the scatter of a class's differences, capped so that scenes which differ everywhere do not pass.</summary>
    private static double Tolerance(GreyImage own, GreyImage other, BrightnessMatch match, int[] pixels, double level)
    {
        double scatter = MedianOf(pixels, pixel => Math.Abs(match.Apply(other.Values[pixel]) - own.Values[pixel]));
        double roughness = MedianOf(pixels, pixel => Math.Abs(own.Values[pixel] - own.Values[Math.Max(0, pixel - 1)]));
        double sigma = Math.Min(Statistics.SigmaPerMedianDeviation * scatter, MostScatterOfLevel * Math.Abs(level) + roughness);
        return pixels.Length == 0 ? 0 : Sigmas * sigma + ShareOfLevel * Math.Abs(level);
    }

    private bool[] Decide(bool[] differs)
    {
        bool[] isSame = new bool[differs.Length];
        for (int pixel = 0; pixel < isSame.Length; pixel++)
        {
            bool canCompare = reference.Quality[pixel] == PixelQuality.Good;

            // Ground put into a saturated cloud would cut a hole in it.
            bool mayStandIn = isRegistered && !IsCloudy(pixel);
            isSame[pixel] = !float.IsNaN(pulled[^1].Values[pixel]) && !differs[pixel] && (canCompare || mayStandIn);
        }

        return isSame;
    }
}
