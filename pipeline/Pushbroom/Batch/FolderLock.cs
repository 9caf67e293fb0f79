namespace Pushbroom.Batch;

/// <summary>Locks by which runs share an output folder. The system releases them when a process ends, however it ends.</summary>
internal static class FolderLock
{
    public const string FolderName = ".locks";
    private const int PollMs = 50;

    /// <summary>The lock, or null if another run has it. A shared lock keeps out only those who want it alone.</summary>
    public static FileStream? TryTake(string folder, string name, bool isShared = false)
    {
        // The files are never removed: two runs could then hold two files of one name.
        string path = Path.Combine(folder, FolderName, name);
        try
        {
            Directory.CreateDirectory(Path.Combine(folder, FolderName));
            return TryOpen(path, FileMode.OpenOrCreate, isShared);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string cause = $"it cannot be written to ({error.Message.TrimEnd('.')})";
            throw new BadFileException(folder, cause, "Check that it is a folder, its permissions and free space.", error);
        }
    }

    /// <summary>Waits for the lock.</summary>
    public static FileStream Take(string folder, string name, bool isShared = false, CancellationToken cancellation = default)
    {
        FileStream? held;
        while ((held = TryTake(folder, name, isShared)) is null)
        {
            Thread.Sleep(PollMs);
            cancellation.ThrowIfCancellationRequested();
        }

        return held;
    }

    /// <summary>Opens and locks a file, or gives null if someone else has locked it.</summary>
    public static FileStream? TryOpen(string path, FileMode mode, bool isShared)
    {
        const int BusyOnLinux = 11, BusyOnMacOs = 35, BusyOnWindows = unchecked((int)0x80070020);
        try
        {
            FileAccess access = isShared ? FileAccess.Read : FileAccess.ReadWrite;
            return new FileStream(path, mode, access, isShared ? FileShare.ReadWrite : FileShare.None, bufferSize: 0);
        }
        catch (IOException error) when (error.HResult is BusyOnLinux or BusyOnMacOs or BusyOnWindows)
        {
            return null;
        }
    }
}
