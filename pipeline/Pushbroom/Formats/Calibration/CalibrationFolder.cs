using Pushbroom.Cubes;
using Pushbroom.Stages;

namespace Pushbroom.Formats;

/// <summary>A folder of NTNU's calibration files, as <c>.npz</c> or <c>.csv</c>. Safe to share between threads.</summary>
/// <param name="path">The folder. Nothing is read until it is needed.</param>
public sealed class CalibrationFolder(string path)
{
    private readonly Lock gate = new();
    private readonly Dictionary<SensorArea, CalibrationSet> loaded = [];

    /// <summary>
    /// The set to take, such as <c>moved</c>, or any words of its radiometric file's name. By default, NTNU's own choice.
    /// </summary>
    public string? SetName { get; init; }

    /// <summary>
    /// Every file that <see cref="For"/> may choose from, in a fixed order: what a batch must watch for changes.
    /// </summary>
    /// <exception cref="BadFileException">The folder is missing, or holds no calibration.</exception>
    internal IReadOnlyList<string> Files => Candidates.ConvertAll(file => file.Path);

    internal string Location => path;

    private List<CalibrationFile> Candidates => field ??= CalibrationSearch.In(path);

    /// <summary>The calibration for a capture's satellite and sensor window. Equal requests get the same instance.</summary>
    /// <exception cref="BadFileException">The cube is no HYPSO capture, or no sound file in the folder fits it.</exception>
    public CalibrationSet For(CubeInfo info)
    {
        var area = SensorArea.Of(info);
        lock (gate)
        {
            return loaded.TryGetValue(area, out CalibrationSet? set) ? set : loaded[area] = Load(area, info);
        }
    }

    /// <summary>The folder that flags or a recipe give, if they give one.</summary>
    internal static CalibrationFolder? From(OptionValues values) =>
        (values.Location(InputKeys.Calibration), values.Text(InputKeys.CalibrationSet)) switch
        {
            ({ } folder, var set) => new CalibrationFolder(folder) { SetName = set },
            (null, null) => null,
            _ => throw InputKeys.CalibrationSet.Refusal($"needs {InputKeys.Calibration}."),
        };

    /// <summary>
    /// NTNU's preference, then a file made for the capture's mode or the whole sensor before a window of another mode's, then the
    /// highest version, the mode's own file, and the quicker format.
    /// </summary>
    private static (int, bool, int, bool, bool) Rank(CalibrationFile file, SensorArea area)
    {
        bool isOwn = file.Name.Part == area.Mode
            || (file.Kind == CalibrationKind.BandCentres && file.Name.Part != SensorPart.Full);
        return (file.Name.Preference, isOwn || file.Name.Part == SensorPart.Full, file.Name.Version, isOwn, !file.IsText);
    }

    private static string[] SetsOf(IEnumerable<CalibrationFile> files) => [.. files.Select(file => file.Name.Set).Distinct()];

    private CalibrationSet Load(SensorArea area, CubeInfo info)
    {
        List<CalibrationFile> fitting = Fitting(CalibrationKind.Radiometric, area);
        List<CalibrationFile> asked = fitting.Count > 0 ? Asked(fitting, info) : throw NoneFits(area, info);
        CalibrationFile radiometric = Best(asked, area)!;
        var warnings = new List<Warning>();
        if (SetsOf(asked) is [var taken, _, ..] sets)
        {
            warnings.Add(
                "calibration-set-chosen",
                $"Several calibration sets fit, and '{taken}' was taken ({Path.GetFileName(radiometric.Path)}). "
                    + $"{InputKeys.CalibrationSet} chooses another: {string.Join(", ", sets[1..])}.");
        }

        // Where an older set is chosen over a current one, the full-frame smile and wavelengths stay with the current one.
        bool isBinnedOnly = radiometric.Name.IsOfFirstSets && !fitting.TrueForAll(file => file.Name.IsOfFirstSets);
        CalibrationFile? Companion(CalibrationKind kind) =>
            Best(Fitting(kind, area).FindAll(file => !isBinnedOnly || file.Name.Part != SensorPart.Full), area);

        CalibrationFile? smile = Companion(CalibrationKind.Smile), destriping = Companion(CalibrationKind.Destriping);
        CalibrationFile? centres = Companion(CalibrationKind.BandCentres);
        warnings.AddRange([.. Uncovered(CalibrationKind.Smile, area), .. Uncovered(CalibrationKind.Destriping, area)]);
        return new CalibrationSet(area.Samples, area.Bands, radiometric.Read(area))
        {
            SampleWavelengthsNm = smile?.Read(area),
            DestripingFactors = destriping?.Read(area),
            BandWavelengthsNm = centres?.Read(area),
            Name = radiometric.Name.Set,
            OtherSets = [.. SetsOf(fitting).Except([radiometric.Name.Set])],
            Sources = new CalibrationSources(radiometric.Path, smile?.Path, destriping?.Path, centres?.Path),
            Warnings = warnings,
        };
    }

    private List<CalibrationFile> OfSatellite(CalibrationKind kind, SensorArea area) =>
        Candidates.FindAll(file => file.Kind == kind && file.IsHypso2 == area.IsHypso2);

    /// <summary>The best first.</summary>
    private List<CalibrationFile> Fitting(CalibrationKind kind, SensorArea area) =>
        [.. OfSatellite(kind, area).Where(file => file.Covers(area)).OrderByDescending(file => Rank(file, area))];

    private List<CalibrationFile> Asked(List<CalibrationFile> fitting, CubeInfo info)
    {
        if (SetName is not { } name)
        {
            return fitting;
        }

        List<CalibrationFile> named = fitting.FindAll(file => file.Name.IsNamed(name));
        named = named.Count > 0 ? named : fitting.FindAll(file => file.Name.Matches(name));
        return named.Count > 0 ? named : throw new BadFileException(
            path, $"it has no set {TextFile.Quote(name)} that fits {info.Source}",
            $"Give {InputKeys.CalibrationSet} one of {string.Join(", ", SetsOf(fitting))}.");
    }

    private CalibrationFile? Best(List<CalibrationFile> ranked, SensorArea area)
    {
        if (ranked is [var first, var second, ..] && Rank(first, area) == Rank(second, area) && first.Name.Set == second.Name.Set)
        {
            string both = $"{Path.GetRelativePath(path, first.Path)} and {Path.GetRelativePath(path, second.Path)}";
            throw new BadFileException(path, $"{both} are the same version of the same calibration", "Move one of them away.");
        }

        return ranked.FirstOrDefault();
    }

    private IEnumerable<Warning> Uncovered(CalibrationKind kind, SensorArea area)
    {
        if (OfSatellite(kind, area) is [_, ..] files && !files.Exists(file => file.Covers(area)))
        {
            string step = kind.ToString().ToLowerInvariant();
            yield return new Warning("calibration-step-left-out", $"No {step} matrix covers {area}, so that step is left out.");
        }
    }

    private BadFileException NoneFits(SensorArea area, CubeInfo info)
    {
        string needed = $"it has no radiometric matrix for {info.Capture!.Instrument}";
        string name = area.IsHypso2 ? "h2_radiometric_calibration_matrix_full_v3_abs.npz" : CalibrationSearch.NameExample;
        return OfSatellite(CalibrationKind.Radiometric, area).Count > 0
            ? new(
                path,
                $"{needed} that covers {area}, which {info.Source} holds",
                $"Add {name}, or leave out {InputKeys.Calibration}.")
            : new(
                path, $"{needed}, which took {info.Source}",
                $"Add a file named like {name}; the other satellite's do not apply.");
    }
}
