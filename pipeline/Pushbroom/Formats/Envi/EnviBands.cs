using System.Text.RegularExpressions;

namespace Pushbroom.Formats;

/// <summary>The bands that an ENVI header describes. A list that does not fit is left unused, with a warning.</summary>
internal static partial class EnviBands
{
    /// <summary>Reads the lists, and takes the keys it used out of the header.</summary>
    public static BandLists Take(EnviHeader header, int count)
    {
        var lists = new BandLists(count)
        {
            Names = TakeNames(header, count),
            Wavelengths = TakeNumbers(header, "wavelength", count) ?? TakeNumbers(header, "wavelengths", count),
            Widths = TakeNumbers(header, "fwhm", count),
            AreGood = TakeNumbers(header, "bbl", count),
            Unit = header.Text("wavelength units") ?? header.Text("wavelength unit"),
        };
        if (lists.Wavelengths is not null)
        {
            header.Fields.Remove("wavelength units");
            header.Fields.Remove("wavelength unit");
        }

        return lists;
    }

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

    [GeneratedRegex(@",\s+")]
    private static partial Regex SpacedComma();
}
