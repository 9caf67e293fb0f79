using System.Text.RegularExpressions;
using Pushbroom.Cubes;

namespace Pushbroom.Formats;

/// <summary>What a file of any format lists for its bands, and the one place where that becomes nanometres.</summary>
internal sealed partial record BandLists(int Count)
{
    // No imager works below 100 nm or above 100 µm, so the size of a wavelength tells the units apart.
    private const double MostMicrometres = 100;
    private const double MostMetres = 1e-4;

    public string[]? Names { get; init; }

    /// <summary>In <see cref="Unit"/>. Without them, the names may give them.</summary>
    public double[]? Wavelengths { get; init; }

    public double[]? Widths { get; init; }

    public string? Unit { get; init; }

    /// <summary>Where the widths have a unit of their own.</summary>
    public string? WidthUnit { get; init; }

    /// <summary>0 for a bad band.</summary>
    public double[]? AreGood { get; init; }

    /// <summary>Every unit that had to be guessed gets a warning.</summary>
    public Band[] ToBands(List<Warning> warnings)
    {
        (double[]? stated, string? unit) = Wavelengths is null && Names is not null && InNames(Names) is { } named
            ? (named.Values, named.Unit ?? Unit)
            : (Wavelengths, Unit);
        Func<double, double>? toNm = stated is null ? null : Converter(unit) ?? Infer(unit, stated, warnings);
        double? WidthNm(int band) => (Widths?[band], toNm) switch
        {
            ( > 0 and { } width, not null) when WidthUnit != unit && Converter(WidthUnit) is { } own => own(width),
            ( > 0 and { } width, not null) when toNm(2) == 2 * toNm(1) => toNm(width),
            ( > 0 and { } width, not null) => Math.Abs(toNm(stated![band] + width / 2) - toNm(stated[band] - width / 2)),
            _ => null,
        };

        Band[] bands = [.. Enumerable.Range(0, Count).Select(band => new Band
        {
            Name = Names?[band] is [_, ..] name ? name : null,
            WavelengthNm = Positive(toNm?.Invoke(stated![band])),
            FwhmNm = Positive(WidthNm(band)),
            IsBad = AreGood?[band] == 0,
        })];
        if (bands.Max(band => band.WavelengthNm) is < 30 and var longestNm)
        {
            warnings.Add(
                "wavelengths-unlikely",
                Invariant($"In the unit that the file gives, its longest wavelength is only {longestNm} nm."));
        }

        return bands;
    }

    private static double? Positive(double? nm) => nm is > 0 and < 1e12 ? nm : null;

    /// <summary>Rounding removes the binary noise of a change of unit: 0.38975 µm is 389.75 nm.</summary>
    private static Func<double, double> Times(double factor) => value => Math.Round(value * factor, 10);

    /// <summary>Wavelengths from names like <c>450.5 nm</c>, <c>Band 1 (0.45 Micrometers)</c> or a bare <c>450.5</c>.</summary>
    private static (double[] Values, string? Unit)? InNames(string[] names)
    {
        Match[] matches = Array.ConvertAll(names, name => name.Length < 500 ? WavelengthInName().Match(name) : Match.Empty);
        string unit = matches[0].Groups["unit"].Value;
        if (!matches.All(match => match.Success && match.Groups["unit"].Value == unit))
        {
            return null;
        }

        double[] values = Array.ConvertAll(
            matches, match => NumberText.TryParse(match.Groups["value"].Value, out double x) ? x : 0);
        bool areNumbering = unit.Length == 0 && values.All(double.IsInteger)
            && (values.Min() < 200 || values.Max() - values.Min() < names.Length);
        return areNumbering ? null : (values, unit.Length > 0 ? unit : null);
    }

    private static Func<double, double>? Converter(string? unit)
    {
        string key = TextColumn.KeyOf(unit ?? "").Replace("metre", "meter", StringComparison.Ordinal).TrimEnd('s');
        const double LightNmPerS = 299792458e9;
        return key switch
        {
            "nanometer" or "nm" => value => value,
            "micrometer" or "micron" or "um" or "\u00B5m" or "\u03BCm" => Times(1e3),
            "millimeter" or "mm" => Times(1e6),
            "centimeter" or "cm" => Times(1e7),
            "meter" or "m" => Times(1e9),
            "angstrom" => Times(0.1),
            "wavenumber" or "cm1" or "1cm" => value => 1e7 / value,
            "ghz" => value => LightNmPerS / 1e9 / value,
            "mhz" => value => LightNmPerS / 1e6 / value,
            _ => null,
        };
    }

    private static Func<double, double>? Infer(string? unit, double[] values, List<Warning> warnings)
    {
        bool isIndex = TextColumn.KeyOf(unit ?? "") == "index";
        if (isIndex || (values[0] is 0 or 1 && values.Index().All(entry => entry.Item == values[0] + entry.Index)))
        {
            warnings.Add("no-wavelengths", "The file's wavelengths are only band numbers, so the cube has none.");
            return null;
        }

        string guess = values.Max() switch { >= MostMicrometres => "nanometres", < MostMetres => "metres", _ => "micrometres" };
        warnings.Add(
            "wavelength-unit-assumed",
            $"The file gives no known unit for its wavelengths; by their size they are taken as {guess}.");
        return Converter(guess);
    }

    [GeneratedRegex(
        """
        (?<value>[0-9]+([.,][0-9]+)?) [\s_]* (?<unit>nm|nanomet[a-z]+|[u\u00B5\u03BC]m|micro[a-z]+) (?![a-z])
        | \( \s* (?<value>[0-9]+\.[0-9]+) \s* \) $
        | ^ (?<value>[0-9]+([.,][0-9]+)?) $
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase
            | RegexOptions.CultureInvariant)]
    private static partial Regex WavelengthInName();
}
