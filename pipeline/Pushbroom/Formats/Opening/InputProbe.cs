using Microsoft.Win32.SafeHandles;

namespace Pushbroom.Formats;

/// <summary>A first look at an input, opened once for every format to recognise it by.</summary>
internal sealed class InputProbe : IDisposable
{
    private const int StartBytes = 512;

    private readonly FileStream? file;
    private readonly byte[] start = [];

    /// <exception cref="BadFileException">It is missing or cannot be read.</exception>
    public InputProbe(string path)
    {
        Path = path;
        file = Directory.Exists(path) ? null : InputFile.Open(path);
        if (Handle is { } handle)
        {
            start = new byte[StartBytes];
            Array.Resize(ref start, RandomAccess.Read(handle, start, 0));
        }
    }

    public string Path { get; }

    public bool IsFolder => file is null;

    public bool IsPipe => file is { CanSeek: false };

    /// <summary>Null for a folder or a pipe.</summary>
    public SafeFileHandle? Handle => file is { CanSeek: true } ? file.SafeFileHandle : null;

    /// <summary>A file's first 512 bytes, or as many as it has.</summary>
    public ReadOnlySpan<byte> Start => start;

    public void Dispose() => file?.Dispose();
}
