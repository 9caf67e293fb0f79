namespace Pushbroom.Planning;

/// <summary>One-dimensional searches, without the start-up cost of a numerics library.</summary>
internal static class Search
{
    /// <summary>
    /// Where a condition that holds at <paramref name="inside"/> stops holding on the way to <paramref name="outside"/>.
    /// </summary>
    /// <returns>The last value known to meet it.</returns>
    public static double Edge(Func<double, bool> holds, double inside, double outside, double tolerance)
    {
        for (int round = 0; round < 64 && Math.Abs(outside - inside) > tolerance; round++)
        {
            double middle = (inside + outside) / 2;
            (inside, outside) = holds(middle) ? (middle, outside) : (inside, middle);
        }

        return inside;
    }

    /// <summary>
    /// The zero of a nearly straight function by the secant method, from two guesses; NaN if it does not settle.
    /// </summary>
    public static double Root(Func<double, double> function, double first, double second, double tolerance)
    {
        double atFirst = function(first);
        for (int round = 0; round < 30 && double.IsFinite(second); round++)
        {
            double atSecond = function(second);
            (first, atFirst, second) = (second, atSecond, second - atSecond * (second - first) / (atSecond - atFirst));
            if (Math.Abs(second - first) < tolerance)
            {
                return second;
            }
        }

        return double.NaN;
    }

    /// <summary>The top of a function with one peak in a range, by golden sections. NaN counts as lying past the peak.</summary>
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
