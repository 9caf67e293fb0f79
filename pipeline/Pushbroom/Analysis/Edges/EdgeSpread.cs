using System.Numerics;
using System.Numerics.Tensors;
using Pushbroom.Kernels;

namespace Pushbroom.Analysis;

/// <summary>
/// The shape of a blur, of unit area: a Gaussian and a row of narrow bells that correct it. The bells are damped as far as the
/// evidence (the marginal likelihood) asks, so a clean edge gives its own shape and a noisy one falls back on the Gaussian.
/// </summary>
internal sealed record EdgeSpread(EdgeSpread.Bell[] Bells)
{
    private const int BellsEachSide = 12;
    private const double BellShare = 0.4;

    // Corrections must be about 150 times as likely as none.
    private const double LeastGainInDeviance = 10;

    private double Sigma => Bells[0].Sigma;

    /// <summary>
    /// Null if the profile is no single step: its ends lie much nearer to or further from each other than its middle says.
    /// </summary>
    public static EdgeSpread? Of(EdgeFit fit)
    {
        double narrow = BellShare * fit.Sigma;
        Bell[] bells =
        [
            new Bell(0, fit.Sigma, 1),
            .. Enumerable.Range(-BellsEachSide, 2 * BellsEachSide + 1).Select(index => new Bell(index * narrow, narrow, 0)),
        ];
        double[] solved = MostLikely(fit, bells);
        double contrast = solved[1];
        double[] areas = [contrast - solved[2..].Sum(), .. solved[2..]];
        return contrast is > 0.7 and < 1.4
            ? new EdgeSpread([.. bells.Select((bell, i) => bell with { Area = areas[i] / contrast })])
            : null;
    }

    /// <summary>The same shape, narrower or wider.</summary>
    public EdgeSpread Scaled(double factor) =>
        new(Array.ConvertAll(Bells, bell => bell with { Centre = bell.Centre * factor, Sigma = bell.Sigma * factor }));

    public double LineSpread(double pixels) => Bells.Sum(bell => bell.Area * Gaussian.Density(pixels - bell.Centre, bell.Sigma));

    public double Response(double pixels) => Bells.Sum(bell => bell.Area * Gaussian.Step(pixels - bell.Centre, bell.Sigma));

    public double Mtf(double cyclesPerPixel)
    {
        double turn = Math.Tau * cyclesPerPixel;
        Complex Transform(Bell bell) =>
            Complex.FromPolarCoordinates(bell.Area * Math.Exp(-0.5 * Math.Pow(turn * bell.Sigma, 2)), turn * bell.Centre);
        return Bells.Aggregate(Complex.Zero, (sum, bell) => sum + Transform(bell)).Magnitude;
    }

    public double Width() => Gaussian.WidthAtHalfMaximum(LineSpread, Sigma);

    /// <summary>Where the response passes a level, looking outwards from the edge.</summary>
    public double PlaceOf(double level) => Search.Crossing(Response, level, 0, (Response(0) < level ? Sigma : -Sigma) / 16);

    public double FrequencyOf(double mtf) => Search.Crossing(Mtf, mtf, 0, 0.005 / Sigma);

    /// <summary>The base, the contrast and the bells' areas, as shares of the fitted contrast.</summary>
    private static double[] MostLikely(EdgeFit fit, Bell[] bells)
    {
        var normal = new SymmetricSystem(bells.Length + 1);
        double[] right = new double[bells.Length + 1];
        double sumOfSquares = 0;
        foreach (EdgePixel pixel in fit.Pixels)
        {
            double distance = fit.Distance(pixel), main = Gaussian.Step(distance, fit.Sigma);
            double[] row = [1, main, .. bells.Skip(1).Select(bell => Gaussian.Step(distance - bell.Centre, bell.Sigma) - main)];
            double residual = (pixel.Value - fit.Base) / fit.Contrast - main;
            normal.AddOuter(row);
            TensorPrimitives.MultiplyAdd(row, residual, right, right);
            sumOfSquares += residual * residual;
        }

        (double[] Solution, double Deviance) Solve(double damping)
        {
            SymmetricSystem system = normal.Copy();
            for (int row = 2; row < right.Length; row++)
            {
                system.AddToDiagonal(row, damping);
            }

            double[] solution = system.Solve(right);
            double left = Math.Max(1e-12, sumOfSquares - DotProduct.Of(solution, right));
            solution[1] += 1;
            double complexity = system.LogDeterminant() - (right.Length - 2) * Math.Log(damping);
            return (solution, fit.Pixels.Length * Math.Log(left) + complexity);
        }

        (double[] plain, double plainDeviance) = Solve(1e12);
        (double[] best, double deviance) = Enumerable.Range(-6, 17).Select(step => Solve(Math.Pow(10, step / 2.0)))
            .MinBy(trial => trial.Deviance);
        return deviance < plainDeviance - LeastGainInDeviance ? best : plain;
    }

    internal readonly record struct Bell(double Centre, double Sigma, double Area);
}
