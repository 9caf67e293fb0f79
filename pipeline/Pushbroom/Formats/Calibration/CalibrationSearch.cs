namespace Pushbroom.Formats;

/// <summary>Finds the calibration files in a folder, or else in the nearest folders within it that hold any.</summary>
internal static class CalibrationSearch
{
    public const string NameExample = "h1_radiometric_calibration_matrix_full_moved.npz";

    // NTNU's package keeps them as in hypso1_calibration/hypso1_calibration/data/radiometric.
    private const int MostDepth = 4;
    private const int MostFolders = 2000;

    /// <exception cref="BadFileException">The folder is missing, or holds no calibration.</exception>
    public static List<CalibrationFile> In(string path)
    {
        if (!Directory.Exists(path))
        {
            string cause = File.Exists(path) ? "it is a file, not a folder" : "there is no such folder";
            throw new BadFileException(path, cause, $"Give {InputKeys.Calibration} the folder that holds the matrices.");
        }

        string[] folders = [path];
        for (int depth = 0; depth <= MostDepth && folders.Length <= MostFolders; depth++)
        {
            List<CalibrationFile> found = Named(folders.SelectMany(InputFile.FilesIn));
            if (found.Count > 0)
            {
                return found;
            }

            folders = [.. folders.SelectMany(InputFile.FoldersIn).Where(folder => !Path.GetFileName(folder).StartsWith('.'))];
        }

        throw new BadFileException(path, "it holds no calibration files", $"Give a folder with files named like {NameExample}.");
    }

    private static List<CalibrationFile> Named(IEnumerable<string> paths)
    {
        var told = new List<CalibrationFile>();
        var untold = new List<CalibrationFile>();
        foreach (string path in paths)
        {
            if (CalibrationName.Of(path) is { } name)
            {
                (name.IsHypso2 is null ? untold : told).Add(new CalibrationFile(path, name, name.IsHypso2 == true));
            }
        }

        return told.Count == 0 ? [] : [.. told, .. untold.Select(file => file with { IsHypso2 = IsOfHypso2(file, told) })];
    }

    /// <summary>
    /// Wavelengths that name no satellite are those of the matrices nearest to them. Where both satellites share a folder,
    /// NTNU's file with a version is HYPSO-2's.
    /// </summary>
    private static bool IsOfHypso2(CalibrationFile file, List<CalibrationFile> told)
    {
        static string[] Folders(CalibrationFile of) => Path.GetDirectoryName(of.Path)!.Split(Path.DirectorySeparatorChar);
        int Nearness(CalibrationFile other) => Folders(file).AsSpan().CommonPrefixLength(Folders(other));

        int nearest = told.Max(Nearness);
        bool[] satellites = [.. told.Where(other => Nearness(other) == nearest).Select(other => other.IsHypso2).Distinct()];
        return satellites is [var only] ? only : file.Name.Version > 0;
    }
}
