namespace Pushbroom.Tests.Formats.Ccsds123;

/// <summary>
/// An encoder that follows the equations of CCSDS 123.0-B-2 to the letter, and shares no code with the decoder. A test holds it
/// against streams from an outside encoder.
/// </summary>
internal sealed class StandardEncoder
{
    private readonly Compression c;
    private readonly long[,,] representatives, mapped;

    public StandardEncoder(Compression compression, long[,,] cube)
    {
        c = compression;
        (representatives, mapped, Decoded) = ((long[,,])cube.Clone(), (long[,,])cube.Clone(), (long[,,])cube.Clone());
        for (int z = 0; z < c.Bands; z++)
        {
            long[] weights = FirstWeights(z);
            long first = c.P > 0 && z > 0 ? cube[0, 0, z - 1] : c.Smid;
            mapped[0, 0, z] = Map(cube[0, 0, z] - first, 2 * first, Math.Min(first - c.Smin, c.Smax - first));
            for (int t = 1; t < c.Lines * c.Samples; t++)
            {
                Predict(cube[t / c.Samples, t % c.Samples, z], t, z, weights);
            }
        }
    }

    /// <summary>The clipped centres of the quantizer's bins, which a decoder must give.</summary>
    public long[,,] Decoded { get; }

    /// <summary>Where each line of a band-interleaved stream ends, in bits.</summary>
    public List<long> LineEnds { get; } = [];

    public byte[] Stream(bool hasHeader = true)
    {
        var bits = new BitWriter();
        if (hasHeader)
        {
            c.WriteHeader(bits);
        }

        long[] counters = [.. Enumerable.Repeat(1L << c.Gamma0, c.Bands)];
        long[] sums = [.. counters.Select((counter, z) => (3 * Power(Of(c.K, z) + 6) - 49) * counter / 128)];
        foreach ((int y, int x, int z) in Order())
        {
            if (c.U is { } u && x == 0 && z == 0 && y % Power(u) == 0)
            {
                bits.Put([.. (c.Absolute?[y >> u] ?? []).Concat(c.Relative?[y >> u] ?? [])
                    .Select(limit => ((long)limit, c.LimitBits))]);
            }

            if (x + y == 0)
            {
                bits.Put((mapped[y, x, z], c.D));
            }
            else
            {
                Code(bits, mapped[y, x, z], ref sums[z], ref counters[z]);
            }

            if (x == c.Samples - 1 && z == c.Bands - 1)
            {
                LineEnds.Add(bits.Count);
            }
        }

        bits.Fill(c.B);
        return bits.ToArray();
    }

    private static long Power(int exponent) => 1L << exponent;

    private static long Floor(long dividend, long divisor) => dividend / divisor - (dividend % divisor < 0 ? 1 : 0);

    private static int Of(int[] values, int z) => values.Length == 1 ? values[0] : values[z];

    /// <summary>Equation 55.</summary>
    private static long Map(long q, long doubled, long theta) =>
        Math.Abs(q) > theta ? Math.Abs(q) + theta : 2 * Math.Abs(q) - ((doubled % 2 == 0 ? q : -q) >= 0 ? 0 : 1);

    private IEnumerable<(int Y, int X, int Z)> Order() =>
        c.ByPixel().OrderBy(at => c.M == 0 ? (at.Z, at.Y, at.X) : (at.Y, at.Z / c.M, at.X));

    /// <summary>Section 5.4.3.2.</summary>
    private void Code(BitWriter bits, long index, ref long sum, ref long counter)
    {
        int k = c.D - 2;
        while (k > 0 && counter * Power(k) > sum + 49 * counter / 128)
        {
            k--;
        }

        bits.Put(index / Power(k) < c.Umax ? [(0, (int)(index / Power(k))), (1, 1), (index, k)] : [(0, c.Umax), (index, c.D)]);
        (sum, counter) = counter < Power(c.GammaStar) - 1
            ? (sum + index, counter + 1)
            : ((sum + index + 1) / 2, (counter + 1) / 2);
    }

    /// <summary>Equations 33 to 35.</summary>
    private long[] FirstWeights(int z)
    {
        int directions = c.IsReduced ? 0 : 3;
        long[] weights = new long[directions + Math.Min(z, c.P)];
        for (int j = 0; j < weights.Length; j++)
        {
            weights[j] = c.Lambda is not null
                ? Power(c.Omega + 3 - c.Q) * c.Lambda(z, j) + (long)Math.Ceiling(Math.Pow(2, c.Omega + 2 - c.Q) - 1)
                : j < directions ? 0 : j == directions ? 7 * Power(c.Omega) / 8 : weights[j - 1] / 8;
        }

        return weights;
    }

    /// <summary>Equations 20 to 23.</summary>
    private long LocalSum(int y, int x, int z)
    {
        long S(int dy, int dx, int dz = 0) => representatives[y + dy, x + dx, z + dz];

        return (c.IsColumn, c.IsNarrow) switch
        {
            (_, false) when y == 0 => 4 * S(0, -1),
            (_, true) when y == 0 => z > 0 ? 4 * S(0, -1, -1) : 4 * c.Smid,
            (true, _) => 4 * S(-1, 0),
            _ when x == 0 => 2 * (S(-1, 0) + S(-1, 1)),
            (_, false) when x == c.Samples - 1 => S(0, -1) + S(-1, -1) + 2 * S(-1, 0),
            (_, true) when x == c.Samples - 1 => 2 * (S(-1, -1) + S(-1, 0)),
            (_, false) => S(0, -1) + S(-1, -1) + S(-1, 0) + S(-1, 1),
            (_, true) => S(-1, -1) + 2 * S(-1, 0) + S(-1, 1),
        };
    }

    /// <summary>Equations 24 to 29.</summary>
    private long[] Differences(int y, int x, int z)
    {
        long Towards(int dy, int dx) =>
            y == 0 ? 0 : 4 * (x == 0 ? representatives[y - 1, x, z] : representatives[y + dy, x + dx, z])
            - LocalSum(y, x, z);

        long[] directional = c.IsReduced ? [] : [Towards(-1, 0), Towards(0, -1), Towards(-1, -1)];
        IEnumerable<int> earlier = Enumerable.Range(1, Math.Min(z, c.P)).Select(i => z - i);
        return [.. directional, .. earlier.Select(band => 4 * representatives[y, x, band] - LocalSum(y, x, band))];
    }

    /// <summary>Equations 36 to 56.</summary>
    private void Predict(long sample, int t, int z, long[] weights)
    {
        (int y, int x) = Math.DivRem(t, c.Samples);
        long[] differences = Differences(y, x, z);
        Int128 register = weights.Zip(differences, (w, d) => w * d).Sum() + Power(c.Omega) * (LocalSum(y, x, z) - 4 * c.Smid);
        Int128 size = Int128.One << c.R;
        long wrapped = (long)(((register + size / 2) % size + size) % size - size / 2);
        long fine = Math.Clamp(
            wrapped + Power(c.Omega + 2) * c.Smid + Power(c.Omega + 1),
            Power(c.Omega + 2) * c.Smin,
            Power(c.Omega + 2) * c.Smax + Power(c.Omega + 1));
        long doubled = Floor(fine, Power(c.Omega + 1)), predicted = Floor(doubled, 2);

        long m = MostError(y, z, predicted), step = 2 * m + 1;
        long q = Math.Sign(sample - predicted) * ((Math.Abs(sample - predicted) + m) / step);
        long centre = Decoded[y, x, z] = Math.Clamp(predicted + q * step, c.Smin, c.Smax);
        mapped[y, x, z] = Map(q, doubled, Math.Min((predicted - c.Smin + m) / step, (c.Smax - predicted + m) / step));

        (long phi, long psi) = (Of(c.Phi, z), Of(c.Psi, z));
        long pulled = centre * Power(c.Omega) - Math.Sign(q) * m * psi * Power(c.Omega - c.Theta);
        long twice =
            Floor(4 * (Power(c.Theta) - phi) * pulled + phi * fine - phi * Power(c.Omega + 1), Power(c.Omega + c.Theta + 1));
        representatives[y, x, z] = Floor(twice + 1, 2);

        long rho = Math.Clamp(c.Vmin + Floor(t - c.Samples, Power(c.Log2Tinc)), c.Vmin, c.Vmax) + c.D - c.Omega;
        for (int j = 0; j < weights.Length; j++)
        {
            int zeta = c.Zeta?.Invoke(z, c.IsReduced ? j + 1 : Math.Max(0, j - 2)) ?? 0;
            double change = Math.Floor(((2 * centre >= doubled ? 1 : -1) * Math.Pow(2, -(rho + zeta)) * differences[j] + 1) / 2);
            weights[j] = Math.Clamp(weights[j] + (long)change, -Power(c.Omega + 2), Power(c.Omega + 2) - 1);
        }
    }

    private long MostError(int y, int z, long predicted)
    {
        int period = c.U is { } u ? y >> u : 0;
        long? absolute = c.Absolute is null ? null : Of(c.Absolute[period], z);
        long? relative = c.Relative is null ? null : Of(c.Relative[period], z) * Math.Abs(predicted) / Power(c.D);
        return new[] { absolute, relative }.Min() ?? 0;
    }
}
