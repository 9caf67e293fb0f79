using System.Globalization;

namespace Pushbroom.Formats;

internal enum CalibrationKind
{
    Radiometric,
    Smile,
    Destriping,
    BandCentres,
}

/// <summary>The part of the sensor that a file covers. Those of the two modes are binned to 120 bands.</summary>
internal enum SensorPart
{
    Nominal,
    Wide,
    Full,
}

/// <summary>What the name of one of NTNU's calibration files says.</summary>
/// <param name="Words">Its words in lower case, without the ending.</param>
/// <param name="Kind">What the file holds.</param>
internal sealed record CalibrationName(string[] Words, CalibrationKind Kind)
{
    /// <summary>NTNU's word for a set whose files have no name beyond their kind.</summary>
    private const string PlainSet = "original";

    private static readonly string[] CommonWords =
        ["radiometric", "calibration", "matrix", "h1", "h2", "hypso1", "hypso2", "nominal", "wide", "full"];

    // NTNU's defaults come last: "abs" for HYPSO-2 and "moved" for HYPSO-1, and their polynomial wavelengths.
    private static readonly string[] PreferredWords = ["adjusted", "moved", "abs", "smile", "poly"];

    /// <summary>Null where the name does not say, as with the wavelengths since 2026.</summary>
    public bool? IsHypso2 => (Has("hypso2") || Has("h2"), Has("hypso1") || Has("h1")) switch
    {
        (true, false) => true,
        (false, true) => false,
        _ => null,
    };

    public SensorPart Part =>
        Has("wide") ? SensorPart.Wide : Has("nominal") || Has("bands") ? SensorPart.Nominal : SensorPart.Full;

    /// <summary>The last number after a <c>v</c>, or 0.</summary>
    public int Version => Words.Select(VersionIn).LastOrDefault(version => version > 0);

    /// <summary>
    /// Higher for a file that NTNU would rather use, whatever the versions. A matrix for the Moon is the last resort.
    /// </summary>
    public int Preference => Has("moon") ? -2 : Array.FindLastIndex(PreferredWords, Has);

    /// <summary>
    /// What tells a radiometric matrix from others of its satellite and mode, such as <c>moved</c> or <c>v3_abs</c>.
    /// </summary>
    public string Set => string.Join('_', Words.Where(word => !CommonWords.Contains(word))) is [_, ..] name ? name : PlainSet;

    /// <summary>Whether it is one of the matrices from before 2026, which were cut and binned for a mode.</summary>
    public bool IsOfFirstSets => Part != SensorPart.Full && Preference < 0;

    /// <summary>Null unless the name gives the kind and, for a matrix, the satellite.</summary>
    public static CalibrationName? Of(string path)
    {
        string file = Path.GetFileName(path);
        if (file.StartsWith('.') || Path.GetExtension(file).ToLowerInvariant() is not (".npz" or ".csv"))
        {
            return null;
        }

        string[] words = WordsOf(file);
        bool Has(string word) => words.Contains(word);
        CalibrationKind? kind = Has("radiometric") ? CalibrationKind.Radiometric
            : Has("smile") || (Has("spectral") && Has("matrix")) ? CalibrationKind.Smile
            : Has("destriping") ? CalibrationKind.Destriping
            : Has("spectral") && (Has("bands") || Has("array") || Has("wavelengths")) ? CalibrationKind.BandCentres
            : null;
        CalibrationName? name = kind is { } known ? new(words, known) : null;

        // Only a radiometric matrix may leave its part unsaid: it is then offered as a set, and no other is taken unasked.
        bool namesPart = kind is CalibrationKind.Radiometric or CalibrationKind.BandCentres
            || Has("nominal") || Has("wide") || Has("full");
        return namesPart && (name?.IsHypso2 is not null || kind == CalibrationKind.BandCentres) ? name : null;
    }

    /// <summary>Whether a user's name for a set is this one's, in so many words.</summary>
    public bool IsNamed(string set) => Set == string.Join('_', WordsOf(set)) || Words.SequenceEqual(WordsOf(set));

    /// <summary>Whether each word of a user's name for a set is in this name.</summary>
    public bool Matches(string set) =>
        WordsOf(set) is [_, ..] asked && asked.All(word => Has(word) || (word == PlainSet && Preference == -1));

    private static string[] WordsOf(string name) =>
    [
        .. name.ToLowerInvariant().Replace("hypso-", "hypso", StringComparison.Ordinal)
            .Replace("hypso_", "hypso", StringComparison.Ordinal)
            .Split(['_', '-', ' ', '.'], StringSplitOptions.RemoveEmptyEntries).Where(word => word is not ("npz" or "csv")),
    ];

    private static int VersionIn(string word) =>
        word.StartsWith('v') && int.TryParse(word.AsSpan(1), NumberStyles.None, CultureInfo.InvariantCulture, out int version)
            ? version
            : 0;

    private bool Has(string word) => Words.Contains(word);
}
