using Pushbroom.Cubes;

namespace Pushbroom.Formats;

/// <summary>ENVI: a text header, and a flat binary beside it.</summary>
internal sealed class EnviFormat : CubeFormat
{
    private static readonly string[] CompanionWords = ["_loc", "_igm", "_obs", "_glt"];

    public override string Name => "ENVI";

    public override string Input => "an ENVI header or its binary";

    public override IReadOnlyList<string> Endings => [".hdr"];

    public override IReadOnlyList<string> OutputEndings => Endings;

    public override bool Recognises(InputProbe input) => !input.IsFolder && EnviReader.IsEnvi(input.Path);

    public override StoredCube Open(string path, InputOptions options) => EnviReader.Open(path);

    public override void Write(Cube cube, string path) => EnviWriter.Write(cube, path);

    /// <summary>Its location files, and the observation and lookup files that AVIRIS names after them.</summary>
    public override IEnumerable<string> CompanionsOf(string file) =>
        from location in EnviFiles.LocationHeadersOf(file)
        from stated in CompanionWords[..2]
        from word in CompanionWords
        select Path.GetFileName(location).Replace(stated, word, StringComparison.OrdinalIgnoreCase);

    public override string? MainFileOf(string path) =>
        EnviFiles.IsHeader(path) ? path : Directory.Exists(path) ? null : EnviFiles.HeaderOf(path);

    /// <summary>A header may be named after the whole of its binary, as in <c>scene.img.hdr</c>.</summary>
    public override string? StemOf(string fullPath)
    {
        string? stem = Path.GetFileNameWithoutExtension(MainFileOf(fullPath));
        bool namesItsBinary =
            Path.GetExtension(stem)?.ToLowerInvariant() is ".img" or ".dat" or ".raw" or ".bip" or ".bil" or ".bsq";
        return namesItsBinary ? Path.GetFileNameWithoutExtension(stem) : stem;
    }
}
