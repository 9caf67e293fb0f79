namespace Pushbroom.Formats;

/// <summary>Opens files for reading, with errors that name the file and the remedy.</summary>
internal static class InputFile
{
    /// <summary>An unbuffered stream, which may be a pipe.</summary>
    public static FileStream Open(string path)
    {
        if (Directory.Exists(path))
        {
            throw new BadFileException(path, "it is a folder, where a file is needed", "Name the file itself.");
        }

        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            // .NET lists a name in a legacy code page with this letter in it, and cannot open it.
            throw path.Contains('\uFFFD')
                ? new BadFileException(path, "its name is not in UTF-8", "Rename it.", error)
                : new BadFileException(path, "there is no such file", "Check the name and the folder.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Unreadable(path, error);
        }
    }

    /// <summary>The size of a file, or of the one that it links to.</summary>
    public static long Length(string path)
    {
        using FileStream file = Open(path);
        return file.CanSeek ? file.Length : 0;
    }

    /// <summary>The whole of a file or pipe. A file past the limit is refused before any of it is read.</summary>
    public static ArraySegment<byte> ReadAll(string path, int mostMegabytes)
    {
        using FileStream file = Open(path);
        long mostBytes = (long)mostMegabytes << 20;
        long knownBytes = file.CanSeek ? file.Length : 0;
        byte[] bytes = new byte[knownBytes <= mostBytes ? knownBytes + 1 : 0];
        int length = 0;
        try
        {
            while (bytes.Length > 0 && length <= mostBytes)
            {
                length += file.ReadAtLeast(bytes.AsSpan(length), bytes.Length - length, throwOnEndOfStream: false);
                if (length < bytes.Length)
                {
                    return new ArraySegment<byte>(bytes, 0, length);
                }

                Array.Resize(ref bytes, (int)Math.Min(mostBytes + 1, 2L * length + 4096));
            }
        }
        catch (IOException error)
        {
            throw Unreadable(path, error);
        }

        throw new BadFileException(
            path,
            Invariant($"it is past the limit of {mostMegabytes} MB for a file of this kind"),
            "Check that it is the right file, or cut it down to the part that is needed.");
    }

    /// <summary>The files directly in a folder, in an order that does not depend on the file system or the locale.</summary>
    public static string[] FilesIn(string folder) => List(folder, Directory.GetFiles);

    public static string[] FoldersIn(string folder) => List(folder, Directory.GetDirectories);

    public static BadFileException Unreadable(string path, Exception error) =>
        new(path, $"it cannot be read ({error.Message.TrimEnd('.')})", "Check its permissions and the disk.", error);

    private static string[] List(string folder, Func<string, string[]> list)
    {
        try
        {
            string[] entries = list(folder);
            Array.Sort(entries, StringComparer.Ordinal);
            return entries;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Unreadable(folder, error);
        }
    }
}
