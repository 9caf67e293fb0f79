using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Mapping.Stacks;

/// <summary>
/// Moves a run of neighbouring spectra towards a second estimate of them, as far as the two differ by noise alone. The error of
/// interpolation and the change of view lie in a few spectral directions, so each of those is weighed by its local variance, as
/// in a Wiener filter. Then each band is, which keeps a feature too rare to have a direction. Only the difference is ever
/// filtered, never the scene. One thread's workspace; all its spectra are <see cref="PaddedSpectra"/>.
/// </summary>
internal sealed class Fuser : IDisposable
{
    /// <summary>Longer runs are cut into pieces, whose buffers stay in the cache.</summary>
    public const int MostPixels = 128;

    private const int Width = SpectralBasis.MostDirections;

    // Trust falls just where the reference's noise is largest, which costs about this much of what the sums promise.
    private const float DeliveredShare = 0.955f;

    // A noise model is good to a few percent, which must not read as a loss of gain.
    private const float ModelTolerance = 1.03f;

    // A step far smaller than noise would make it shows that the captures share their noise.
    private const float MostSavedOverAdded = 1.25f;

    private readonly SpectralBasis? basis;
    private readonly int stride;
    private readonly int knownBands;
    private readonly Scratch<float> buffers;

    // Per pixel, the share of the noise in the differences that is left once the errors are withheld. It also scales
    // the step: where a large part of few directions is in error, the rest seldom are free of it.
    private readonly float[] passed = new float[MostPixels];
    private readonly (float Weight, float Added)[] totals = new (float, float)[MostPixels];

    /// <summary>Without a basis, every difference is trusted: that is the plain mean.</summary>
    public Fuser(NoiseModel noise, SpectralBasis? basis)
    {
        (this.basis, stride) = (basis, noise.Curves.Stride);
        knownBands = Enumerable.Range(0, noise.Levels.Length).Count(noise.Knows);
        buffers = new Scratch<float>(Enum.GetValues<Part>().Length * MostPixels * stride);
        buffers.Span.Clear();
    }

    private enum Part
    {
        Values,
        Differences,
        Variances,
        Shares,
        Spare,
        Trust,
        Levels,
        Amounts,
        AmountVariances,
        Centred,
    }

    /// <summary>The length of the run at hand. Set it first.</summary>
    public int Pixels { get; set; }

    /// <summary>The spectra to improve.</summary>
    public Span<float> Values => Spectra(Part.Values);

    /// <summary>The second estimate, less the values.</summary>
    public Span<float> Differences => Spectra(Part.Differences);

    /// <summary>What noise alone gives those differences.</summary>
    public Span<float> Variances => Spectra(Part.Variances);

    /// <summary>The part of a trusted difference that is taken.</summary>
    public Span<float> Shares => Spectra(Part.Shares);

    /// <summary>Free for the caller until <see cref="Fuse"/>.</summary>
    public Span<float> Spare => Spectra(Part.Spare);

    /// <summary>Cuts a run into nearly equal pieces that fit.</summary>
    public static IEnumerable<(int First, int Pixels)> Pieces(int first, int end)
    {
        int pieces = (end - first + MostPixels - 1) / MostPixels;
        int Start(int piece) => first + piece * (end - first) / pieces;
        return Enumerable.Range(0, pieces).Select(piece => (Start(piece), Start(piece + 1) - Start(piece)));
    }

    public void Fuse()
    {
        Array.Fill(passed, 1);
        if (basis is not null)
        {
            WithholdErrors(basis);
        }

        LocalTrust.Weigh(Differences, Variances, stride, Spare, Spectra(Part.Trust), Spectra(Part.Levels));
        if (basis is null)
        {
            Spectra(Part.Trust).Fill(1);
        }

        Blend.Apply(Values, Differences, Shares, Spectra(Part.Trust), passed, Spectra(Part.Levels), totals.AsSpan(0, Pixels));
    }

    /// <summary>
    /// After <see cref="Fuse"/>: each pixel's error before over its error after, as root mean squares over the bands. The step
    /// removes twice its covariance with the reference's noise, and adds its own variance, which is known from the levels.
    /// </summary>
    public void EstimateGains(Span<float> gains)
    {
        float lostToMeans = (float)(basis?.Count ?? 0) / Math.Min(Pixels, LocalTrust.WideWindow) / knownBands;
        for (int pixel = 0; pixel < gains.Length; pixel++)
        {
            (float best, float added) = (Math.Max(0, passed[pixel] - lostToMeans) * totals[pixel].Weight, totals[pixel].Added);

            float saved = Math.Min(2 * best - added / ModelTolerance, Math.Min(best, MostSavedOverAdded * added));
            saved *= basis is null ? 1 : DeliveredShare;
            gains[pixel] = 1 / MathF.Sqrt(1 - saved / knownBands);
        }
    }

    public void Dispose() => buffers.Dispose();

    private Span<float> Spectra(Part part) => buffers.Span.Slice((int)part * MostPixels * stride, Pixels * stride);

    private Span<float> PerDirection(Part part) => Spectra(part)[..(Pixels * Width)];

    /// <summary>
    /// Takes out of the differences each direction's local mean, which is haze or glint, and what is not trusted.
    /// </summary>
    private void WithholdErrors(SpectralBasis directions)
    {
        Span<float> amounts = PerDirection(Part.Amounts), variances = PerDirection(Part.AmountVariances);
        Span<float> centred = PerDirection(Part.Centred), trust = PerDirection(Part.Trust);
        Directions.Project(Differences, Variances, directions, amounts, variances);
        LocalTrust.Centre(amounts, Width, centred);
        LocalTrust.Weigh(centred, variances, Width, PerDirection(Part.Spare), trust, PerDirection(Part.Levels));
        Directions.Withhold(amounts, centred, trust, passed.AsSpan(0, Pixels));
        Directions.Subtract(Differences, directions, amounts);
        foreach (ref float share in passed.AsSpan(0, Pixels))
        {
            share = Math.Max(0, 1 - (Width - share) / knownBands);
        }
    }
}
