using Pushbroom.Kernels;

namespace Pushbroom.Geometry.Control;

/// <summary>Places as a polynomial of line and sample. It is fitted in space, so the poles and 180° are no edge.</summary>
internal sealed class PolynomialGeolocation : Geolocation, IControlFit
{
    // Past this the points lie on a line or a curve, and say nothing of the ground beside it.
    private const double MostCornerGain = 1000;

    private readonly Vector3D[] coefficientsM;

    private PolynomialGeolocation(int lines, int samples, int order)
        : base(lines, samples)
    {
        Order = order;
        coefficientsM = new Vector3D[TermCount(order)];
    }

    public int Order { get; }

    /// <summary>The error of the cube's worst corner, as a multiple of the error of one point.</summary>
    public double CornerGain { get; private set; }

    public static int TermCount(int order) => (order + 1) * (order + 2) / 2;

    /// <summary>Least squares, of order 1 or 2; null if the points do not determine it.</summary>
    public static PolynomialGeolocation? Fit(int lines, int samples, int order, ControlPoint[] points)
    {
        var fitted = new PolynomialGeolocation(lines, samples, order);
        if (points.Length < TermCount(order))
        {
            return null;
        }

        double[][] rows = Array.ConvertAll(points, point => fitted.Terms(point.Pixel.Line, point.Pixel.Sample));
        var normal = new SymmetricSystem(TermCount(order));
        Array.ForEach(rows, row => normal.AddOuter(row));
        Vector3D originEarthM = points[0].GroundEarthM;
        fitted.coefficientsM[0] = originEarthM;
        for (int i = 0; i < points.Length; i++)
        {
            foreach ((int term, double weight) in normal.Solve(rows[i]).Index())
            {
                fitted.coefficientsM[term] += (points[i].GroundEarthM - originEarthM) * weight;
            }
        }

        double Gain(double[] terms) => Math.Sqrt(DotProduct.Of(terms, normal.Solve(terms)));
        double GainOfLine(int line) => Math.Max(Gain(fitted.Terms(line, 0)), Gain(fitted.Terms(line, samples - 1)));
        fitted.CornerGain = Math.Max(GainOfLine(0), GainOfLine(lines - 1));
        return fitted.CornerGain < MostCornerGain ? fitted : null;
    }

    public double MissM(ControlPoint point) =>
        (PixelToEarth(point.Pixel.Line, point.Pixel.Sample) - point.GroundEarthM)?.Length ?? double.PositiveInfinity;

    internal override Vector3D? PixelToEarth(double line, double sample)
    {
        Vector3D nearEarthM = default;
        double[] terms = Terms(line, sample);
        for (int term = 0; term < terms.Length; term++)
        {
            nearEarthM += coefficientsM[term] * terms[term];
        }

        return Wgs84.Intersect(2 * nearEarthM, -nearEarthM);
    }

    private double[] Terms(double line, double sample)
    {
        (double u, double v) = (2 * line / Lines - 1, 2 * sample / Samples - 1);
        return Order == 1 ? [1, u, v] : [1, u, v, u * u, u * v, v * v];
    }
}
