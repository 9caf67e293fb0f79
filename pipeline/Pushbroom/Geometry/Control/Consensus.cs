namespace Pushbroom.Geometry.Control;

/// <summary>Rejecting wrong points and cross-validating, for any kind of fit.</summary>
/// <param name="fit">Fits some points; null if they do not determine it.</param>
/// <param name="fewest">The fewest points that can determine it.</param>
internal sealed class Consensus(Func<ControlPoint[], IControlFit?> fit, int fewest)
{
    private const int Trials = 200;
    private const int Folds = 5;
    private const int MostRounds = 10;

    public static double RootMeanSquareM(IControlFit fitted, ControlPoint[] points) =>
        Math.Sqrt(points.Average(point => Math.Pow(fitted.MissM(point), 2)));

    /// <summary>
    /// The points that miss by no more than <paramref name="medians"/> times the median, or <paramref name="alwaysKeptM"/>.
    /// It starts from the least median of squares, which holds while fewer than half the points are wrong.
    /// </summary>
    public ControlPoint[] Agreeing(ControlPoint[] points, double medians, double alwaysKeptM)
    {
        ControlPoint[] kept = points;
        IControlFit? fitted = points.Length >= 2 * fewest ? LeastMedian(points) : null;
        for (int round = 0; round < MostRounds && fitted is not null; round++)
        {
            double[] missesM = Array.ConvertAll(points, fitted.MissM);
            double limitM = Math.Max(alwaysKeptM, medians * TypicalM(missesM));
            ControlPoint[] next = [.. points.Where((_, index) => missesM[index] <= limitM)];
            if (round > 0 && next.SequenceEqual(kept))
            {
                break;
            }

            (kept, fitted) = (next, fit(next));
        }

        return kept;
    }

    /// <summary>
    /// The root mean square miss of each fifth of the points, under a fit to the rest; NaN if none can be made.
    /// </summary>
    public double CrossValidatedM(ControlPoint[] points)
    {
        var squaresM2 = new List<double>();
        for (int fold = 0; fold < Folds; fold++)
        {
            if (fit([.. points.Where((_, index) => index % Folds != fold)]) is { } fitted)
            {
                squaresM2.AddRange(
                    points.Where((_, index) => index % Folds == fold).Select(point => Math.Pow(fitted.MissM(point), 2)));
            }
        }

        return Math.Sqrt(squaresM2.DefaultIfEmpty(double.NaN).Average());
    }

    /// <summary>The median, counted past the few points that a fit can pass through exactly.</summary>
    private double TypicalM(double[] missesM) => missesM.Order().ElementAt((missesM.Length + fewest - 1) / 2);

    private IControlFit? LeastMedian(ControlPoint[] points)
    {
        var random = new Random(0);
        (IControlFit? Fit, double TypicalM) best = (null, double.PositiveInfinity);
        ControlPoint[] shuffled = [.. points];
        for (int trial = 0; trial < Trials; trial++)
        {
            random.Shuffle(shuffled);
            if (fit(shuffled[..fewest]) is { } fitted && TypicalM(Array.ConvertAll(points, fitted.MissM)) is var typicalM)
            {
                best = typicalM < best.TypicalM ? (fitted, typicalM) : best;
            }
        }

        return best.Fit;
    }
}
