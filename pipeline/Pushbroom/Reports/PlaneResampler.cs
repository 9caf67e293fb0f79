using System.Runtime.CompilerServices;

namespace Pushbroom.Reports;

/// <summary>Scales one plane of a picture: by means where it shrinks, and linearly where it grows. NaN does not spread.</summary>
internal static class PlaneResampler
{
    /// <summary>Scales rows to a new length and makes them columns, so that two calls scale both axes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float[] ScaleRowsIntoColumns(float[] plane, int rowLength, int newLength, bool reverse)
    {
        int rows = plane.Length / rowLength;
        float[] result = new float[rows * newLength];
        double step = (double)rowLength / newLength;
        for (int index = 0; index < newLength; index++)
        {
            Span<float> target = result.AsSpan((reverse ? newLength - 1 - index : index) * rows, rows);
            if (step > 1.5)
            {
                Average(plane, rowLength, (int)Math.Round(index * step), (int)Math.Round((index + 1) * step), target);
            }
            else
            {
                Interpolate(plane, rowLength, Math.Clamp((index + 0.5) * step - 0.5, 0, rowLength - 1), target);
            }
        }

        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Average(float[] plane, int rowLength, int first, int end, Span<float> target)
    {
        for (int row = 0; row < target.Length; row++)
        {
            float sum = 0, count = 0;
            foreach (float value in plane.AsSpan(row * rowLength + first, end - first))
            {
                if (!float.IsNaN(value))
                {
                    (sum, count) = (sum + value, count + 1);
                }
            }

            target[row] = sum / count;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Interpolate(float[] plane, int rowLength, double position, Span<float> target)
    {
        int before = (int)position;
        int after = Math.Min(before + 1, rowLength - 1);
        float fraction = (float)(position - before);
        int nearest = fraction < 0.5f ? before : after;
        for (int row = 0, start = 0; row < target.Length; row++, start += rowLength)
        {
            float blend = plane[start + before] + (plane[start + after] - plane[start + before]) * fraction;
            target[row] = float.IsNaN(blend) ? plane[start + nearest] : blend;
        }
    }
}
