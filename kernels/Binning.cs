namespace Pushbroom.Kernels;

/// <summary>Means of groups of values, kept as sums and counts so that NaN is left out and does not spread.</summary>
internal static class Binning
{
    private const int WidestVectorGroup = 8;
    private const int ValuesAhead = 256;

    /// <summary>
    /// The mean of the rows of <paramref name="rows"/>, in one pass: <see cref="Accumulate"/> and <see cref="Divide"/>.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void MeanOfRows(ReadOnlySpan<float> rows, Span<float> means)
    {
        int length = means.Length;
        Lanes.Require(length >= Lanes.Floats && rows.Length % length == 0);
        for (int next = 0; next < length; next += Lanes.Floats)
        {
            // The last vector overlaps the one before it.
            int i = Math.Min(next, length - Lanes.Floats);
            Vector512<float> sum = default, count = default;
            for (int at = i; at < rows.Length; at += length)
            {
                rows.Prefetch(at + ValuesAhead);
                Add(rows.Load(at), ref sum, ref count);
            }

            means.Prefetch(i + ValuesAhead);
            means.Store(i, sum / count);
        }
    }

    /// <summary>Adds each row of <paramref name="rows"/> to the sums, and 1 to the counts, except where it is NaN.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Accumulate(ReadOnlySpan<float> rows, Span<float> sums, Span<float> counts)
    {
        int length = sums.Length;
        Lanes.Require(counts.Length == length && (length == 0 || rows.Length % length == 0));
        int i = 0;
        for (; i <= length - Lanes.Floats; i += Lanes.Floats)
        {
            Vector512<float> sum = sums.Load(i);
            Vector512<float> count = counts.Load(i);
            for (int at = i; at < rows.Length; at += length)
            {
                Add(rows.Load(at), ref sum, ref count);
            }

            sums.Store(i, sum);
            counts.Store(i, count);
        }

        for (; i < length; i++)
        {
            for (int at = i; at < rows.Length; at += length)
            {
                sums[i] += float.IsNaN(rows[at]) ? 0 : rows[at];
                counts[i] += float.IsNaN(rows[at]) ? 0 : 1;
            }
        }
    }

    /// <summary>Sums each run of <paramref name="group"/> rows of <paramref name="length"/> values into one row.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void SumRows(ReadOnlySpan<float> rows, int length, int group, Span<float> sums)
    {
        Lanes.Require(length > 0 && sums.Length % length == 0 && rows.Length >= sums.Length * group);
        if (length < Lanes.Floats)
        {
            SumEach(rows, length, group, sums);
            return;
        }

        for (int row = 0; row < sums.Length; row += length)
        {
            for (int i = 0; i < length; i += Lanes.Floats)
            {
                int start = Math.Min(i, length - Lanes.Floats);
                Vector512<float> sum = default;
                for (int member = 0; member < group; member++)
                {
                    sum += rows.Load(row * group + member * length + start);
                }

                sums.Store(row + start, sum);
            }
        }
    }

    /// <summary>Sums each run of <paramref name="group"/> neighbouring values.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void SumNeighbours(ReadOnlySpan<float> values, int group, Span<float> sums)
    {
        Lanes.Require(values.Length >= sums.Length * group);
        int i = 0;
        for (; group <= WidestVectorGroup && i + Lanes.Floats < sums.Length; i += Lanes.Floats)
        {
            // Sliding sums hold every run's total; a shuffle picks those at the runs' starts, and gives zero out of range.
            Vector512<int> starts = Vector512<int>.Indices * group;
            Vector512<float> picked = default;
            for (int part = 0; part < group; part++)
            {
                Vector512<float> sliding = default;
                for (int member = 0; member < group; member++)
                {
                    sliding += values.Load(i * group + part * Lanes.Floats + member);
                }

                picked |= Vector512.Shuffle(sliding, starts - Vector512.Create(part * Lanes.Floats));
            }

            sums.Store(i, picked);
        }

        SumEach(values[(i * group)..], 1, group, sums[i..]);
    }

    /// <summary>mean = sum / count, which is NaN where nothing was counted.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Divide(ReadOnlySpan<float> sums, ReadOnlySpan<float> counts, Span<float> means)
    {
        Lanes.Require(sums.Length == means.Length && counts.Length == means.Length);
        int i = 0;
        for (; i <= means.Length - Lanes.Floats; i += Lanes.Floats)
        {
            means.Store(i, sums.Load(i) / counts.Load(i));
        }

        for (; i < means.Length; i++)
        {
            means[i] = sums[i] / counts[i];
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static void Add(Vector512<float> value, ref Vector512<float> sum, ref Vector512<float> count)
    {
        Vector512<float> isNumber = Vector512.Equals(value, value);
        sum += value & isNumber;
        count += Vector512<float>.One & isNumber;
    }

    [MethodImpl(Lanes.Hot)]
    private static void SumEach(ReadOnlySpan<float> rows, int length, int group, Span<float> sums)
    {
        for (int row = 0; row < sums.Length; row += length)
        {
            for (int i = 0; i < length; i++)
            {
                float sum = 0;
                for (int member = 0; member < group; member++)
                {
                    sum += rows[row * group + member * length + i];
                }

                sums[row + i] = sum;
            }
        }
    }
}
