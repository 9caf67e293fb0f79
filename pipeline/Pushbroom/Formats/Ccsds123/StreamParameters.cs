using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Formats.Ccsds123;

/// <summary>
/// How a cube was compressed, with the symbols of CCSDS 123.0-B-2. The defaults are those that NTNU tests its on-board core with.
/// </summary>
internal sealed record StreamParameters(CubeShape Shape)
{
    public const int MostDepth = 16;

    public bool IsSigned { get; init; }

    /// <summary>D.</summary>
    public int Depth { get; init; } = 16;

    /// <summary>M: all bands for BIP, 1 for BIL, and 0 for BSQ.</summary>
    public int InterleavedBands { get; init; } = Shape.Bands;

    /// <summary>P.</summary>
    public int EarlierBands { get; init; } = 3;

    public bool IsReduced { get; init; }

    public bool HasColumnSums { get; init; }

    public bool HasNarrowSums { get; init; }

    /// <summary>R.</summary>
    public int RegisterBits { get; init; } = 64;

    /// <summary>Ω.</summary>
    public int WeightBits { get; init; } = 19;

    /// <summary>log2 t_inc.</summary>
    public int IntervalExponent { get; init; } = 6;

    /// <summary>v_min.</summary>
    public int FirstScaling { get; init; } = -1;

    /// <summary>v_max.</summary>
    public int LastScaling { get; init; } = 3;

    /// <summary>U_max.</summary>
    public int UnaryLimit { get; init; } = 18;

    /// <summary>γ*.</summary>
    public int CounterBits { get; init; } = 6;

    /// <summary>γ0.</summary>
    public int FirstCountExponent { get; init; } = 1;

    /// <summary>K, or the table that stands for it.</summary>
    public BandValues FirstK { get; init; } = new([3]);

    /// <summary>For each band, its three directions and then its earlier bands; null for the standard's own.</summary>
    public int[,]? FirstWeights { get; init; }

    /// <summary>ς, laid out as <see cref="FirstWeights"/>.</summary>
    public int[,]? ExponentOffsets { get; init; }

    public LimitCoding? AbsoluteCoding { get; init; }

    public LimitCoding? RelativeCoding { get; init; }

    /// <summary>The limits of the whole cube, unless they come anew every <see cref="LinesPerLimit"/> lines.</summary>
    public ErrorLimits Limits { get; init; } = new(null, null);

    /// <summary>2^u.</summary>
    public int? LinesPerLimit { get; init; }

    /// <summary>Θ.</summary>
    public int RepresentativeBits { get; init; }

    /// <summary>φ.</summary>
    public BandValues Damping { get; init; } = new([0]);

    /// <summary>ψ.</summary>
    public BandValues Offset { get; init; } = new([0]);

    public IReadOnlyList<SupplementaryTable> Tables { get; init; } = [];

    public bool IsBandSequential => InterleavedBands == 0;

    public bool IsLossless => AbsoluteCoding is null && RelativeCoding is null;

    /// <summary>s_min.</summary>
    public int Least => IsSigned ? -1 << (Depth - 1) : 0;

    /// <summary>The weights of a band that has all its earlier bands, counting the directions in either mode.</summary>
    public int Terms => SkewedPrediction.Directions + EarlierBands;

    public int FirstTerm => IsReduced ? SkewedPrediction.Directions : 0;

    public int EndTermOf(int band) => SkewedPrediction.Directions + Math.Min(band, EarlierBands);

    /// <summary>ρ at the pixel that comes after <paramref name="pixel"/> others.</summary>
    public int UpdateExponentAt(long pixel) =>
        (int)Math.Clamp(FirstScaling + ((pixel - Shape.Samples) >> IntervalExponent), FirstScaling, LastScaling)
        + Depth - WeightBits;

    /// <summary>The first thing that the standard does not allow, or null.</summary>
    public string? Fault()
    {
        (string Name, int Value, int Least, int Most)[] ranges =
        [
            ("D", Depth, 2, MostDepth),
            ("M", InterleavedBands, 0, Shape.Bands),
            ("P", EarlierBands, 0, 15),
            ("Omega", WeightBits, 4, 19),
            ("R", RegisterBits, Math.Max(32, Depth + WeightBits + 2), 64),
            ("log2_tinc", IntervalExponent, 4, 11),
            ("vmin", FirstScaling, -6, 9),
            ("vmax", LastScaling, FirstScaling, 9),
            ("Umax", UnaryLimit, 8, 32),
            ("gamma0", FirstCountExponent, 1, 8),
            ("gamma_star", CounterBits, Math.Max(4, FirstCountExponent + 1), 11),
            ("K", FirstK.Values.Min() < 0 ? FirstK.Values.Min() : FirstK.Most, 0, Depth - 2),
            ("Theta", RepresentativeBits, 0, 4),
            ("phi", Damping.Most, 0, (1 << RepresentativeBits) - 1),
            ("psi", Offset.Most, 0, (1 << RepresentativeBits) - 1),
        ];
        foreach ((string name, int value, int least, int most) in ranges)
        {
            if (value < least || value > most)
            {
                return Invariant($"{name} is {value}, but must be from {least} to {most}");
            }
        }

        return Shape.Samples == 1 && !HasColumnSums ? "a cube of one sample needs column sums" : null;
    }
}

/// <summary>A number for each band, or one for them all.</summary>
internal readonly record struct BandValues(int[] Values)
{
    public int Most => Values.Max();

    public int this[int band] => Values[Values.Length == 1 ? 0 : band];
}

/// <summary>How a kind of error limit is written: in so many bits, once or for each band.</summary>
internal sealed record LimitCoding(int Bits, int Count)
{
    public BandValues Read(BitCursor cursor) => new(cursor.Read(Bits, Count));
}

/// <summary>
/// How far a decoded value may be from the true one: in counts, and in 2^-D of its prediction. Neither is lossless.
/// </summary>
internal sealed record ErrorLimits(BandValues? Absolute, BandValues? Relative);
