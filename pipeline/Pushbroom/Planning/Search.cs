using MathNet.Numerics.RootFinding;

namespace Pushbroom.Planning;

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

    /// <summary>The top of a function with one peak in a range, by golden sections. NaN counts as lying past the peak.</summary>
    /// <remarks>Math.NET's golden section leaves the range when the top lies at one of its ends.</remarks>
    public static double Peak(Func<double, double> function, double from, double to, double tolerance)
    {
        const double Golden = 0.6180339887498949;
        (double left, double right) = (to - Golden * (to - from), from + Golden * (to - from));
        (double atLeft, double atRight) = (function(left), function(right));
        for (int round = 0; round < 100 && to - from > tolerance; round++)
        {
            if (atRight > atLeft)
            {
                (from, left, atLeft) = (left, right, atRight);
                right = from + Golden * (to - from);
                atRight = function(right);
            }
            else
            {
                (to, right, atRight) = (right, left, atLeft);
                left = to - Golden * (to - from);
                atLeft = function(left);
            }
        }

        return (from + to) / 2;
    }
}
