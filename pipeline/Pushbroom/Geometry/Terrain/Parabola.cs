using System.Runtime.CompilerServices;

namespace Pushbroom.Geometry;

/// <summary>A quantity that bends a little between 0 and 1.</summary>
internal readonly record struct Parabola(double Start, double Slope, double Bend)
{
    /// <summary>From its values at 0, 1/2 and 1.</summary>
    public static Parabola Through(double start, double middle, double end) =>
        new(start, 4 * middle - 3 * start - end, 2 * (start + end) - 4 * middle);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(double x) => Start + (Slope + Bend * x) * x;
}
