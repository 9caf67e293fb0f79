using System.Globalization;
using Pushbroom.Cubes;

namespace Pushbroom.Formats;

/// <summary>The file names of NTNU's format 2.0, such as <c>HYPSO2_HSI.20250304T103805.venice.L1C.nc</c>.</summary>
internal static class FlatName
{
    private const string TimeFormat = "yyyyMMdd'T'HHmmss";
    private const string OlderTimeFormat = "'_'yyyy-MM-dd'T'HH-mm-ss'Z'";
    private const int OlderTimeLength = 21;

    /// <summary>The name for a capture's cube; null unless it is HYPSO's and has a time.</summary>
    public static string? Of(string captureName, CubeInfo info, string level) =>
        info is { Capture: { } capture, Acquired: { } acquired }
            ? Compose(
                captureName,
                capture.IsHypso2 ? "HYPSO2_HSI" : "HYPSO1_HSI",
                acquired.ToDateTime().ToString(TimeFormat, CultureInfo.InvariantCulture),
                level)
            : null;

    /// <summary>Whether <see cref="Of"/> gives this file for the capture, with some satellite and time.</summary>
    public static bool IsOf(string file, string captureName, string level) =>
        Split(file) is var (satellite, time, _) && file == Compose(captureName, satellite, time, level);

    /// <summary>A name of NTNU's, in either style, gives its own time and target. Any other name is the target.</summary>
    private static string Compose(string captureName, string satellite, string time, string level)
    {
        (string target, string label) = (captureName, "");
        if (Split(captureName) is var (_, ownTime, rest))
        {
            (time, target) = (ownTime, rest);
        }
        else if (FindOlderTime(captureName) is var (start, olderTime))
        {
            time = olderTime.ToString(TimeFormat, CultureInfo.InvariantCulture);
            (target, label) = (captureName[..start], captureName[(start + OlderTimeLength)..].TrimStart('-', '_'));
        }

        // Level 2A names its method.
        string[] fields = [satellite, time, Token(target), level, level == "L2A" ? "rayleigh" : "", Token(label), "nc"];
        return string.Join('.', fields.Where(field => field.Length > 0));
    }

    private static (string Satellite, string Time, string Remainder)? Split(string name) =>
        name.Split('.', 3) is [("HYPSO1_HSI" or "HYPSO2_HSI") and var satellite, var time, { Length: > 0 } remainder]
        && TryParse(time, TimeFormat, out _)
            ? (satellite, time, remainder)
            : null;

    /// <summary>As in <c>venice_2025-03-04T10-38-05Z</c>.</summary>
    private static (int Start, DateTime Time)? FindOlderTime(string name)
    {
        for (int start = 1; start + OlderTimeLength <= name.Length; start++)
        {
            if (name[start] == '_' && TryParse(name.Substring(start, OlderTimeLength), OlderTimeFormat, out DateTime time))
            {
                return (start, time);
            }
        }

        return null;
    }

    private static bool TryParse(string text, string format, out DateTime time) =>
        DateTime.TryParseExact(text, format, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out time);

    private static string Token(string text) =>
        string.Concat(text.Select(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-' ? letter : '_'));
}
