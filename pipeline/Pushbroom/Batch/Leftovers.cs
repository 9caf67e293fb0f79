using Pushbroom.Formats;

namespace Pushbroom.Batch;

/// <summary>Removes the temporary files of runs that were killed.</summary>
internal static class Leftovers
{
    private const string RunLock = "run";

    /// <summary>Held while a run writes, so that no other takes its temporary files for leftovers.</summary>
    public static IDisposable Protect(string folder, CancellationToken cancellation) =>
        FolderLock.Take(folder, RunLock, isShared: true, cancellation);

    /// <summary>Does nothing while any run is at work in the folder; the last one to end cleans up.</summary>
    public static void Remove(string folder, TimeSpan leastAge = default)
    {
        using FileStream? alone = FolderLock.TryTake(folder, RunLock);
        if (alone is null)
        {
            return;
        }

        string report = Path.Combine(folder, CaptureFiles.ReportFolder);
        string[] folders = Directory.Exists(report) ? [folder, report] : [folder];
        foreach (string file in folders.SelectMany(InputFile.FilesIn).Where(IsTemporary))
        {
            if (leastAge == default || DateTime.UtcNow - File.GetLastWriteTimeUtc(file) >= leastAge)
            {
                RemoveUnlessOpen(file);
            }
        }
    }

    /// <summary>The form that <see cref="OutputFile"/> gives: a dot, a random name of 8 and 3 letters, and the ending.</summary>
    private static bool IsTemporary(string path) =>
        Path.GetExtension(path) == OutputFile.UnfinishedEnding
        && Path.GetFileNameWithoutExtension(path) is { Length: 13 } and ['.', .., '.', _, _, _];

    private static void RemoveUnlessOpen(string file)
    {
        try
        {
            // Other commands write to the folder without its lock, but each locks the file that it writes.
            if (FolderLock.TryOpen(file, FileMode.Open, isShared: false) is { } abandoned)
            {
                abandoned.Dispose();
                File.Delete(file);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // It was finished meanwhile, or is another user's. Either way it does no harm.
        }
    }
}
