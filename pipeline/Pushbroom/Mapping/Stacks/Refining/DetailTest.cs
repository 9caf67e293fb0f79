using System.Runtime.CompilerServices;
using Pushbroom.Alignment;
using Pushbroom.Kernels;

namespace Pushbroom.Mapping.Stacks;

/// <summary>
/// Detail between the reference's lines also shows as roughness from line to line, since its blur reaches the gaps. A capture
/// that differs from the reference by more than that roughness explains shows glint, relief or change, and must add no detail.
/// </summary>
internal static class DetailTest
{
    private const int SamplesPerCell = 16;

    // The variance of the differences over the mean squared second difference. Noise gives 0.25, and skipped detail less.
    private const double MostMismatch = 0.4;

    // The same over few pixels, which scatters more. It stops a shore from vouching for the water beside it.
    private const double MostMismatchNearby = 1;

    /// <summary>Clears the pixels that fail, in one colour.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void RuleOut(GreyImage own, GreyImage other, double gain, bool[] isTrue)
    {
        int columns = (own.Samples + SamplesPerCell - 1) / SamplesPerCell;
        Sums[] cells = SumCells(own, other, gain, columns);
        for (int cell = 0; cell < cells.Length; cell++)
        {
            (int line, int column) = Math.DivRem(cell, columns);
            if (!(Around(cells, columns, cell, 2, 1).Mismatch <= MostMismatch)
                || Around(cells, columns, cell, 1, 0).Mismatch > MostMismatchNearby)
            {
                int first = column * SamplesPerCell;
                isTrue.AsSpan(line * own.Samples + first, Math.Min(SamplesPerCell, own.Samples - first)).Clear();
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static Sums Around(Sums[] cells, int columns, int cell, int reachLines, int reachColumns)
    {
        (int line, int column) = Math.DivRem(cell, columns);
        (int first, int last) = (Math.Max(0, column - reachColumns), Math.Min(columns - 1, column + reachColumns));
        Sums sums = default;
        for (int near = Math.Max(0, line - reachLines); near <= Math.Min(cells.Length / columns - 1, line + reachLines); near++)
        {
            for (int beside = first; beside <= last; beside++)
            {
                sums += cells[near * columns + beside];
            }
        }

        return sums;
    }

    [MethodImpl(Lanes.Hot)]
    private static Sums[] SumCells(GreyImage own, GreyImage other, double gain, int columns)
    {
        var cells = new Sums[own.Lines * columns];
        for (int line = 1; line < own.Lines - 1; line++)
        {
            for (int sample = 0; sample < own.Samples; sample++)
            {
                double difference = gain * other[line, sample] - own[line, sample];
                double bend = own[line - 1, sample] - 2.0 * own[line, sample] + own[line + 1, sample];
                if (double.IsFinite(difference + bend))
                {
                    cells[line * columns + sample / SamplesPerCell] +=
                        new Sums(1, difference, difference * difference, bend * bend);
                }
            }
        }

        return cells;
    }

    private readonly record struct Sums(int Pixels, double Differences, double Squares, double Roughness)
    {
        public double Mismatch => (Squares - Differences * Differences / Pixels) / Roughness;

        public static Sums operator +(Sums a, Sums b) =>
            new(a.Pixels + b.Pixels, a.Differences + b.Differences, a.Squares + b.Squares, a.Roughness + b.Roughness);
    }
}
