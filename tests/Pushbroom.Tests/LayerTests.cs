using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;

namespace Pushbroom.Tests;

/// <summary>
/// A type's layer is the folder of its file, since released types keep the namespaces of the folders that they left. The kernels
/// and the command line are projects of their own, which the compiler keeps in order.
/// </summary>
public sealed partial class LayerTests
{
    /// <summary>The loose files at the top, and Options/ with them, since its errors are among theirs.</summary>
    private const string Basics = "Basics";

    private static readonly string[] Layers =
    [
        Basics, "Geometry", "Cubes", "Stages", "Alignment", "Planning", "Analysis", "Mapping", "Formats", "Reports",
        "Simulation", "Batch", "Demo",
    ];

    private static readonly Dictionary<string, string> FolderOfType = FindFolders();

    [Fact]
    public void Every_folder_is_a_layer() => Assert.Equal(Layers.Order(), FolderOfType.Values.Distinct().Order());

    [Fact]
    public void Folders_build_only_on_those_before_them()
    {
        IType[] types = [.. new ArchLoader().LoadAssembly(typeof(Warning).Assembly).Build().Types];
        Assert.DoesNotContain(
            types.Select(Outermost),
            name => name.StartsWith("Pushbroom.", StringComparison.Ordinal) && !FolderOfType.ContainsKey(name));

        (string User, string Used)[] uses =
        [
            .. types.SelectMany(type => type.Dependencies.Select(use => (User: Outermost(type), Used: Outermost(use.Target))))
                .Where(use => FolderOfType.ContainsKey(use.User) && FolderOfType.ContainsKey(use.Used))
                .Distinct(),
        ];
        Assert.Contains(("Pushbroom.Stages.Bin", "Pushbroom.Cubes.Cube"), uses);

        string[] upward =
        [
            .. uses.Where(use => Rank(use.User) < Rank(use.Used))
                .Select(use => $"{Describe(use.User)} uses {Describe(use.Used)}")
                .Order(),
        ];
        Assert.True(upward.Length == 0, $"The order is {string.Join(", ", Layers)}, but:\n{string.Join('\n', upward)}");
    }

    private static int Rank(string type) => Array.IndexOf(Layers, FolderOfType[type]);

    private static string Describe(string type) => $"{FolderOfType[type]}/{type.Split('.')[^1]}";

    /// <summary>A nested type counts as the one around it, and a generic one goes by its plain name.</summary>
    private static string Outermost(IType type) => type.FullName.Split('+', '/', '`', '<', '[', '&')[0];

    private static Dictionary<string, string> FindFolders()
    {
        string library = Path.Combine(Repository.Root, "pipeline", "Pushbroom");
        var folders = new Dictionary<string, string>();
        foreach (string path in Directory.EnumerateFiles(library, "*.cs", SearchOption.AllDirectories))
        {
            string source = File.ReadAllText(path);
            string folder = Path.GetRelativePath(library, path).Split(Path.DirectorySeparatorChar) switch
            {
                [_] or ["Options", ..] => Basics,
                var parts => parts[0],
            };
            foreach (Match declaration in TypeDeclaration().Matches(source))
            {
                folders[$"{Namespace().Match(source).Groups[1]}.{declaration.Groups[1]}"] = folder;
            }
        }

        return folders;
    }

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    [GeneratedRegex(
        @"^(?:public|internal) (?:[a-z]+ )*(?:class|record|struct|interface|enum|delegate \S+) ([A-Z]\w*)",
        RegexOptions.Multiline)]
    private static partial Regex TypeDeclaration();
}
