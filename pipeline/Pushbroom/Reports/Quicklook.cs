using System.Runtime.CompilerServices;
using Pushbroom.Cubes;
using Pushbroom.Mapping;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;

namespace Pushbroom.Reports;

/// <summary>
/// Collects three bands while a cube is streamed, and then draws them in true ground proportions, never mirrored.
/// </summary>
public sealed class Quicklook : IBlockSink
{
    private static readonly double[] TrueColourNm = [630, 550, 480];

    private readonly Memory<float>[] planes;
    private readonly int[] bands;
    private readonly int lineStep;
    private readonly int samplesPerColumn;
    private readonly int columns;
    private readonly Quantity quantity;
    private readonly IReadOnlyList<Analysis.PixelClass> legend;
    private Image<Rgba32>? toned;
    private object? toning;

    /// <summary>For a cube with this description, in true colour unless three other wavelengths are given.</summary>
    public Quicklook(CubeInfo info, IReadOnlyList<double>? wavelengthsNm = null)
    {
        var warnings = new List<Warning>();
        bands = ChooseBands(info, wavelengthsNm, "quicklook", warnings);
        Layout = QuicklookLayout.Of(info, warnings);
        TypedWarnings = warnings;
        (quantity, legend) = (info.Quantity, info.Legend);

        // No more is kept than the picture can show, so memory does not grow with the cube.
        (int along, int across) = Layout.LinesRunRight ? (Layout.Width, Layout.Height) : (Layout.Height, Layout.Width);
        lineStep = Math.Max(1, info.Shape.Lines / along);
        samplesPerColumn = quantity == Quantity.Classes ? 1 : Math.Max(1, info.Shape.Samples / across);
        columns = info.Shape.Samples / samplesPerColumn;
        int rows = (info.Shape.Lines + lineStep - 1) / lineStep;
        int pixels = rows * columns;
        Memory<float> all = HugePages.Aligned<float>(3 * pixels);
        all.Span.Fill(float.NaN);
        planes = [all[..pixels], all.Slice(pixels, pixels), all[(2 * pixels)..]];
    }

    /// <summary>The bands drawn as red, green and blue.</summary>
    public IReadOnlyList<int> Bands => bands;

    /// <summary>What had to be assumed.</summary>
    public IReadOnlyList<string> Warnings => TypedWarnings.Texts();

    /// <summary>The same warnings, each with its kind.</summary>
    public IReadOnlyList<Warning> TypedWarnings { get; }

    internal QuicklookLayout Layout { get; }

    /// <summary>For an index, once the cube has been run: the values at the ends of its colour scale.</summary>
    internal (double Low, double High)? Scale => quantity == Quantity.Index ? ValueColours.Range(planes[0].Span) : null;

    /// <inheritdoc/>
    public void Accept(LineBlock block)
    {
        toned = null;
        for (int line = 0; line < block.Lines; line++)
        {
            (int row, int rest) = Math.DivRem(block.FirstLine + line, lineStep);
            for (int channel = 0; channel < planes.Length && rest == 0; channel++)
            {
                Collect(block.Line(line)[bands[channel]..], block.Bands, planes[channel].Span.Slice(row * columns, columns));
            }
        }
    }

    /// <summary>The picture as a PNG file's bytes, once the cube has been run. No-data is transparent.</summary>
    public byte[] ToPng() => ToPng(Math.Max(Layout.Width, Layout.Height)).ToArray();

    /// <summary>
    /// The same picture, for the side of a product. Compressing it would save a megabyte or two, and take a tenth of the job.
    /// </summary>
    internal ArraySegment<byte> ToUncompressedPng() => ToPng(Math.Max(Layout.Width, Layout.Height), compresses: false);

    /// <summary>The same picture, no longer than <paramref name="longestSide"/> pixels.</summary>
    internal ArraySegment<byte> ToPng(int longestSide, bool compresses = true)
    {
        // A picture and its thumbnail are drawn side by side, and share one fit of the tone.
        Image<Rgba32> picture = LazyInitializer.EnsureInitialized(ref toned, ref toning, Tone);
        return Png.Draw(picture, Layout, longestSide, blends: quantity != Quantity.Classes, compresses);
    }

    /// <summary>The red, green and blue bands of a cube: by wavelength where that is possible.</summary>
    internal static int[] ChooseBands(CubeInfo info, IReadOnlyList<double>? wavelengthsNm, string picture, List<Warning> warnings)
    {
        const double FurthestNm = 60;
        OptionException.ThrowIfOutside("The number of quicklook wavelengths", wavelengthsNm?.Count ?? 3, 3, 3);
        if (ValueColours.Suit(info.Quantity) && wavelengthsNm is null)
        {
            return [0, 0, 0];
        }

        IReadOnlyList<double> wantedNm = wavelengthsNm ?? TrueColourNm;
        int[] nearest = [.. wantedNm.Select(wavelengthNm => info.NearestBand(wavelengthNm) ?? -1)];
        bool IsNear(int band, double wavelengthNm) =>
            band >= 0 && Math.Abs(info.Bands[band].WavelengthNm!.Value - wavelengthNm) < FurthestNm;

        if (Enumerable.Range(0, 3).All(channel => IsNear(nearest[channel], wantedNm[channel])))
        {
            return nearest;
        }

        if (wavelengthsNm is not null)
        {
            throw info.Refusal(
                Invariant($"it has no bands within {FurthestNm} nm of each wavelength asked for"),
                "Choose others, or leave them out.");
        }

        int[] usable = info.UsableBands();
        int[] spread = [usable[usable.Length * 3 / 4], usable[usable.Length / 2], usable[usable.Length / 4]];
        int[] chosen = usable.Length == 3 && nearest[0] < 0 ? usable : spread;
        string reason = nearest[0] < 0 ? "has no wavelengths" : "does not cover red, green and blue";
        string shown = string.Join(", ", chosen);
        warnings.Add(
            "not-true-colour", $"The cube {reason}, so the {picture} shows bands {shown} and may not be in true colour.");
        return chosen;
    }

    private Image<Rgba32> Tone()
    {
        if (ValueColours.Suit(quantity))
        {
            return Png.Turn(ValueColours.ToPixels(planes[0].Span, quantity, legend), columns, Layout);
        }

        using var pixels = new Scratch<uint>(planes[0].Length);
        new ToneCurve(planes).ToPixels(planes, pixels.Span);
        return Png.Turn(pixels.Span, columns, Layout);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Collect(ReadOnlySpan<float> values, int stride, Span<float> row)
    {
        // Columns share out all the samples, so the few that do not fill one are not cut off.
        int samples = Layout.Shape.Samples;
        for (int column = 0, sample = 0; column < row.Length; column++)
        {
            float sum = 0, count = 0;
            for (int end = samplesPerColumn == 1 ? column + 1 : (int)((column + 1L) * samples / columns); sample < end; sample++)
            {
                float value = values[sample * stride];
                if (!float.IsNaN(value))
                {
                    (sum, count) = (sum + value, count + 1);
                }
            }

            row[column] = sum / count;
        }
    }
}
