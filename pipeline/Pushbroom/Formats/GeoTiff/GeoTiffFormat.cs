using Pushbroom.Cubes;

namespace Pushbroom.Formats.GeoTiff;

/// <summary>GeoTIFF, with BigTIFF, cloud-optimised files and plain TIFF.</summary>
internal sealed class GeoTiffFormat : CubeFormat
{
    public static GeoTiffFormat Instance { get; } = new();

    public override string Name => "GeoTIFF";

    public override IReadOnlyList<string> Endings => [".tif", ".tiff"];

    public override IReadOnlyList<string> OutputEndings => Endings;

    /// <summary>The signature is so short that an ENVI binary may begin with it.</summary>
    public override bool Recognises(InputProbe input) =>
        input.Start is [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..]
        && EnviFiles.HeaderOf(input.Path) is null;

    public override StoredCube Open(string path, InputOptions options) => GeoTiffReader.Open(path);

    public override void Write(Cube cube, string path) => GeoTiffCube.Write(cube, path);
}
