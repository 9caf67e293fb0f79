using Pushbroom.Cubes;

namespace Pushbroom.Formats.GeoTiff;

/// <summary>GeoTIFF, with BigTIFF, cloud-optimised files and plain TIFF.</summary>
internal sealed class GeoTiffFormat : CubeFormat
{
    public static GeoTiffFormat Instance { get; } = new();

    public override string Name => "GeoTIFF";

    public override IReadOnlyList<string> Endings => [".tif", ".tiff"];

    public override IReadOnlyList<string> OutputEndings => Endings;

    /// <summary>The header that ENVI saves beside a TIFF, with what TIFF cannot hold; else null.</summary>
    public static EnviHeader? HeaderBeside(string path)
    {
        try
        {
            string? found = Array.Find([path + ".hdr", Path.ChangeExtension(path, ".hdr")], File.Exists);
            EnviHeader? header = found is null ? null : EnviHeader.Read(found);
            return TextColumn.KeyOf(header?.Text("file type") ?? "") == "tiff" ? header : null;
        }
        catch (BadFileException)
        {
            return null; // It is some other file's, and is judged if that is opened.
        }
    }

    public override IEnumerable<string> CompanionsOf(string file) =>
        HeaderBeside(file) is { } header ? [Path.GetFileName(header.Path)] : [];

    /// <summary>The signature is so short that an ENVI binary may begin with it.</summary>
    public override bool Recognises(InputProbe input) =>
        input.Start is [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..]
        && EnviFiles.HeaderOf(input.Path) is null;

    public override StoredCube Open(string path, InputOptions options) => GeoTiffReader.Open(path);

    public override void Write(Cube cube, string path) => GeoTiffCube.Write(cube, path);
}
