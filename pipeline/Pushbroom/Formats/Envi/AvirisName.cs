using System.Text.RegularExpressions;
using Pushbroom.Cubes;

namespace Pushbroom.Formats;

/// <summary>
/// The files of AVIRIS-NG, AVIRIS-3, PRISM and EMIT may give neither time nor unit. Their names, such as
/// <c>AV320250308t200738_rdn</c>, give the start in UTC, and their radiance is always in one unit.
/// </summary>
internal static partial class AvirisName
{
    private const string RadianceUnits = "uW cm-2 nm-1 sr-1";

    public static CubeInfo Describe(CubeInfo info, string name) => Start().Match(name) is { Success: true } start
        ? info with
        {
            Acquired = info.Acquired ?? TimeText.Parse(start.Result("$1-$2-$3T$4:$5:$6Z")),
            Units = info.Units ?? (info.Quantity == Quantity.Radiance ? RadianceUnits : null),
        }
        : info;

    [GeneratedRegex("^(?:ang|AV3|prm|emit)(20[0-9]{2})([0-9]{2})([0-9]{2})t([0-9]{2})([0-9]{2})([0-9]{2})_")]
    private static partial Regex Start();
}
