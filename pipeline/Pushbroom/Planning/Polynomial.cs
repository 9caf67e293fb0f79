using MathNet.Numerics;

namespace Pushbroom.Planning;

/// <summary>
/// A polynomial of low order, held in a variable that runs from -1 to 1 over its data so that fits are well conditioned.
/// </summary>
internal sealed class Polynomial
{
    public const int HighestOrder = 6;

    private readonly double[] coefficients;
    private readonly double centre;
    private readonly double scale;

    private Polynomial(double[] coefficients, double centre, double scale) =>
        (this.coefficients, this.centre, this.scale) = (coefficients, centre, scale);

    public int Order => coefficients.Length - 1;

    /// <summary>Weighted least squares; null if there are too few different x for the order.</summary>
    public static Polynomial? Fit(double[] x, double[] y, int order, double[]? weights = null)
    {
        (double least, double most) = (x.Min(), x.Max());
        (double centre, double scale) = ((most + least) / 2, (most - least) / 2);
        double[] t = Array.ConvertAll(x, at => (at - centre) / scale);
        if (t.Where((_, i) => (weights?[i] ?? 1) > 0).Distinct().Count() <= order)
        {
            return null;
        }

        try
        {
            double[] all = weights ?? Generate.Repeat(x.Length, 1.0);
            return new Polynomial(MathNet.Numerics.Fit.PolynomialWeighted(t, y, all, order), centre, scale);
        }
        catch (ArgumentException)
        {
            // Some x differ only by rounding, which leaves the normal equations singular.
            return null;
        }
    }

    /// <summary>The value, or a derivative of it.</summary>
    public double At(double x, int derivative = 0)
    {
        double t = (x - centre) / scale;
        double sum = 0;
        for (int power = Order; power >= derivative; power--)
        {
            double term = coefficients[power];
            for (int taken = 0; taken < derivative; taken++)
            {
                term *= (power - taken) / scale;
            }

            sum = sum * t + term;
        }

        return sum;
    }

    /// <summary>The coefficients of the powers of x - <paramref name="origin"/>, the constant first.</summary>
    public double[] CoefficientsAbout(double origin)
    {
        double[] taylor = new double[Order + 1];
        double factorial = 1;
        for (int power = 0; power <= Order; power++)
        {
            taylor[power] = At(origin, power) / factorial;
            factorial *= power + 1;
        }

        return taylor;
    }
}
