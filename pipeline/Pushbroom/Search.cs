using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace Pushbroom;

/// <summary>One-dimensional searches.</summary>
internal static class Search
{
    /// <summary>
    /// Where a condition that holds at <paramref name="inside"/> stops holding on the way to <paramref name="outside"/>.
    /// </summary>
    /// <returns>The last value known to meet it.</returns>
    public static double Edge(Func<double, bool> holds, double inside, double outside, double tolerance)
    {
        double lastInside = inside;
        double Side(double at)
        {
            bool isInside = at == inside || (at != outside && holds(at));
            lastInside = isInside ? at : lastInside;
            return isInside ? tolerance : -tolerance;
        }

        Bisection.TryFindRoot(Side, inside, outside, tolerance, maxIterations: 64, out _);
        return lastInside;
    }

    /// <summary>
    /// The zero of a nearly straight function by the secant method, from two guesses; NaN if it does not settle.
    /// The tolerance holds for the value too, so the slope should be about 1 or less.
    /// </summary>
    public static double Root(Func<double, double> function, double first, double second, double tolerance) =>
        Secant.TryFindRoot(function, first, second, double.MinValue, double.MaxValue, tolerance, 30, out double root)
            ? root
            : double.NaN;

    /// <summary>The top of a function that is finite and has one peak in a range.</summary>
    public static double Peak(Func<double, double> function, double from, double to, double tolerance)
    {
        // Math.NET looks beyond the range unless both its ends lie deepest.
        double Depth(double at) => at > from && at < to ? -function(at) : double.MaxValue;
        return FindMinimum.OfScalarFunctionConstrained(Depth, from, to, tolerance / 2);
    }

    /// <summary>
    /// Where a curve first passes a level, walking in steps from a start; NaN if it does not within 200 of them.
    /// </summary>
    /// <remarks>It interpolates between steps. Restoring tunes its filter by it, so a finer root would change products.</remarks>
    public static double Crossing(Func<double, double> curve, double level, double start, double step)
    {
        double before = curve(start) - level;
        for (int index = 1; index <= 200; index++)
        {
            double after = curve(start + index * step) - level;
            if (before * after <= 0)
            {
                return start + (index - after / (after - before)) * step;
            }

            before = after;
        }

        return double.NaN;
    }
}
