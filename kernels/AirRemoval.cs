namespace Pushbroom.Kernels;

/// <summary>Takes the air's own light and its dimming out of a spectrum of reflectance.</summary>
internal static class AirRemoval
{
    /// <summary>The coefficients of one polynomial, lowest power first. Two polynomials fill a vector.</summary>
    public const int Terms = Lanes.Floats / 2;

    private const int FloatsPerCell = 3 * Lanes.Floats;

    /// <summary>
    /// Interpolates between two pairs of cells. A cell is three vectors, for the azimuth's harmonics 1, cos φ and cos 2φ,
    /// which are summed. The first polynomial of the result is then scaled.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void Blend(
        ReadOnlySpan<float> upper, ReadOnlySpan<float> lower, (float Down, float Across) place, float azimuthCosine, float scale,
        Span<float> polynomials)
    {
        Lanes.Require(upper.Length == 2 * FloatsPerCell && lower.Length == upper.Length && polynomials.Length >= Lanes.Floats);
        Vector512<float> above = Between(SumCell(upper, 0, azimuthCosine), SumCell(upper, 1, azimuthCosine), place.Across);
        Vector512<float> below = Between(SumCell(lower, 0, azimuthCosine), SumCell(lower, 1, azimuthCosine), place.Across);
        polynomials.Store(0, Between(above, below, place.Down) * Vector512.Create(Vector256.Create(scale), Vector256<float>.One));
    }

    /// <summary>
    /// In place, y = value × exp(ozone depth × air mass) - r² P(x), and then value = y / (T(x) + S(x) y), where
    /// r = root depth × root pressure and x = 2 r - 1. The polynomials are P, T and S. NaN in any gives NaN.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void Apply(
        Span<float> spectrum, ReadOnlySpan<float> polynomials, ReadOnlySpan<float> rootDepths, float rootPressure,
        ReadOnlySpan<float> ozoneDepths, float airMass)
    {
        int bands = spectrum.Length;
        Lanes.Require(polynomials.Length == 3 * Terms && rootDepths.Length == bands && ozoneDepths.Length == bands);
        if (bands < Lanes.Floats)
        {
            ApplyPadded(spectrum, polynomials, rootDepths, rootPressure, ozoneDepths, airMass);
            return;
        }

        // The last vector may overlap the one before it, so its values are taken before any is changed.
        int last = bands - Lanes.Floats;
        Vector512<float> lastValues = spectrum.Load(last);
        for (int next = 0; next < bands; next += Lanes.Floats)
        {
            int i = Math.Min(next, last);
            Vector512<float> root = rootDepths.Load(i) * rootPressure;
            Vector512<float> x = root + root - Vector512<float>.One;
            Vector512<float> undimmed = (i == last ? lastValues : spectrum.Load(i)) * Exponential(ozoneDepths.Load(i) * airMass);
            Vector512<float> y = undimmed - root * root * Polynomial(polynomials[..Terms], x);
            Vector512<float> transmittance = Polynomial(polynomials.Slice(Terms, Terms), x);
            Vector512<float> albedo = Polynomial(polynomials.Slice(2 * Terms, Terms), x);
            spectrum.Store(i, y / Vector512.FusedMultiplyAdd(albedo, y, transmittance));
        }
    }

    private static void ApplyPadded(
        Span<float> spectrum, ReadOnlySpan<float> polynomials, ReadOnlySpan<float> rootDepths, float rootPressure,
        ReadOnlySpan<float> ozoneDepths, float airMass)
    {
        Span<float> values = stackalloc float[Lanes.Floats];
        Span<float> roots = stackalloc float[Lanes.Floats];
        Span<float> ozone = stackalloc float[Lanes.Floats];
        spectrum.CopyTo(values);
        rootDepths.CopyTo(roots);
        ozoneDepths.CopyTo(ozone);
        Apply(values, polynomials, roots, rootPressure, ozone, airMass);
        values[..spectrum.Length].CopyTo(spectrum);
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector512<float> SumCell(ReadOnlySpan<float> cells, int cell, float cosine)
    {
        int start = cell * FloatsPerCell;
        return cells.Load(start) + cells.Load(start + Lanes.Floats) * cosine
            + cells.Load(start + 2 * Lanes.Floats) * (2 * cosine * cosine - 1);
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector512<float> Between(Vector512<float> from, Vector512<float> to, float fraction) =>
        from + (to - from) * fraction;

    [MethodImpl(Lanes.Inline)]
    private static Vector512<float> Polynomial(ReadOnlySpan<float> coefficients, Vector512<float> x)
    {
        Vector512<float> sum = Step(Vector512.Create(coefficients[7]), x, coefficients[6]);
        sum = Step(Step(Step(sum, x, coefficients[5]), x, coefficients[4]), x, coefficients[3]);
        return Step(Step(Step(sum, x, coefficients[2]), x, coefficients[1]), x, coefficients[0]);
    }

    /// <summary>The series of a quarter of x, squared twice: within 3e-5 from 0 to 1, and 1e-3 up to 2.</summary>
    [MethodImpl(Lanes.Inline)]
    private static Vector512<float> Exponential(Vector512<float> x)
    {
        Vector512<float> quarter = x * 0.25f;
        Vector512<float> series = Step(Step(Vector512.Create(1f / 24), quarter, 1f / 6), quarter, 0.5f);
        series = Step(Step(series, quarter, 1), quarter, 1);
        series *= series;
        return series * series;
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector512<float> Step(Vector512<float> sum, Vector512<float> x, float coefficient) =>
        Vector512.FusedMultiplyAdd(sum, x, Vector512.Create(coefficient));
}
