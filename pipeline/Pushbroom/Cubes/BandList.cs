using System.Globalization;

namespace Pushbroom.Cubes;

/// <summary>Bands as users name them, by index or wavelength, such as <c>5,20:60,665nm,700nm:750nm</c>.</summary>
internal sealed class BandList
{
    public const string Examples = "5,20:60 (counted from 0) or 665nm,700nm:750nm or all";

    private const string Everything = "all";

    private readonly string[][] parts;

    private BandList(string[][] parts)
    {
        this.parts = parts;
    }

    public static BandList All { get; } = new([[Everything]]);

    /// <summary>The indices, if they are the same for every cube.</summary>
    public int[]? Indices =>
        parts.All(part => IndicesIn(part) is not null) ? [.. parts.SelectMany(part => IndicesIn(part)!)] : null;

    /// <exception cref="OptionException">The text is not of that form.</exception>
    public static BandList Parse(string text)
    {
        string[][] parts = Array.ConvertAll(
            text.ToLowerInvariant().Split(','), part => part.Split(':', StringSplitOptions.TrimEntries));
        return parts.All(part => part is [Everything] || IndicesIn(part) is not null || WavelengthsIn(part) is not null)
            ? new BandList(parts)
            : throw new OptionException($"'{text}' is not a list of bands", $"Write them as {Examples}.");
    }

    /// <summary>The wavelength that a word such as <c>665nm</c> names, if it names one.</summary>
    public static double? WavelengthNm(string word) =>
        word.EndsWith("nm", StringComparison.OrdinalIgnoreCase)
        && double.TryParse(word[..^2], NumberStyles.Float, CultureInfo.InvariantCulture, out double nm)
        && nm > 0 && double.IsFinite(nm)
            ? nm
            : null;

    /// <summary>The usable band nearest to a wavelength.</summary>
    /// <exception cref="BadFileException">The cube has no wavelengths, or no band that sees this one.</exception>
    public static int BandAt(CubeInfo info, double wavelengthNm) => TryBandAt(info, wavelengthNm) ?? throw NoBand(
        info, Invariant($"near {wavelengthNm} nm"), info.NearestBand(wavelengthNm));

    /// <summary>The same, or null. A band stands for wavelengths up to its own width away, or 10 nm if that is more.</summary>
    public static int? TryBandAt(CubeInfo info, double wavelengthNm)
    {
        if (info.NearestBand(wavelengthNm) is not { } nearest)
        {
            return null;
        }

        Band band = info.Bands[nearest];
        return Math.Abs(band.WavelengthNm!.Value - wavelengthNm) <= Math.Max(10, band.FwhmNm ?? 0) ? nearest : null;
    }

    /// <summary>The indices in a cube, in the order named.</summary>
    /// <exception cref="BadFileException">The cube lacks one of the bands.</exception>
    public int[] In(CubeInfo info)
    {
        int[] indices = [.. parts.SelectMany(part => IndicesIn(part) ?? ByWavelength(part, info))];
        ThrowIfMissing(info, indices);
        return indices;
    }

    public static void ThrowIfMissing(CubeInfo info, IEnumerable<int> indices)
    {
        int bands = info.Shape.Bands;
        foreach (int band in indices.Where(band => (uint)band >= bands))
        {
            string asWavelength = info.WavelengthsNm is not null && band >= 300 ? Invariant($", or write {band}nm") : "";
            throw info.Refusal(
                Invariant($"it has no band {band}"), Invariant($"Choose bands from 0 to {bands - 1}{asWavelength}."));
        }
    }

    public override string ToString() =>
        Indices is { } indices ? string.Join(',', indices) : string.Join(',', parts.Select(part => string.Join(':', part)));

    /// <summary>The end of a range is excluded.</summary>
    private static IEnumerable<int>? IndicesIn(string[] part) => Array.ConvertAll(part, Index) switch
    {
        [>= 0 and var band] => [band],
        [>= 0 and var first, var end] when end > first => Enumerable.Range(first, end - first),
        _ => null,
    };

    private static int Index(string word) =>
        int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int index) && index <= CubeShape.MostBands
            ? index
            : -1;

    /// <summary>A range may give its unit once, at its end.</summary>
    private static double[]? WavelengthsIn(string[] part) => part switch
    {
        [var one] when WavelengthNm(one) is { } nm => [nm],
        [var from, var to] when (WavelengthNm(from) ?? WavelengthNm($"{from}nm")) is { } first
            && WavelengthNm(to) is { } last && first < last => [first, last],
        _ => null,
    };

    private static IEnumerable<int> ByWavelength(string[] part, CubeInfo info)
    {
        IEnumerable<int> all = Enumerable.Range(0, info.Shape.Bands);
        switch (WavelengthsIn(part))
        {
            case [var nm]:
                return [BandAt(info, nm)];
            case [var first, var last]:
                int[] inside = [.. all.Where(band => info.Bands[band].WavelengthNm is { } nm && nm >= first && nm <= last)];
                return inside.Length > 0
                    ? inside
                    : throw NoBand(info, Invariant($"from {first} to {last} nm"), info.NearestBand((first + last) / 2));
            default:
                return all;
        }
    }

    private static BadFileException NoBand(CubeInfo info, string where, int? nearest)
    {
        if (nearest is not { } band)
        {
            string remedy = info.Quantity == Quantity.Counts ? $"Give {InputKeys.Calibration}." : "Add them to the file.";
            return info.Refusal($"it has no wavelengths to find a band {where} by", remedy);
        }

        double?[] centresNm = Array.ConvertAll(info.UsableBands(), usable => info.Bands[usable].WavelengthNm);
        return info.Refusal(
            $"it has no usable band {where}",
            Invariant($"The nearest is at {info.Bands[band].WavelengthNm:F1} nm, ")
                + Invariant($"and they run from {centresNm.Min():F1} to {centresNm.Max():F1} nm."));
    }
}
