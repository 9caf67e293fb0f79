using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Pushbroom.Reports;

/// <summary>One axis of a scaled picture, and the axis of the source that it shows.</summary>
/// <param name="Length">In the picture's pixels.</param>
/// <param name="SourceLength">In the source's pixels.</param>
/// <param name="SourceStride">The distance between those in the source's array.</param>
/// <param name="IsReversed">Whether the source's last pixel comes first.</param>
internal sealed record PictureAxis(int Length, int SourceLength, int SourceStride, bool IsReversed);

/// <summary>Scales, turns and flips an RGBA picture row by row, with a tent filter. Transparent pixels do not spread.</summary>
internal sealed class PictureScaler(uint[] source, PictureAxis across, PictureAxis down)
{
    private readonly Taps columnTaps = new(across);
    private readonly Taps rowTaps = new(down);
    private readonly Vector4[] blended = new Vector4[across.SourceLength];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillRow(int y, Span<byte> rgba)
    {
        Array.Clear(blended);
        for (int tap = 0; tap < rowTaps.Count; tap++)
        {
            int start = (rowTaps.First[y] + tap) * down.SourceStride;
            float weight = rowTaps.Weights[y * rowTaps.Count + tap];
            for (int i = 0; i < blended.Length && weight > 0; i++)
            {
                blended[i] += Unpack(source[start + i * across.SourceStride]) * weight;
            }
        }

        Span<uint> row = MemoryMarshal.Cast<byte, uint>(rgba);
        for (int x = 0; x < row.Length; x++)
        {
            Vector4 sum = default;
            for (int tap = 0; tap < columnTaps.Count; tap++)
            {
                sum += blended[columnTaps.First[x] + tap] * columnTaps.Weights[x * columnTaps.Count + tap];
            }

            // Transparent pixels are black, so dividing by the opacity leaves the mean of the others.
            row[x] = sum.W > 127 ? Pack(sum * (255 / sum.W)) : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector4 Unpack(uint rgba)
    {
        Vector128<uint> channels = Vector128.WidenLower(Vector128.WidenLower(Vector128.CreateScalar(rgba).AsByte()));
        return Vector128.ConvertToSingle(channels.AsInt32()).AsVector4();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Pack(Vector4 colour)
    {
        Vector128<byte> channels = Vector128.ConvertToInt32Native((colour + new Vector4(0.5f)).AsVector128()).AsByte();
        return Vector128.Shuffle(channels, Vector128.Create(0x0C080400).AsByte()).AsUInt32().ToScalar();
    }

    /// <summary>
    /// For each pixel of an axis, the weights of <see cref="Count"/> source pixels from <see cref="First"/> on.
    /// </summary>
    private sealed class Taps
    {
        public Taps(PictureAxis axis)
        {
            double step = (double)axis.SourceLength / axis.Length;
            double reach = Math.Max(1, step);
            Count = Math.Min(axis.SourceLength, (int)Math.Ceiling(2 * reach));
            First = new int[axis.Length];
            Weights = new float[axis.Length * Count];
            for (int index = 0; index < axis.Length; index++)
            {
                double centre = ((axis.IsReversed ? axis.Length - 1 - index : index) + 0.5) * step - 0.5;
                First[index] = Math.Clamp((int)Math.Floor(centre - reach) + 1, 0, axis.SourceLength - Count);
                Weigh(centre - First[index], reach, Weights.AsSpan(index * Count, Count));
            }
        }

        public int Count { get; }

        public int[] First { get; }

        public float[] Weights { get; }

        private static void Weigh(double centre, double reach, Span<float> weights)
        {
            float total = 0;
            for (int tap = 0; tap < weights.Length; tap++)
            {
                total += weights[tap] = (float)Math.Max(0, reach - Math.Abs(tap - centre));
            }

            foreach (ref float weight in weights)
            {
                weight /= total;
            }
        }
    }
}
