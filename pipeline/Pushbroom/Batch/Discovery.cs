using Pushbroom.Formats;

namespace Pushbroom.Batch;

/// <summary>Finds the captures among files and folders, in an order that is the same on every machine.</summary>
internal sealed class Discovery
{
    private readonly string? outputFolder;
    private readonly List<Capture> found = [];
    private readonly List<string> passedProducts = [];
    private readonly List<string> others = [];
    private readonly HashSet<string> openFolders = [];

    private Discovery(string? outputFolder) =>
        this.outputFolder = outputFolder is null ? null : OutputFile.RealPath(outputFolder);

    /// <summary>A file that is named is always taken, so that a missing or foreign one fails by name.</summary>
    public static List<Capture> Find(IEnumerable<string> inputs, string? outputFolder = null, PassedOver? passed = null)
    {
        var discovery = new Discovery(outputFolder);
        foreach (string input in inputs)
        {
            discovery.AddInput(input);
        }

        List<Capture> captures = [.. discovery.found.DistinctBy(capture => capture.Identity)];
        captures.Sort((a, b) => string.CompareOrdinal(a.Identity, b.Identity));
        HashSet<string> taken = [.. captures.Select(capture => capture.Identity)];
        passed?.Files.AddRange(discovery.others.Where(file => !taken.Contains(new Capture(file).Identity)));

        // Names that differ only in case are one name on some disks.
        ILookup<string, Capture> byName = captures.ToLookup(capture => capture.Name, StringComparer.OrdinalIgnoreCase);
        return captures.ConvertAll(capture => capture with { SharesName = byName[capture.Name].Count() > 1 });
    }

    private static bool IsHidden(string path) => Path.GetFileName(path).StartsWith('.');

    /// <summary>The files that earlier runs made in a folder.</summary>
    private static HashSet<string> ProductsIn(string folder)
    {
        var products = new HashSet<string>();
        foreach (CaptureFiles files in CaptureFiles.AllIn(folder))
        {
            products.UnionWith(CaptureState.Read(files).Outputs);
        }

        return products;
    }

    private void AddInput(string input)
    {
        if (!Directory.Exists(input))
        {
            found.Add(new Capture(input));
            return;
        }

        int before = found.Count;
        passedProducts.Clear();
        Search(input, isNamed: true);

        // A folder of nothing but products is named in order to process those further.
        if (found.Count == before)
        {
            found.AddRange(passedProducts.Select(product => new Capture(product)));
        }

        if (found.Count == before)
        {
            using var probe = new InputProbe(input);
            BadFileException problem = ForeignFile.Refusal(probe)
                ?? new BadFileException(input, "it holds no captures", $"A capture is {CubeFormats.Inputs}.");
            found.Add(new Capture(input) { Problem = problem.Message });
        }
    }

    private void Search(string folder, bool isNamed)
    {
        string real = OutputFile.RealPath(folder);
        bool isOutput = real == outputFolder;
        if (!openFolders.Add(real))
        {
            return; // A link that leads back up.
        }

        try
        {
            if (CubeFormats.IsCaptureFolder(folder))
            {
                found.Add(new Capture(folder) { WasFound = !isNamed });
                return;
            }

            AddFiles(folder, mayTakeProducts: isNamed && !isOutput);
            foreach (string inner in InputFile.FoldersIn(folder))
            {
                if (!IsHidden(inner) && OutputFile.RealPath(inner) != outputFolder)
                {
                    Search(inner, isNamed: false);
                }
            }
        }
        catch (BadFileException error)
        {
            found.Add(new Capture(folder) { Problem = error.Message });
        }
        finally
        {
            openFolders.Remove(real);
        }
    }

    private void AddFiles(string folder, bool mayTakeProducts)
    {
        string[] files = Array.FindAll(InputFile.FilesIn(folder), file => !IsHidden(file));
        string[] cubes = Array.FindAll(files, CubeFormats.IsCaptureFile);
        HashSet<string> companions = cubes.SelectMany(CubeFormats.CompanionsOf).ToHashSet(StringComparer.OrdinalIgnoreCase);
        HashSet<string> products = cubes.Length > 0 ? ProductsIn(folder) : [];

        // Of an earlier run's many files, only the cubes could be missed.
        bool holdsResults = products.Count > 0 || Path.GetFileName(folder) == CaptureFiles.ReportFolder;
        bool IsCompanion(string file) => companions.Contains(Path.GetFileName(CubeFormats.MainFileOf(file)));
        others.AddRange((holdsResults ? cubes : files).Where(file => !IsCompanion(file)));
        foreach (string cube in cubes.Where(cube => !companions.Contains(Path.GetFileName(cube))))
        {
            if (!products.Contains(Path.GetFileName(cube)))
            {
                found.Add(new Capture(cube) { WasFound = true });
            }
            else if (mayTakeProducts)
            {
                passedProducts.Add(cube);
            }
        }
    }
}
