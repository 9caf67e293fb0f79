using System.Text.RegularExpressions;
using Pushbroom.Cubes;
using Pushbroom.Stages;

namespace Pushbroom.Formats;

/// <summary>Tells what another instrument's cube measures, from its unit and from the words that its file uses for it.</summary>
internal static partial class Quantities
{
    /// <summary>The first of the <paramref name="words"/> that names one quantity holds. A unit holds over them all.</summary>
    public static CubeInfo Infer(CubeInfo info, params string?[] words)
    {
        if (info.Quantity != Quantity.Unknown || info.Units?.Trim().ToLowerInvariant() is "dn" or "counts" or "count")
        {
            return info;
        }

        if (RadianceUnit.InStandardUnits(info.Units ?? "") is not null)
        {
            return info with { Quantity = Quantity.Radiance };
        }

        foreach (string text in words.OfType<string>().Select(Spaced).Where(text => !OtherThing().IsMatch(text)))
        {
            switch (Radiance().IsMatch(text), Reflectance().IsMatch(text))
            {
                case (true, false): return info with { Quantity = Quantity.Radiance };
                case (false, true): return info with { Quantity = Quantity.Reflectance };
            }
        }

        return info;
    }

    /// <summary>Words parted by spaces, where a name has underscores or digits.</summary>
    private static string Spaced(string text) =>
        string.Concat(text.Take(2000).Select(letter => char.IsLetter(letter) ? char.ToLowerInvariant(letter) : ' '));

    [GeneratedRegex(@"\b(radiances?|rdn|lt)\b")]
    private static partial Regex Radiance();

    [GeneratedRegex(@"\b((surface|toa)?reflectances?|rfl|refl|rho[st]|rrs)\b")]
    private static partial Regex Reflectance();

    /// <summary>Files that are named after the cube that they go with, or are still to become it.</summary>
    [GeneratedRegex(@"\b(unc|uncert\w*|loc|obs|igm|glt|mask|labels?|class\w*|raw|dark|white)\b")]
    private static partial Regex OtherThing();
}
