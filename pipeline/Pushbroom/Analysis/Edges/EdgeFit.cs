using System.Numerics.Tensors;

namespace Pushbroom.Analysis;

/// <summary>A pixel near an edge, by the profile it lies in and its place there.</summary>
internal readonly record struct EdgePixel(int Profile, int Place, double Value);

/// <summary>
/// A straight step under a Gaussian blur, fitted to the pixels near it. Lengths are in pixels along the profiles.
/// </summary>
internal sealed record EdgeFit(EdgeLine Line, double Sigma, double Base, double Contrast, EdgePixel[] Pixels)
{
    private const int Unknowns = 5;
    private const double LeastSigma = 0.05;
    private const double LeastContrastToNoise = 4;
    private const double MostUncertainty = 0.1;

    /// <summary>The root mean square of what the fit leaves.</summary>
    public double Noise => Math.Sqrt(Misfit() / (Pixels.Length - Unknowns));

    /// <summary>How far from the edge pixels are taken.</summary>
    public double Reach => Math.Max(5, 6 * Sigma);

    public static EdgeFit Of(EdgeImage image, EdgeLine line)
    {
        // The pixels taken depend on the line and the blur, so both are settled in turns.
        var fit = new EdgeFit(line, 1.5, 0, 0, []);
        for (int round = 0; round < 4; round++)
        {
            fit = fit with { Pixels = [.. fit.PixelsNear(image)] };
            fit = (round == 0 ? fit.WithLevels() : fit).Refined(image.Length);
        }

        return fit;
    }

    public double Distance(EdgePixel pixel) => pixel.Place - Line.PlaceAt(pixel.Profile);

    /// <summary>The standard error of the blur's width, as a share of it.</summary>
    public double Uncertainty() => Noise * Math.Sqrt(Linearised().System.Solve([0, 0, 0, 0, 1])[^1]) / Sigma;

    /// <summary>Why this edge cannot be trusted, or null if it can.</summary>
    public string? Flaw()
    {
        int fewestLevel = Math.Min(
            Pixels.Count(pixel => Distance(pixel) < -2.5 * Sigma), Pixels.Count(pixel => Distance(pixel) > 2.5 * Sigma));
        return true switch
        {
            _ when !(Math.Abs(Contrast) > LeastContrastToNoise * Noise) =>
                Invariant($"the strongest step is under {LeastContrastToNoise} times the noise and texture around it"),
            _ when fewestLevel < Line.Profiles => "the step has no level, unsaturated ground on both sides",
            _ when Waviness() > Math.Max(0.25 * Sigma, LeastSigma) => "the edge is not straight",
            _ when Line.WidestPhaseGap() > Math.Max(0.3, 0.6 * Sigma) => "the edge is not slanted enough against the pixel grid",
            _ when !(Uncertainty() < MostUncertainty) => "the edge is too short or too noisy to give a width within 10%",
            _ => null,
        };
    }

    private IEnumerable<EdgePixel> PixelsNear(EdgeImage image) =>
        from profile in Enumerable.Range(Line.FirstProfile, Line.Profiles)
        from place in Enumerable.Range(0, image.Length)
        where Math.Abs(place - Line.PlaceAt(profile)) <= Reach && double.IsFinite(image[profile][place])
        select new EdgePixel(profile, place, image[profile][place]);

    private EdgeFit WithLevels()
    {
        double Level(int side) =>
            Statistics.Median([.. Pixels.Where(pixel => side * Distance(pixel) > 0).Select(pixel => pixel.Value)]);
        return this with { Base = Level(-1), Contrast = Level(1) - Level(-1) };
    }

    /// <summary>Gauss and Newton's method, halving any step that does not help.</summary>
    private EdgeFit Refined(double mostSigma)
    {
        (EdgeFit fit, double misfit) = (this, Misfit());
        for (int round = 0; round < 20; round++)
        {
            (SymmetricSystem system, double[] right) = fit.Linearised();
            double[] step = system.Solve(right);
            EdgeFit from = fit;
            (EdgeFit? better, double less) = Enumerable.Range(0, 8)
                .Select(halvings => from.Moved(step, Math.ScaleB(1, -halvings), mostSigma))
                .Select(trial => (Fit: trial, Misfit: trial.Misfit()))
                .FirstOrDefault(trial => trial.Misfit < (1 - 1e-7) * misfit);
            if (better is null)
            {
                break;
            }

            (fit, misfit) = (better, less);
        }

        return fit;
    }

    private EdgeFit Moved(double[] step, double share, double mostSigma) => this with
    {
        Base = Base + share * step[0],
        Contrast = Contrast + share * step[1],
        Line = Line with { Place = Line.Place + share * step[2], Slope = Line.Slope + share * step[3] },
        Sigma = Math.Clamp(Sigma + share * step[4], Math.Max(LeastSigma, Sigma / 2), mostSigma),
    };

    private (SymmetricSystem System, double[] Right) Linearised()
    {
        var system = new SymmetricSystem(Unknowns);
        double[] right = new double[Unknowns];
        foreach (EdgePixel pixel in Pixels)
        {
            double distance = Distance(pixel), perShift = PerShift(pixel);
            ReadOnlySpan<double> gradient =
            [
                1, Gaussian.Step(distance, Sigma), perShift, perShift * (pixel.Profile - Line.MiddleProfile),
                perShift * distance / Sigma,
            ];
            system.AddOuter(gradient);
            TensorPrimitives.MultiplyAdd(gradient, Residual(pixel), right, right);
        }

        return (system, right);
    }

    /// <summary>The scatter of single profiles' edges about the line, beyond what noise can explain.</summary>
    private double Waviness()
    {
        double explained = 0, leverage = 0;
        foreach (IGrouping<int, EdgePixel> profile in Pixels.GroupBy(pixel => pixel.Profile))
        {
            double pull = profile.Sum(pixel => PerShift(pixel) * Residual(pixel));
            double weight = profile.Sum(pixel => PerShift(pixel) * PerShift(pixel));
            explained += weight > 0 ? pull * pull / weight : 0;
            leverage += weight;
        }

        // Three standard deviations above the mean of a chi-squared with one degree of freedom for each profile.
        double noiseVariance = (Misfit() - explained) / (Pixels.Length - Line.Profiles);
        double byChance = noiseVariance * (Line.Profiles + 3 * Math.Sqrt(2.0 * Line.Profiles));
        return Math.Sqrt(Math.Max(0, explained - byChance) / leverage);
    }

    private double PerShift(EdgePixel pixel) => -Contrast * Gaussian.Density(Distance(pixel), Sigma);

    private double Residual(EdgePixel pixel) => pixel.Value - Base - Contrast * Gaussian.Step(Distance(pixel), Sigma);

    private double Misfit() => Pixels.Sum(pixel => Math.Pow(Residual(pixel), 2));
}
