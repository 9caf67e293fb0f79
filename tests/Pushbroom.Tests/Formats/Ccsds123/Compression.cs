namespace Pushbroom.Tests.Formats.Ccsds123;

/// <summary>
/// An encoder's settings, under the standard's own symbols. A table is a function of the band and the place in it.
/// </summary>
internal sealed record Compression(int Lines, int Samples, int Bands)
{
    public bool IsSigned { get; init; }
    public int D { get; init; } = 16;
    public int M { get; init; } = Bands; // 0 for BSQ.
    public int B { get; init; } = 4;
    public int P { get; init; } = 3;
    public bool IsReduced { get; init; }
    public bool IsColumn { get; init; }
    public bool IsNarrow { get; init; }
    public int R { get; init; } = 64;
    public int Omega { get; init; } = 19;
    public int Log2Tinc { get; init; } = 6;
    public int Vmin { get; init; } = -1;
    public int Vmax { get; init; } = 3;
    public int Umax { get; init; } = 18;
    public int GammaStar { get; init; } = 6;
    public int Gamma0 { get; init; } = 1;
    public int[] K { get; init; } = [3];
    public int Q { get; init; }
    public Func<int, int, int> Lambda { get; init; }
    public Func<int, int, int> Zeta { get; init; } // Place 0 is the directions', and place i is that of band z - i.
    public int LimitBits { get; init; } = 5;
    public int[][] Absolute { get; init; } // For each period, one value or one for each band.
    public int[][] Relative { get; init; }
    public int? U { get; init; }
    public int Theta { get; init; }
    public int[] Phi { get; init; } = [0];
    public int[] Psi { get; init; } = [0];
    public IReadOnlyList<Action<BitWriter>> Tables { get; init; } = [];

    public long Smin => IsSigned ? -(1L << (D - 1)) : 0;
    public long Smid => Smin + (1L << (D - 1));
    public long Smax => Smin + (1L << D) - 1;

    /// <summary>Any settings that the standard allows.</summary>
    public static Compression Draw(Random random, bool isPlainLossless)
    {
        bool Toss() => random.Next(2) == 0;
        int Between(int least, int most) => random.Next(least, most + 1);

        (int lines, int samples, int bands) = (Between(1, 9), Between(1, 40), Between(1, 40));
        int[] OneOrEach(int most) => [.. Enumerable.Range(0, Toss() ? 1 : bands).Select(_ => Between(0, most))];

        (int d, int omega, int vmin, int gamma0) = (Toss() ? 16 : Between(2, 16), Between(4, 19), Between(-6, 9), Between(1, 8));
        (int q, int fewestR, int salt) = (Between(3, omega + 3), Math.Max(32, d + omega + 2), random.Next());
        int Hash(int z, int place, int count) => new Random(salt ^ (z * 31 + place)).Next(count);

        var plain = new Compression(lines, samples, bands)
        {
            IsSigned = Toss(),
            D = d,
            M = Toss() ? bands : Between(0, Toss() ? 1 : bands),
            B = Between(1, 8),
            P = Between(0, 15),
            IsReduced = samples == 1 || Toss(),
            IsColumn = samples == 1 || Toss(),
            IsNarrow = Toss(),
            Omega = omega,
            R = Between(fewestR, Toss() ? fewestR + 1 : 64),
            Log2Tinc = Toss() ? 4 : Between(4, 11),
            Vmin = vmin,
            Vmax = Between(vmin, Toss() ? Math.Min(9, vmin + 1) : 9),
            Umax = Between(8, 32),
            Gamma0 = gamma0,
            GammaStar = Between(Math.Max(4, gamma0 + 1), 11),
            K = OneOrEach(d - 2),
            Q = q,
            Lambda = Toss() ? null : (z, place) => Hash(z, place, 1 << q) - (1 << (q - 1)),
        };
        if (isPlainLossless)
        {
            return plain;
        }

        (int fidelity, int theta, int limitBits) =
            (random.Next(4), Between(0, 4), Between(1, Toss() ? Math.Min(3, d - 1) : d - 1));
        int? u = fidelity > 0 && plain.M > 0 && Toss() ? Between(0, 3) : null;
        int[][] Limits(int count) =>
        [
            .. Enumerable.Range(0, u is null ? 1 : lines)
                .Select(_ => Enumerable.Range(0, count).Select(_ => random.Next(1 << limitBits)).ToArray()),
        ];
        return plain with
        {
            Zeta = Toss() ? null : (z, place) => Hash(z, place, 12) - 6,
            LimitBits = limitBits,
            Absolute = (fidelity & 1) == 0 ? null : Limits(Toss() ? 1 : bands),
            Relative = (fidelity & 2) == 0 ? null : Limits(Toss() ? 1 : bands),
            U = u,
            Theta = theta,
            Phi = OneOrEach((1 << theta) - 1),
            Psi = fidelity == 0 ? [0] : OneOrEach((1 << theta) - 1),
        };
    }

    /// <summary>A smooth scene with noise, and with a share of values at either end of the range.</summary>
    public long[,,] Scene(Random random, double extremes = 0)
    {
        long[,,] cube = new long[Lines, Samples, Bands];
        foreach ((int y, int x, int z) in ByPixel())
        {
            double level = 0.2 + 0.1 * Math.Sin(0.3 * x + 0.2 * y) * Math.Cos(0.1 * z) + 0.002 * random.NextDouble();
            cube[y, x, z] = Smin + (long)((Smax - Smin) * (random.NextDouble() < extremes ? random.Next(2) : level));
        }

        return cube;
    }

    public IEnumerable<(int Y, int X, int Z)> ByPixel() =>
        from y in Enumerable.Range(0, Lines)
        from x in Enumerable.Range(0, Samples)
        from z in Enumerable.Range(0, Bands)
        select (y, x, z);

    /// <summary>Section 5.3.</summary>
    public void WriteHeader(BitWriter bits)
    {
        bits.Put((0, 8), (Samples, 16), (Lines, 16), (Bands, 16), (Bit(IsSigned), 1), (0, 1), (Bit(D > 16), 1), (D, 4));
        bits.Put((Bit(M == 0), 1), (M, 16), (0, 2), (B, 3), (0, 2), (0, 1));
        bits.Put((Bit(Relative is not null), 1), (Bit(Absolute is not null), 1), (0, 2), (Tables.Count, 4));
        foreach (Action<BitWriter> table in Tables)
        {
            table(bits);
            bits.Fill(1);
        }

        WritePredictor(bits);
        WriteQuantization(bits);
        if (Theta > 0)
        {
            bits.Put((0, 5), (Theta, 3));
            Array.ForEach([Phi, Psi], values => bits.Put((values.Length > 1 ? 0b0110_0000 : values[0], 8)));
            Array.ForEach([Phi, Psi], values => bits.PutTable(values.Length > 1 ? values : [], Theta));
        }

        bits.Put((Umax, 5), (GammaStar - 4, 3), (Gamma0, 3), (K.Length > 1 ? 15 : K[0], 4), (Bit(K.Length > 1), 1));
        bits.PutTable(K.Length > 1 ? K : [], 4);
    }

    private static int Bit(bool isSet) => isSet ? 1 : 0;

    private void WritePredictor(BitWriter bits)
    {
        (int custom, int offsets) = (Bit(Lambda is not null), Bit(Zeta is not null));
        bits.Put((0, 1), (Bit(Theta > 0), 1), (P, 4), (Bit(IsReduced), 1), (offsets, 1), (Bit(IsColumn), 1), (Bit(IsNarrow), 1));
        bits.Put((R, 6), (Omega - 4, 4), (Log2Tinc - 4, 4), (Vmin + 6, 4), (Vmax + 6, 4));
        bits.Put((offsets, 1), (custom, 1), (custom, 1), (custom * Q, 5));
        bits.PutTable(
            from z in Enumerable.Range(0, custom * Bands)
            from j in Enumerable.Range(0, Math.Min(z, P) + (IsReduced ? 0 : 3))
            select Lambda(z, j),
            Q);
        bits.PutTable(
            from z in Enumerable.Range(0, offsets * Bands)
            from i in Enumerable.Range(0, Math.Min(z, P) + 1).Skip(Bit(IsReduced))
            select Zeta(z, i),
            4);
    }

    private void WriteQuantization(BitWriter bits)
    {
        if (M > 0 && (Absolute ?? Relative) is not null)
        {
            bits.Put((0, 1), (Bit(U is not null), 1), (0, 2), (U ?? 0, 4));
        }

        foreach (int[][] limits in new[] { Absolute, Relative }.Where(limits => limits is not null))
        {
            bits.Put((0, 1), (Bit(limits[0].Length > 1), 1), (0, 2), (LimitBits, 4));
            bits.PutTable(U is null ? limits[0] : [], LimitBits);
        }
    }
}
