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
                case (false, true): return info with { Quantity = Quantity.Reflectance, Reflectance = KindOf(words) };
            }
        }

        return info;
    }

    /// <summary>Other instruments' reflectance is the surface's, unless it is called otherwise.</summary>
    public static ReflectanceKind KindOf(params string?[] words) => Spaced(string.Join(' ', words)) switch
    {
        var text when TopOfAtmosphere().IsMatch(text) => ReflectanceKind.TopOfAtmosphere,
        var text when RemoteSensing().IsMatch(text) => ReflectanceKind.RemoteSensing,
        _ => ReflectanceKind.Surface,
    };

    /// <summary>How our own headers and tags say it. They say nothing of the top of the atmosphere's.</summary>
    public static string? KindText(CubeInfo info) =>
        info is { Quantity: Quantity.Reflectance, Reflectance: not ReflectanceKind.TopOfAtmosphere }
            ? info.Reflectance.ToString().ToLowerInvariant()
            : null;

    /// <summary>A quantity or a kind from our own word for it; without one, the first.</summary>
    public static T Named<T>(string? word)
        where T : struct, Enum => Enum.TryParse(word, ignoreCase: true, out T value) && Enum.IsDefined(value) ? value : default;

    /// <summary>Words parted by spaces, where a name has underscores or digits.</summary>
    private static string Spaced(string text) =>
        string.Concat(text.Take(2000).Select(letter => char.IsLetter(letter) ? char.ToLowerInvariant(letter) : ' '));

    [GeneratedRegex(@"\b(radiances?|rdn|lt)\b")]
    private static partial Regex Radiance();

    [GeneratedRegex(@"\b((surface|toa)?reflectances?|rfl|refl|rho[st]|rrs)\b")]
    private static partial Regex Reflectance();

    [GeneratedRegex(@"\b(rhot|toa(reflectance)?|top +of +(the +)?atmosphere|at +sensor)\b")]
    private static partial Regex TopOfAtmosphere();

    [GeneratedRegex(@"\b(rrs|remote +sensing +reflectance)\b")]
    private static partial Regex RemoteSensing();

    /// <summary>Files that are named after the cube that they go with, or are still to become it.</summary>
    [GeneratedRegex(@"\b(unc|uncert\w*|loc|obs|igm|glt|mask|labels?|class\w*|raw|dark|white)\b")]
    private static partial Regex OtherThing();
}
