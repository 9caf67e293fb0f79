using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Stages;

namespace Pushbroom.Formats;

/// <summary>A folder of NTNU's calibration files, as <c>.npz</c> or <c>.csv</c>. Safe to share between threads.</summary>
/// <param name="path">The folder. Nothing is read until it is needed.</param>
public sealed class CalibrationFolder(string path)
{
    private const string NameExample = "radiometric_calibration_matrix_HYPSO-1_nominal_v1.npz";

    private readonly Lock gate = new();
    private readonly List<(Window Window, CalibrationSet Set)> loaded = [];
    private List<CalibrationFile>? candidates;

    /// <summary>
    /// Every file that <see cref="For"/> may choose from, in a fixed order: what a batch must watch for changes.
    /// </summary>
    /// <exception cref="BadFileException">The folder is missing, or holds no calibration.</exception>
    internal IReadOnlyList<string> Files => Candidates.ConvertAll(file => file.Path);

    internal string Location => path;

    private List<CalibrationFile> Candidates => candidates ??= FindCandidates();

    /// <summary>The calibration for a capture's satellite and sensor window. Equal requests get the same instance.</summary>
    /// <exception cref="BadFileException">The cube is no HYPSO capture, or no sound file in the folder fits it.</exception>
    public CalibrationSet For(CubeInfo info)
    {
        Window window = WindowOf(info);
        lock (gate)
        {
            foreach ((Window known, CalibrationSet set) in loaded)
            {
                if (known == window)
                {
                    return set;
                }
            }

            loaded.Add((window, Load(window, info)));
            return loaded[^1].Set;
        }
    }

    private static Window WindowOf(CubeInfo info)
    {
        CaptureSettings capture = info.Capture ?? throw info.Refusal(
            "it does not give a HYPSO capture's exposure and sensor window, which calibration needs",
            $"Give the L1A file or the raw capture folder, or leave out {InputKeys.Calibration}.");
        (int firstBand, int stray) = Math.DivRem(capture.FirstColumn - Hypso.NominalFirstColumn, Hypso.NominalBinFactor);
        int bands = info.SensorShape.Bands;
        if (capture.BinFactor != Hypso.NominalBinFactor || stray != 0 || firstBand < 0 || firstBand + bands > Hypso.Bands)
        {
            throw info.Refusal(
                Invariant($"its {bands} bands of {capture.BinFactor} columns from column {capture.FirstColumn} are not among ")
                    + Invariant($"the calibrated {Hypso.Bands} of {Hypso.NominalBinFactor} from {Hypso.NominalFirstColumn}"),
                $"Leave out {InputKeys.Calibration} to work on the counts.");
        }

        return new Window(capture.IsHypso2, capture.FirstRow, capture.RowsPerSample, info.SensorShape.Samples, firstBand, bands);
    }

    private static double[]? Cut(CalibrationFile? file, Window window)
    {
        if (file?.Read() is not { } whole)
        {
            return null;
        }

        if (file.Kind == CalibrationKind.BandCentres)
        {
            return whole.AsSpan(window.FirstBand, window.Bands).ToArray();
        }

        if (whole.Length == window.Samples * window.Bands)
        {
            return whole;
        }

        double[] part = new double[window.Samples * window.Bands];
        for (int sample = 0; sample < window.Samples; sample++)
        {
            int row = window.FirstRow + sample * window.RowsPerSample - file.FirstRow;
            Array.Copy(whole, row * Hypso.Bands + window.FirstBand, part, sample * window.Bands, window.Bands);
        }

        return part;
    }

    /// <summary>
    /// The mode's own matrix before a window of the wide one, then the highest version, then the quicker format.
    /// </summary>
    private static long Rank(CalibrationFile file) => (file.IsWide ? 0 : 1L << 40) + 2L * file.Version + (file.IsText ? 0 : 1);

    private CalibrationSet Load(Window window, CubeInfo info)
    {
        CalibrationFile radiometric = Choose(CalibrationKind.Radiometric, window) ?? throw NoneFits(window, info);
        CalibrationFile? smile = Choose(CalibrationKind.Smile, window);
        CalibrationFile? destriping = Choose(CalibrationKind.Destriping, window);
        CalibrationFile? centres = Choose(CalibrationKind.BandCentres, window);
        List<CalibrationFile?> used = [radiometric, smile, destriping, centres];
        return new CalibrationSet(window.Samples, window.Bands, Cut(radiometric, window)!)
        {
            SampleWavelengthsNm = Cut(smile, window),
            DestripingFactors = Cut(destriping, window),
            BandWavelengthsNm = Cut(centres, window),
            Files = used.FindAll(file => file is not null).ConvertAll(file => file!.Path),
        };
    }

    private CalibrationFile? Choose(CalibrationKind kind, Window window)
    {
        List<CalibrationFile> fitting = Candidates.FindAll(file => file.Kind == kind && window.IsIn(file));
        fitting.Sort((a, b) => Rank(a) == Rank(b) ? string.CompareOrdinal(a.Path, b.Path) : Rank(b).CompareTo(Rank(a)));
        if (fitting is [var first, var second, ..] && Rank(first) == Rank(second))
        {
            string both = $"{Path.GetRelativePath(path, first.Path)} and {Path.GetRelativePath(path, second.Path)}";
            throw new BadFileException(path, $"{both} are the same version of the same calibration", "Move one of them away.");
        }

        return fitting.Count > 0 ? fitting[0] : null;
    }

    private BadFileException NoneFits(Window window, CubeInfo info)
    {
        string needed = $"it has no radiometric matrix for {info.Capture!.Instrument}";
        string name = window.IsHypso2 ? "h2_radiometric_calibration_matrix_wide.npz" : NameExample;
        return Candidates.Exists(file => file.Kind == CalibrationKind.Radiometric && file.IsHypso2 == window.IsHypso2)
            ? new(
                path,
                Invariant($"{needed} that covers sensor rows {window.FirstRow} to {window.LastRow}, which {info.Source} holds"),
                Invariant($"Add the wide matrix (rows {Hypso.WideFirstRow} to {Hypso.WideFirstRow + Hypso.WideSamples - 1}), ")
                    + $"or leave out {InputKeys.Calibration}.")
            : new(
                path,
                $"{needed}, which took {info.Source}",
                $"Add a file named like {name}; the other satellite's do not apply.");
    }

    private List<CalibrationFile> FindCandidates()
    {
        if (!Directory.Exists(path))
        {
            string cause = File.Exists(path) ? "it is a file, not a folder" : "there is no such folder";
            throw new BadFileException(path, cause, $"Give {InputKeys.Calibration} the folder that holds the matrices.");
        }

        var found = new List<CalibrationFile>();
        AddFrom(path, found);
        if (found.Count == 0)
        {
            // NTNU's package keeps each satellite's files in a folder of its own.
            Array.ForEach(InputFile.FoldersIn(path), folder => AddFrom(folder, found));
        }

        return found.Count > 0
            ? found
            : throw new BadFileException(
                path, "it holds no calibration files", $"Give a folder with files named like {NameExample}.");

        static void AddFrom(string folder, List<CalibrationFile> found)
        {
            foreach (string file in InputFile.FilesIn(folder))
            {
                if (CalibrationFile.FromName(file) is { } known)
                {
                    found.Add(known);
                }
            }
        }
    }

    /// <summary>The part of a satellite's sensor that a capture used.</summary>
    private sealed record Window(bool IsHypso2, int FirstRow, int RowsPerSample, int Samples, int FirstBand, int Bands)
    {
        public long LastRow => FirstRow + (Samples - 1L) * RowsPerSample;

        public bool IsIn(CalibrationFile file) => file.IsHypso2 == IsHypso2
            && (file.Kind == CalibrationKind.BandCentres
                || (RowsPerSample > 0 && FirstRow >= file.FirstRow && LastRow < file.FirstRow + file.Rows));
    }
}
