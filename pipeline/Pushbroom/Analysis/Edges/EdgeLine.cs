namespace Pushbroom.Analysis;

/// <summary>A straight edge over some profiles: it crosses the middle one at <paramref name="Place"/>, in pixels.</summary>
internal sealed record EdgeLine(int FirstProfile, int EndProfile, double Place, double Slope)
{
    public const int FewestProfiles = 6;

    private const int CornerProfiles = 4;
    private const int MostProfilesPaired = 200;

    public int Profiles => EndProfile - FirstProfile;

    public double MiddleProfile => (FirstProfile + EndProfile - 1) / 2.0;

    /// <summary>The line that the strongest steps of the profiles agree on, roughly; null if they do not.</summary>
    public static EdgeLine? Find(EdgeImage image)
    {
        int span = Math.Clamp(image.Length / 8, 2, 8);
        Step[] Steps(int sign) =>
            [.. Enumerable.Range(0, image.Profiles).Select(profile => Strongest(image, profile, span, sign))];
        Step[] steps = new[] { Steps(1), Steps(-1) }.MaxBy(candidates => candidates.Sum(step => step.Height))!;
        double tallHeight = Statistics.Quantile(Array.ConvertAll(steps, step => step.Height), 0.9);
        Step[] tall = Array.FindAll(steps, step => step.Height > 0.5 * tallHeight);
        if (tall.Length < FewestProfiles)
        {
            return null;
        }

        double slope = MedianSlope(tall);
        double origin = Statistics.Median(Array.ConvertAll(tall, step => step.Place - slope * step.Profile));
        Step[] inLine = Array.FindAll(tall, step => Math.Abs(step.Place - origin - slope * step.Profile) <= 1 + span / 2.0);
        if (inLine.Length < Math.Max(FewestProfiles, tall.Length / 2))
        {
            return null;
        }

        // An edge that ends inside the picture ends in a corner, where the blur of the other side mixes in.
        int first = inLine[0].Profile + (inLine[0].Profile > 1 ? CornerProfiles : 0);
        int end = inLine[^1].Profile + 1 - (inLine[^1].Profile < image.Profiles - 2 ? CornerProfiles : 0);
        return end - first < FewestProfiles ? null : new EdgeLine(first, end, origin + slope * (first + end - 1) / 2, slope);
    }

    public double PlaceAt(int profile) => Place + Slope * (profile - MiddleProfile);

    /// <summary>The widest gap, as a share of a pixel, between the places within a pixel at which the edge crosses.</summary>
    public double WidestPhaseGap()
    {
        double[] phases =
            [.. Enumerable.Range(FirstProfile, Profiles).Select(PlaceAt).Select(place => place - Math.Floor(place)).Order()];
        return phases.Zip(phases.Skip(1).Append(phases[0] + 1), (phase, next) => next - phase).Max();
    }

    private static Step Strongest(EdgeImage image, int profile, int span, int sign)
    {
        double Mean(int start) =>
            image[profile][start..(start + span)].Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();

        var strongest = new Step(profile, 0, 0);
        for (int at = span; at <= image.Length - span; at++)
        {
            double height = sign * (Mean(at) - Mean(at - span));
            strongest = height > strongest.Height ? new Step(profile, at - 0.5, height) : strongest;
        }

        return strongest;
    }

    /// <summary>Theil and Sen's slope, from pairs far enough apart that whole-pixel places do not hide a slight slant.</summary>
    private static double MedianSlope(Step[] steps)
    {
        Step[] some = [.. steps.Where((_, index) => index % (steps.Length / MostProfilesPaired + 1) == 0)];
        IEnumerable<double> slopes = some.SelectMany((from, index) =>
            some.Skip(index + some.Length / 3).Select(to => (to.Place - from.Place) / (to.Profile - from.Profile)));
        return Statistics.Median([.. slopes]);
    }

    private readonly record struct Step(int Profile, double Place, double Height);
}
