using Pushbroom.Geometry;

namespace Pushbroom.Cubes;

/// <summary>What is wrong with a pixel, in any of its usable bands.</summary>
[Flags]
public enum PixelQuality : byte
{
    /// <summary>Nothing.</summary>
    Good = 0,

    /// <summary>The sensor was full. The values are kept, but statistics leave the pixel out.</summary>
    Saturated = 1,

    /// <summary>A value is missing, and is NaN.</summary>
    Invalid = 2,
}

/// <summary>Whole lines of a cube, band-interleaved by pixel, in pooled memory. NaN is no-data.</summary>
public sealed class LineBlock : IDisposable
{
    private readonly Scratch<float> values;
    private readonly Scratch<PixelQuality> quality;
    private KeptNavigation? kept;
    private bool isDisposed;

    /// <summary>Room for some lines of a cube. Its contents are undefined until <see cref="Cube.Read"/> fills it.</summary>
    public LineBlock(CubeShape shape, int firstLine, int lines)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(firstLine);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(lines);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(lines, shape.Lines - firstLine);
        (FirstLine, Lines, Samples, Bands) = (firstLine, lines, shape.Samples, shape.Bands);
        values = new Scratch<float>(checked(lines * shape.ValuesPerLine));
        quality = new Scratch<PixelQuality>(lines * Samples);
    }

    /// <summary>The cube's index of the block's line 0.</summary>
    public int FirstLine { get; }

    /// <summary>The number of lines.</summary>
    public int Lines { get; }

    /// <summary>The number of samples.</summary>
    public int Samples { get; }

    /// <summary>The number of bands.</summary>
    public int Bands { get; }

    /// <summary>All values; the band varies fastest, then the sample.</summary>
    public Span<float> Values => isDisposed ? [] : values.Span;

    /// <summary>One entry per pixel.</summary>
    public Span<PixelQuality> Quality => isDisposed ? [] : quality.Span;

    /// <summary>The values of one line, counted from the block's first.</summary>
    public Span<float> Line(int line) => Values.Slice(line * Samples * Bands, Samples * Bands);

    /// <summary>The quality of one line, counted from the block's first.</summary>
    public Span<PixelQuality> LineQuality(int line) => Quality.Slice(line * Samples, Samples);

    /// <summary>The spectrum of one pixel, its line counted from the block's first.</summary>
    public Span<float> Pixel(int line, int sample) => Line(line).Slice(sample * Bands, Bands);

    /// <summary>Gives the memory back.</summary>
    public void Dispose()
    {
        if (!isDisposed)
        {
            isDisposed = true;
            values.Dispose();
            quality.Dispose();
            kept?.Values.Dispose();
        }
    }

    /// <summary>The places and angles of one line, counted from the block's first. Those that a stage kept are reused.</summary>
    internal void Locate(Geolocation geolocation, int line, NavigationLine result)
    {
        int length = result.Values.Length;
        if (kept?.Source == geolocation && line < kept.Lines)
        {
            kept.Values.Span.Slice(line * length, length).CopyTo(result.Values);
        }
        else
        {
            geolocation.Locate(FirstLine + line, result);
        }
    }

    /// <summary>For a stage that takes the lines in order, so that later ones and the writer need not locate them.</summary>
    internal void LocateAndKeep(Geolocation geolocation, int line, NavigationLine result)
    {
        Locate(geolocation, line, result);
        int length = result.Values.Length;
        kept ??= new KeptNavigation(geolocation, new Scratch<double>(Lines * length));
        if (kept.Source == geolocation && line == kept.Lines)
        {
            result.Values.CopyTo(kept.Values.Span[(kept.Lines++ * length)..]);
        }
    }

    /// <summary>After bands or pixels are merged or left out, a pixel stays invalid only if it still lacks a value.</summary>
    internal void ClearMendedPixels(int line, int[] usableBands)
    {
        Span<PixelQuality> flags = LineQuality(line);
        for (int sample = 0; sample < flags.Length; sample++)
        {
            if ((flags[sample] & PixelQuality.Invalid) != 0 && !LacksAny(Pixel(line, sample), usableBands))
            {
                flags[sample] &= ~PixelQuality.Invalid;
            }
        }
    }

    internal static bool LacksAny(ReadOnlySpan<float> spectrum, int[] bands)
    {
        foreach (int band in bands)
        {
            if (float.IsNaN(spectrum[band]))
            {
                return true;
            }
        }

        return false;
    }

    private sealed record KeptNavigation(Geolocation Source, Scratch<double> Values)
    {
        public int Lines { get; set; }
    }
}
