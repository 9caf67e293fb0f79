using Pushbroom.Cubes;

namespace Pushbroom.Formats;

/// <summary>One way to store a cube: its name and endings, and how it is recognised, opened and written.</summary>
internal abstract class CubeFormat
{
    /// <summary>As in "it is not GeoTIFF".</summary>
    public abstract string Name { get; }

    /// <summary>What a user names to read it, as in "a GeoTIFF file".</summary>
    public virtual string Input => $"a {Name} file";

    /// <summary>The endings that promise this format, in lower case, the usual one first.</summary>
    public abstract IReadOnlyList<string> Endings { get; }

    /// <summary>The endings that it is written under; none if it is only read.</summary>
    public virtual IReadOnlyList<string> OutputEndings => [];

    /// <summary>Whether a line can be read without all those before it.</summary>
    public virtual bool ReadsAnyLine => true;

    /// <summary>Whether an input that was named is of this format: by its content, where that tells.</summary>
    public abstract bool Recognises(InputProbe input);

    /// <summary>Opens an input that it recognises. Telemetry and control points are applied afterwards.</summary>
    public abstract StoredCube Open(string path, InputOptions options);

    public virtual void Write(Cube cube, string path) => throw new NotSupportedException($"{Name} is only read.");

    /// <summary>Whether a search takes this file as a capture. It goes by name, so that a damaged one fails by name.</summary>
    public virtual bool IsCaptureFile(string file) => HasEnding(file);

    /// <summary>Whether a search takes this whole folder as one capture.</summary>
    public virtual bool IsCaptureFolder(string folder) => false;

    /// <summary>The names of the files beside a capture that belong to it, and are no captures themselves.</summary>
    public virtual IEnumerable<string> CompanionsOf(string file) => [];

    /// <summary>The file that stands for a cube that can be named in several ways; null for another format's.</summary>
    public virtual string? MainFileOf(string path) => null;

    /// <summary>The name for a file's products, where that is not its own without the ending; else null.</summary>
    public virtual string? StemOf(string fullPath) => null;

    public bool HasEnding(string path) => EndsInAny(path, Endings);

    public bool IsOutputName(string path) => EndsInAny(path, OutputEndings);

    private static bool EndsInAny(string path, IReadOnlyList<string> endings) =>
        endings.Any(ending => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase));
}
