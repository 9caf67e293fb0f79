namespace Pushbroom.Planning.Modes;

/// <summary>A target in a flat map whose u runs along the targets and whose v runs across them.</summary>
/// <param name="U">Metres along.</param>
/// <param name="V">Metres across.</param>
/// <param name="Weight">Its priority.</param>
/// <param name="HalfSlitM">Half the slit's length at the target's range.</param>
/// <param name="SightU">The part along u of the unit vector from the satellite.</param>
/// <param name="SightV">Its part along v.</param>
internal sealed record MapTarget(double U, double V, double Weight, double HalfSlitM, double SightU, double SightV)
{
    /// <summary>
    /// How far in v the swath reaches from a curve of some slope. An oblique view stretches the slit on the ground.
    /// </summary>
    public double ReachM(double slope)
    {
        double secantSquared = 1 + slope * slope;
        double alongSlit = SightV - slope * SightU;
        return HalfSlitM * secantSquared / Math.Sqrt(secantSquared - alongSlit * alongSlit);
    }
}

/// <summary>A curve v(u), and the targets in its swath.</summary>
internal sealed record TraceCurve(Polynomial Shape, MapTarget[] Inside, double Weight);

/// <summary>
/// Finds the polynomial whose swath holds the most weight. Least squares, as in Xu et al., is pulled aside by targets that it
/// cannot cover anyway, so curves through random subsets are tried, and the best is then stretched towards the nearest misses.
/// </summary>
internal sealed class TraceFit(MapTarget[] targets)
{
    // Room for the flat map, the uneven halves of an oblique slit, and a little pointing error.
    private const double UsableSwath = 0.92;
    private const double SteepestSlope = 6;
    private const int MinimaxRounds = 24;

    // A fixed seed, whose sequence .NET keeps stable: the same targets always give the same plan.
    private readonly Random random = new(1);

    /// <summary>
    /// The best curve of an order, or null if none can be swept. One of a lower order is a good place to start.
    /// </summary>
    public TraceCurve? Best(int order, TraceCurve? lower)
    {
        TraceCurve? best =
            Better(Judge(LeastSquares(targets, order)), lower is null ? null : Judge(Minimax(lower.Inside, order)));
        int trials = Math.Clamp(60_000 / targets.Length, 40, 400);
        MapTarget[] shuffled = [.. targets];
        for (int trial = 0; trial < trials && best?.Inside.Length != targets.Length; trial++)
        {
            random.Shuffle(shuffled);
            if (Judge(LeastSquares(shuffled[..(order + 1)], order), toBeat: 0.7 * best?.Weight ?? 0) is { } seed)
            {
                best = Better(best, Better(seed, Judge(LeastSquares(seed.Inside, order))));
            }
        }

        best = best is null ? null : Stretched(best, order);

        // Where it loses no target, least squares is the smoother curve and keeps them nearer the middle of the slit.
        return best is null
            ? null
            : Better(Better(Judge(LeastSquares(best.Inside, order)), Judge(Minimax(best.Inside, order))), best);
    }

    private static TraceCurve? Better(TraceCurve? first, TraceCurve? second) =>
        first is null || second?.Weight > first.Weight * (1 + 1e-12) ? second : first;

    /// <summary>1 at the edge of the usable swath.</summary>
    private static double Miss(Polynomial shape, MapTarget target) =>
        Math.Abs(target.V - shape.At(target.U)) / (UsableSwath * target.ReachM(shape.At(target.U, 1)));

    private static Polynomial? LeastSquares(MapTarget[] chosen, int order, double[]? weights = null) =>
        Polynomial.Fit(
            Array.ConvertAll(chosen, target => target.U), Array.ConvertAll(chosen, target => target.V), order, weights);

    /// <summary>The curve whose worst miss is least, by Lawson's reweighting.</summary>
    private static Polynomial? Minimax(MapTarget[] chosen, int order)
    {
        double[] weights = Array.ConvertAll(chosen, _ => 1.0);
        Polynomial? shape = LeastSquares(chosen, order);
        for (int round = 0; round < MinimaxRounds && shape is not null; round++)
        {
            for (int i = 0; i < chosen.Length; i++)
            {
                weights[i] *= Miss(shape, chosen[i]) + 0.05;
            }

            shape = LeastSquares(chosen, order, weights) ?? shape;
        }

        return shape;
    }

    /// <summary>
    /// Whether the curve stays near its targets, never heads across the map, and bends too little to fold the swath.
    /// </summary>
    private static bool CanBeSwept(Polynomial shape, MapTarget[] inside)
    {
        const int Checks = 40;
        (double fromU, double toU) = (inside.Min(target => target.U), inside.Max(target => target.U));
        double swathM = 2 * inside.Min(target => target.HalfSlitM);
        double strayM = swathM + (toU - fromU) / 4;
        (double leastV, double mostV) = (inside.Min(target => target.V) - strayM, inside.Max(target => target.V) + strayM);
        for (int i = 0; i <= Checks; i++)
        {
            double u = double.Lerp(fromU, toU, (double)i / Checks);
            (double v, double slope) = (shape.At(u), shape.At(u, 1));
            double curvature = Math.Abs(shape.At(u, 2)) / Math.Pow(1 + slope * slope, 1.5);
            if (v < leastV || v > mostV || Math.Abs(slope) > SteepestSlope || curvature * swathM > 1)
            {
                return false;
            }
        }

        return true;
    }

    private TraceCurve Stretched(TraceCurve best, int order)
    {
        const int NearestMisses = 6;
        int fitsLeft = Math.Clamp(3000 / targets.Length, 3, 40);
        for (TraceCurve? previous = null; !ReferenceEquals(best, previous) && fitsLeft > 0;)
        {
            previous = best;
            IEnumerable<MapTarget> misses = targets
                .Where(target => Miss(previous.Shape, target) > 1)
                .OrderBy(target => Miss(previous.Shape, target) / target.Weight);
            foreach (MapTarget miss in misses.Take(Math.Min(NearestMisses, fitsLeft)))
            {
                best = Better(best, Judge(Minimax([.. best.Inside, miss], order)))!;
                fitsLeft--;
            }
        }

        return best;
    }

    private TraceCurve? Judge(Polynomial? shape, double toBeat = 0)
    {
        MapTarget[] inside = shape is null ? [] : Array.FindAll(targets, target => Miss(shape, target) <= 1);
        double weight = inside.Sum(target => target.Weight);
        return inside.Length >= 2 && weight >= toBeat && CanBeSwept(shape!, inside)
            ? new TraceCurve(shape!, inside, weight)
            : null;
    }
}
