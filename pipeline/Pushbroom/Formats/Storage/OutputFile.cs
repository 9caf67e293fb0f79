using System.Runtime.InteropServices;

namespace Pushbroom.Formats;

/// <summary>A file written under a temporary name and renamed when whole. Disposed uncommitted, it leaves nothing.</summary>
internal sealed class OutputFile : IDisposable
{
    /// <summary>The ending of unfinished files, which only a killed process leaves.</summary>
    public const string UnfinishedEnding = ".partial";

    /// <summary>Makes the folder if need be, and refuses to replace any of <paramref name="inputs"/>.</summary>
    public OutputFile(string path, IEnumerable<string>? inputs = null)
    {
        ThrowIfInput(path, inputs ?? []);
        FinalPath = path;
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        TemporaryPath = Path.Combine(folder, $".{Path.GetRandomFileName()}{UnfinishedEnding}");
        try
        {
            Directory.CreateDirectory(folder);
            Stream = new FileStream(TemporaryPath, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
            Unfinished.Add(TemporaryPath);
        }
        catch (Exception error) when (IsDiskError(error))
        {
            throw Failure(error);
        }
    }

    public string FinalPath { get; }

    public string TemporaryPath { get; }

    /// <summary>Unbuffered. Prefer <see cref="Write"/>, whose errors name the file.</summary>
    public FileStream Stream { get; }

    public static void WriteText(string path, string text, IEnumerable<string>? inputs = null) =>
        WriteBytes(path, System.Text.Encoding.UTF8.GetBytes(text), inputs);

    public static void WriteBytes(string path, ReadOnlySpan<byte> bytes, IEnumerable<string>? inputs = null)
    {
        using var file = new OutputFile(path, inputs);
        file.Write(0, bytes);
        file.Commit();
    }

    public static void ThrowIfInput(string path, IEnumerable<string> inputs)
    {
        if (File.Exists(path) && inputs.Select(RealPath).Contains(RealPath(path)))
        {
            throw new BadFileException(path, "it is an input, and inputs are never overwritten", "Choose another output.");
        }
    }

    /// <summary>The absolute path with every symbolic link resolved.</summary>
    public static string RealPath(string path)
    {
        string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(full) is not { } parent)
        {
            return full;
        }

        var entry = new FileInfo(Path.Combine(RealPath(parent), Path.GetFileName(full)));
        return entry.LinkTarget is null ? entry.FullName : RealPath(entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }

    /// <summary>A temporary file that not even a kill leaves behind.</summary>
    public static FileStream Nameless()
    {
        string name = Path.GetTempFileName();
        var stream = new FileStream(name, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);
        File.Delete(name);
        return stream;
    }

    /// <summary>Writes at a position. Safe from several threads at once.</summary>
    public void Write(long offset, ReadOnlySpan<byte> bytes)
    {
        try
        {
            RandomAccess.Write(Stream.SafeFileHandle, bytes, offset);
        }
        catch (Exception error) when (IsDiskError(error))
        {
            throw Failure(error);
        }
    }

    /// <summary>Reads what was written. Safe from several threads at once.</summary>
    public void ReadBack(long offset, Span<byte> bytes)
    {
        if (RandomAccess.Read(Stream.SafeFileHandle, bytes, offset) < bytes.Length)
        {
            throw new BadFileException(FinalPath, "its temporary file was cut short", "Check the disk, and try again.");
        }
    }

    public void Commit()
    {
        try
        {
            Stream.Dispose();
            File.Move(TemporaryPath, FinalPath, overwrite: true);
        }
        catch (Exception error) when (IsDiskError(error))
        {
            throw Failure(error);
        }
    }

    public void Dispose()
    {
        Stream.Dispose();
        Unfinished.Remove(TemporaryPath);
    }

    /// <summary>A limit on the size of files gives the last of these.</summary>
    public static bool IsDiskError(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    private BadFileException Failure(Exception error)
    {
        // .NET's own messages name the temporary file. On Unix, a positive HResult is the system's error number.
        const int NameTaken = 17;
        string cause = error switch
        {
            ArgumentOutOfRangeException => "the file is too large",
            UnauthorizedAccessException => "permission is denied",
            DirectoryNotFoundException or FileNotFoundException or { HResult: NameTaken } =>
                "its folder is missing, or is a file",
            { HResult: > 0 } => Marshal.GetPInvokeErrorMessage(error.HResult),
            _ => error.Message.TrimEnd('.'),
        };
        return new BadFileException(
            FinalPath, $"it cannot be written ({cause})", "Check the folder, its permissions and free space.", error);
    }
}
