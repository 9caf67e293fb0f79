using System.Text.RegularExpressions;
using Pushbroom.Cubes;

namespace Pushbroom.Formats;

/// <summary>The bands that an ENVI header describes. A list that does not fit is left unused, with a warning.</summary>
internal static partial class EnviBands
{
    // No imager works below 100 nm or above 100 µm, so the size of a wavelength tells the two units apart.
    private const double MostMicrometres = 100;

    /// <summary>Reads the bands, and takes the keys it used out of the header.</summary>
    public static Band[] Take(EnviHeader header, int count)
    {
        string[]? names = TakeNames(header, count);
        double[]? stated = TakeNumbers(header, "wavelength", count) ?? TakeNumbers(header, "wavelengths", count);
        double[]? widths = TakeNumbers(header, "fwhm", count);
        double[]? isGood = TakeNumbers(header, "bbl", count);
        string? unit = header.Text("wavelength units") ?? header.Text("wavelength unit");
        if (stated is null && names is not null && InNames(names) is { } named)
        {
            (stated, unit) = (named.Values, named.Unit ?? unit);
        }

        Func<double, double>? toNm = stated is null ? null : Converter(unit, stated, header.Warnings);
        if (toNm is not null)
        {
            header.Fields.Remove("wavelength units");
            header.Fields.Remove("wavelength unit");
        }

        Band Describe(int band) => new()
        {
            Name = names?[band] is [_, ..] name ? name : null,
            WavelengthNm = Positive(toNm?.Invoke(stated![band])),
            FwhmNm = widths is null || toNm is null ? null : WidthNm(toNm, stated![band], widths[band]),
            IsBad = isGood?[band] == 0,
        };
        return [.. Enumerable.Range(0, count).Select(Describe)];
    }

    // Rounding removes the binary noise of a change of unit: 0.38975 µm is 389.75 nm.
    private static double? Positive(double? nm) => nm is > 0 and < 1e12 ? Math.Round(nm.Value, 10) : null;

    private static double? WidthNm(Func<double, double> toNm, double centre, double width) =>
        width > 0 ? Positive(Math.Abs(toNm(centre + width / 2) - toNm(centre - width / 2))) : null;

    private static double[]? TakeNumbers(EnviHeader header, string key, int count)
    {
        double[]? numbers = header.Numbers(key, count);
        if (numbers is not null)
        {
            header.Fields.Remove(key);
        }

        return numbers;
    }

    private static string[]? TakeNames(EnviHeader header, int count)
    {
        if (!header.Fields.TryGetValue("band names", out string? value) || EnviHeader.Items(value) is not [_, ..] names)
        {
            return null;
        }

        // "450,5 nm, 455,5 nm" has two commas for each band.
        names = names.Length == count ? names : SpacedComma().Split(EnviHeader.Unwrap(value));
        if (names.Length != count)
        {
            header.Warnings.Add(
                "header-list-unused", Invariant($"The header's 'band names' are not used, since they do not number {count}."));
            return null;
        }

        header.Fields.Remove("band names");
        return names;
    }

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

    private static Func<double, double>? Converter(string? unit, double[] values, List<Warning> warnings)
    {
        string key = TextColumn.KeyOf(unit ?? "").Replace("metre", "meter", StringComparison.Ordinal).TrimEnd('s');
        const double LightNmPerS = 299792458e9;
        return key switch
        {
            "nanometer" or "nm" => value => value,
            "micrometer" or "micron" or "um" or "\u00B5m" or "\u03BCm" => value => value * 1e3,
            "millimeter" or "mm" => value => value * 1e6,
            "centimeter" or "cm" => value => value * 1e7,
            "meter" or "m" => value => value * 1e9,
            "angstrom" => value => value / 10,
            "wavenumber" or "cm1" or "1cm" => value => 1e7 / value,
            "ghz" => value => LightNmPerS / 1e9 / value,
            "mhz" => value => LightNmPerS / 1e6 / value,
            _ => Infer(key == "index", values, warnings),
        };
    }

    private static Func<double, double>? Infer(bool isIndex, double[] values, List<Warning> warnings)
    {
        if (isIndex || (values[0] is 0 or 1 && values.Index().All(entry => entry.Item == values[0] + entry.Index)))
        {
            warnings.Add("no-wavelengths", "The header's wavelengths are only band numbers, so the cube has none.");
            return null;
        }

        if (values.Max() >= MostMicrometres)
        {
            return value => value;
        }

        warnings.Add(
            "wavelength-unit-assumed",
            "The header gives no known unit for its wavelengths; by their size they are taken as micrometres.");
        return value => value * 1e3;
    }

    [GeneratedRegex(@",\s+")]
    private static partial Regex SpacedComma();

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
