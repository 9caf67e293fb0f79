using System.Collections.Concurrent;

namespace Pushbroom.Formats;

/// <summary>The temporary files and folders of this process, so that they can be removed when a signal ends it.</summary>
internal static class Unfinished
{
    private static readonly ConcurrentDictionary<string, bool> Paths = new();

    public static void Add(string path) => Paths[path] = true;

    /// <summary>Deletes it, unless it is gone already.</summary>
    public static void Remove(string path)
    {
        if (Directory.Exists(path))
        {
            Directory.Delete(path, recursive: true);
        }
        else if (File.Exists(path))
        {
            File.Delete(path);
        }

        Paths.TryRemove(path, out _);
    }

    public static void RemoveAll()
    {
        foreach (string path in Paths.Keys)
        {
            try
            {
                Remove(path);
            }
            catch (Exception error) when (OutputFile.IsDiskError(error))
            {
                // Its owner is still at work, and may have got there first. The others must still go.
            }
        }
    }
}
