using System.Runtime.CompilerServices;
using Pushbroom.Kernels;
using static Pushbroom.Geometry.HeightBlock;

namespace Pushbroom.Geometry;

/// <summary>
/// A missing node takes the nearest heights in its row and column, weighted by nearness. Far from any, the ground eases to a
/// level height.
/// </summary>
internal static class VoidFilling
{
    // How many nodes away a height counts; the easing takes the outer half. Less than a block, so that neighbours suffice.
    private const int Reach = 128;

    /// <summary>Fills a block in place. <paramref name="codeAt"/> counts from its corner, and reaches past its edges.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Fill(ushort[] codes, Func<int, int, ushort> codeAt, ushort levelCode)
    {
        var neighbours = new Neighbours[codes.Length];
        void SweepFrom(int row, int column, int rowStep, int columnStep)
        {
            int first = row * Stride + column;
            (ushort, int) last = codes[first] == Missing ? Beyond(codeAt, row, column, -rowStep, -columnStep) : default;
            Sweep(codes, first, rowStep * Stride + columnStep, last, neighbours);
        }

        for (int i = 0; i < Stride; i++)
        {
            SweepFrom(i, 0, 0, 1);
            SweepFrom(i, Side, 0, -1);
            SweepFrom(0, i, 1, 0);
            SweepFrom(Side, i, -1, 0);
        }

        for (int node = 0; node < codes.Length; node++)
        {
            codes[node] = codes[node] == Missing ? neighbours[node].Blend(levelCode) : codes[node];
        }
    }

    /// <summary>Adds, to each missing node of a row or column, the last height that was passed on the way to it.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void Sweep(ushort[] codes, int first, int step, (ushort Code, int Away) last, Neighbours[] neighbours)
    {
        for (int i = 0, node = first; i < Stride; i++, node += step, last.Away++)
        {
            if (codes[node] != Missing)
            {
                last = (codes[node], 0);
            }
            else if (last.Away < Reach)
            {
                neighbours[node].Add(last.Code, last.Away);
            }
        }
    }

    /// <summary>The nearest height outwards from a node on a block's edge.</summary>
    [MethodImpl(Lanes.Hot)]
    private static (ushort Code, int Away) Beyond(Func<int, int, ushort> codeAt, int row, int column, int rowStep, int columnStep)
    {
        for (int away = 0; away < Reach; away++)
        {
            if (codeAt(row + away * rowStep, column + away * columnStep) is not Missing and var code)
            {
                return (code, away);
            }
        }

        return (Missing, Reach);
    }

    private struct Neighbours
    {
        private float weights;
        private float sum;
        private float nearness;

        public void Add(ushort code, int away)
        {
            float weight = 1f / away - 1f / Reach;
            (weights, sum) = (weights + weight, sum + weight * code);
            nearness = Math.Max(nearness, 2 - 2f * away / Reach);
        }

        public readonly ushort Blend(ushort levelCode) =>
            weights > 0 ? (ushort)(float.Lerp(levelCode, sum / weights, Math.Min(1, nearness)) + 0.5f) : levelCode;
    }
}
