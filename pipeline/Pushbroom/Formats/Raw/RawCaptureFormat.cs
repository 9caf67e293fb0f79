using Pushbroom.Cubes;

namespace Pushbroom.Formats;

/// <summary>A HYPSO capture as downlinked: its folder, or the cube in it.</summary>
internal sealed class RawCaptureFormat : CubeFormat
{
    public override string Name => "a raw HYPSO capture";

    public override string Input => "a raw HYPSO capture folder";

    public override IReadOnlyList<string> Endings => [];

    public override bool Recognises(InputProbe input) => RawCaptureFolder.IsCapture(input.Path);

    public override StoredCube Open(string path, InputOptions options) => RawCaptureFolder.Open(path, options);

    public override bool IsCaptureFile(string file) => RawCaptureFolder.IsCapture(file);

    public override bool IsCaptureFolder(string folder) => RawCaptureFolder.IsCapture(folder);

    /// <summary>The cubes of raw captures all have one name; their folders tell them apart.</summary>
    public override string? StemOf(string fullPath)
    {
        string folder = RawCaptureFolder.FolderOf(fullPath);
        return File.Exists(fullPath) && IsCaptureFile(fullPath) && IsCaptureFolder(Path.GetDirectoryName(fullPath)!)
            ? Path.GetFileName(folder)
            : null;
    }
}
