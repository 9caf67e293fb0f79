using System.Runtime.CompilerServices;

namespace Pushbroom.Stages;

/// <summary>
/// How much each knot weighs in a not-a-knot cubic spline's value at a point. The curvatures solve A m = B y, so a value
/// c·m has the weights Bᵀ z, where Aᵀ z = c. As c has two entries, z falls away from them by ratios that are found once.
/// </summary>
internal readonly ref struct CardinalSpline
{
    public const int FewestKnots = 4;
    public const int WorkspacePerKnot = 6;

    private readonly ReadOnlySpan<double> knots;
    private readonly Span<double> perStep;
    private readonly Span<double> below;
    private readonly Span<double> diagonal;
    private readonly Span<double> above;
    private readonly Span<double> leftRatio;
    private readonly Span<double> rightRatio;

    /// <summary>It lives in the workspace, which a calibration's hundreds of splines take in turn.</summary>
    public CardinalSpline(ReadOnlySpan<double> risingKnots, Span<double> workspace)
    {
        knots = risingKnots;
        int count = knots.Length, last = count - 1;
        workspace.Clear();
        perStep = workspace[..count];
        below = workspace.Slice(count, count);
        diagonal = workspace.Slice(2 * count, count);
        above = workspace.Slice(3 * count, count);
        leftRatio = workspace.Slice(4 * count, count);
        rightRatio = workspace.Slice(5 * count, count);
        for (int i = 0; i < last; i++)
        {
            perStep[i] = 1 / Step(i);
        }

        for (int i = 1; i < last; i++)
        {
            (below[i], diagonal[i], above[i]) = (Step(i - 1), 2 * (Step(i - 1) + Step(i)), Step(i));
        }

        // Not-a-knot: the end curvatures continue their two neighbours' in a straight line, and so drop out.
        diagonal[1] += Step(0) * (1 + FirstOverhang);
        above[1] -= Step(0) * FirstOverhang;
        diagonal[last - 1] += Step(last - 1) * (1 + LastOverhang);
        below[last - 1] -= Step(last - 1) * LastOverhang;
        for (int i = 1, j = last - 1; i < last - 1; i++, j--)
        {
            leftRatio[i] = -below[i + 1] / LeftPivot(i);
            rightRatio[j] = -above[j - 1] / RightPivot(j);
        }
    }

    private double FirstOverhang => Step(0) / Step(1);

    private double LastOverhang => Step(knots.Length - 2) / Step(knots.Length - 3);

    /// <summary>
    /// The weights at <paramref name="x"/> of the knots from <paramref name="first"/> on, which must surround it.
    /// </summary>
    public void Weigh(double x, int first, Span<double> weights)
    {
        int last = knots.Length - 1;
        int end = first + weights.Length;
        int interval = first;
        while (interval + 2 < end && knots[interval + 1] <= x)
        {
            interval++;
        }

        double toEnd = (x - knots[interval]) * perStep[interval];
        double toStart = 1 - toEnd;
        weights.Clear();
        weights[interval - first] = toStart;
        weights[interval + 1 - first] = toEnd;

        // The factors of the two curvatures, with B's factor of 6 folded in.
        double left = (toStart * toStart - 1) * toStart * Step(interval) * Step(interval);
        double right = (toEnd * toEnd - 1) * toEnd * Step(interval) * Step(interval);
        if (interval == 0)
        {
            (left, right) = (right + left * (1 + FirstOverhang), -left * FirstOverhang);
        }
        else if (interval == last - 1)
        {
            (left, right) = (-right * LastOverhang, left + right * (1 + LastOverhang));
        }

        int pair = Math.Clamp(interval, 1, last - 2);
        double determinant = LeftPivot(pair) * RightPivot(pair + 1) - below[pair + 1] * above[pair];
        double z = (left * RightPivot(pair + 1) - below[pair + 1] * right) / determinant;
        for (int i = pair; i >= Math.Max(1, first - 1); z *= leftRatio[--i])
        {
            AddSecondDifference(weights, first, i, z);
        }

        z = (right * LeftPivot(pair) - above[pair] * left) / determinant;
        for (int i = pair + 1; i <= Math.Min(last - 1, end); z *= rightRatio[++i])
        {
            AddSecondDifference(weights, first, i, z);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddInside(Span<double> weights, int index, double amount)
    {
        if ((uint)index < (uint)weights.Length)
        {
            weights[index] += amount;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddSecondDifference(Span<double> weights, int first, int knot, double z)
    {
        AddInside(weights, knot - 1 - first, z * perStep[knot - 1]);
        AddInside(weights, knot - first, -z * (perStep[knot - 1] + perStep[knot]));
        AddInside(weights, knot + 1 - first, z * perStep[knot]);
    }

    private double Step(int interval) => knots[interval + 1] - knots[interval];

    private double LeftPivot(int row) => diagonal[row] + above[row - 1] * leftRatio[row - 1];

    private double RightPivot(int row) => diagonal[row] + below[row + 1] * rightRatio[row + 1];
}
