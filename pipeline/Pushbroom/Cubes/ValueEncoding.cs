using System.Numerics.Tensors;

namespace Pushbroom.Cubes;

/// <summary>The number types that cubes are stored in.</summary>
internal enum StoredType
{
    UInt8,
    Int8,
    UInt16,
    Int16,
    UInt32,
    Int32,
    UInt64,
    Int64,
    Float32,
    Float64,
}

/// <summary>
/// How a file stores values: value = stored × scale + offset, except where stored is <paramref name="NoData"/>.
/// </summary>
internal sealed record ValueEncoding(StoredType Type, double? NoData = null, double Scale = 1, double Offset = 0)
{
    public static ValueEncoding Float32 { get; } = new(StoredType.Float32);

    /// <summary>In place of <see cref="Scale"/> and <see cref="Offset"/>, where the bands differ.</summary>
    public BandPacking? PerBand { get; private init; }

    /// <summary>
    /// The keys by which an ENVI header stated the scales and offsets, for a copy to state them in the same words.
    /// </summary>
    public IReadOnlyDictionary<string, string>? EnviFields { get; init; }

    /// <summary>A picture's band of opacity. Where it is 0, the pixel has no data.</summary>
    public int? AlphaBand { get; init; }

    /// <summary>A second stored value that means no-data.</summary>
    public double? OtherNoData { get; init; }

    public ValidRange? ValidRange { get; init; }

    /// <summary>
    /// How far the true fill may lie from <see cref="NoData"/>, if that was rounded: as -3.4e38 for -3.4028235e38.
    /// </summary>
    public double NoDataTolerance => Math.Abs(NoData ?? 0) switch
    {
        var size when !double.IsFinite(size) => 0,
        >= 1e9 and var size => Math.Min(LastDigitOf(size) - 1, 0.005 * size),
        >= 999 and var size when !IsInteger && (size % 1000 == 0 || !double.IsInteger(size)) => 5e-6 * size,
        _ => 0,
    };

    public bool IsScaled => Scale != 1 || Offset != 0 || PerBand is not null;

    public bool IsInteger => Type is not (StoredType.Float32 or StoredType.Float64);

    public int BytesPerValue => BytesOf(Type);

    internal static int BytesOf(StoredType type) => type switch
    {
        StoredType.UInt8 or StoredType.Int8 => 1,
        StoredType.UInt16 or StoredType.Int16 => 2,
        StoredType.UInt32 or StoredType.Int32 or StoredType.Float32 => 4,
        _ => 8,
    };

    /// <summary>With a scale and an offset for each band; a list of one serves all bands.</summary>
    public ValueEncoding Packed(double[] scales, double[] offsets)
    {
        int bands = Math.Max(scales.Length, offsets.Length);
        double[] ForBands(double[] numbers) => numbers is [var only] ? [.. Enumerable.Repeat(only, bands)] : numbers;

        static bool AreAlike(double[] numbers) => numbers is [var first, ..] && Array.TrueForAll(numbers, first.Equals);

        return AreAlike(scales) && AreAlike(offsets)
            ? this with { Scale = scales[0], Offset = offsets[0], PerBand = null }
            : this with { Scale = 1, Offset = 0, PerBand = new BandPacking(ForBands(scales), ForBands(offsets)) };
    }

    public (double Scale, double Offset) PackingOf(int band) =>
        PerBand is { } own ? (own.Scales[band], own.Offsets[band]) : (Scale, Offset);

    /// <summary>
    /// The value of the last digit that a large number needs: 1e4 for 2.14748e9. Past 9 digits it is taken as exact.
    /// </summary>
    private static double LastDigitOf(double size)
    {
        double leading = Math.Pow(10, Math.Floor(Math.Log10(size)));
        for (double digit = leading; digit > 1 && digit > 0.5e-8 * leading; digit /= 10)
        {
            if (Math.Abs(Math.IEEERemainder(size, digit)) < 1e-12 * leading)
            {
                return digit;
            }
        }

        return 1;
    }
}

/// <summary>A scale and an offset for each band.</summary>
internal sealed record BandPacking(double[] Scales, double[] Offsets)
{
    private readonly float[] scales = Array.ConvertAll(Scales, scale => (float)scale);
    private readonly float[] offsets = Array.ConvertAll(Offsets, offset => (float)offset);

    /// <summary>Turns the stored values of whole pixels into physical ones.</summary>
    public void Unpack(Span<float> values)
    {
        for (int start = 0; start < values.Length; start += scales.Length)
        {
            Span<float> spectrum = values.Slice(start, scales.Length);
            TensorPrimitives.Multiply(spectrum, scales, spectrum);
            TensorPrimitives.Add(spectrum, offsets, spectrum);
        }
    }
}
