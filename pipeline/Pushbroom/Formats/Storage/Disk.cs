using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Pushbroom.Formats;

/// <summary>Waits until files would outlast a power cut.</summary>
internal static class Disk
{
    /// <summary>The files' bytes, and then their names in the folder.</summary>
    public static void Sync(string folder, IEnumerable<string> names)
    {
        foreach (string path in names.Select(name => Path.Combine(folder, name)))
        {
            try
            {
                // Windows flushes only what is open for writing.
                using SafeFileHandle file =
                    File.OpenHandle(path, access: OperatingSystem.IsWindows() ? FileAccess.Write : FileAccess.Read);
                RandomAccess.FlushToDisk(file);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                throw new BadFileException(path, "it did not reach the disk", "Check the disk and its free space.", error);
            }
        }

        // .NET does not open folders.
        const int ReadOnly = 0;
        if (!OperatingSystem.IsWindows() && Open(Encoding.UTF8.GetBytes(folder + '\0'), ReadOnly) is >= 0 and var descriptor)
        {
            using var handle = new SafeFileHandle(descriptor, ownsHandle: true);
            RandomAccess.FlushToDisk(handle);
        }
    }

    [DllImport("libc", EntryPoint = "open")]
    private static extern int Open(byte[] path, int flags);
}
