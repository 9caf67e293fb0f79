namespace Pushbroom.Kernels;

/// <summary>atan2 in degrees, within 1e-10°. NaN gives NaN, and (0, 0) gives 0.</summary>
internal static class Arctangent
{
    private const double TanOfEighthTurn = 0.41421356237309503;

    [MethodImpl(Lanes.Hot)]
    public static Vector512<double> Degrees(Vector512<double> y, Vector512<double> x)
    {
        Vector512<double> isSteep = Vector512.GreaterThan(Vector512.Abs(y), Vector512.Abs(x));
        Vector512<double> small = Vector512.ConditionalSelect(isSteep, Vector512.Abs(x), Vector512.Abs(y));
        Vector512<double> large = Vector512.ConditionalSelect(isSteep, Vector512.Abs(y), Vector512.Abs(x));
        large += Vector512.Create(1e-300); // Keeps (0, 0) from dividing by zero.

        // atan(t) = 45° + atan((t - 1) / (t + 1)) brings every ratio within tan 22.5°, where 13 terms of the series suffice.
        Vector512<double> isWide = Vector512.GreaterThan(small, large * TanOfEighthTurn);
        Vector512<double> ratio = (small - (large & isWide)) / (large + (small & isWide));
        Vector512<double> square = ratio * ratio;
        Vector512<double> series = Vector512<double>.Zero;
        foreach (double coefficient in Series)
        {
            series = series * square + Vector512.Create(coefficient);
        }

        Vector512<double> angle = series * ratio * (180 / Math.PI) + (Vector512.Create(45.0) & isWide);
        angle = Vector512.ConditionalSelect(isSteep, Vector512.Create(90.0) - angle, angle);
        Vector512<double> isBehind = Vector512.LessThan(x, Vector512<double>.Zero);
        angle = Vector512.ConditionalSelect(isBehind, Vector512.Create(180.0) - angle, angle);
        return Vector512.CopySign(angle, y);
    }

    private static ReadOnlySpan<double> Series =>
    [
        1.0 / 25, -1.0 / 23, 1.0 / 21, -1.0 / 19, 1.0 / 17, -1.0 / 15, 1.0 / 13,
        -1.0 / 11, 1.0 / 9, -1.0 / 7, 1.0 / 5, -1.0 / 3, 1,
    ];
}
