namespace Pushbroom.Formats;

/// <summary>Where packed inputs are unpacked.</summary>
internal static class TemporarySpace
{
    /// <summary>A limit on the size of files gives the last of these.</summary>
    public static bool IsDiskError(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    public static BadFileException Lacking(string input, Exception error) => new(
        input, $"it cannot be unpacked in {Path.GetTempPath()} ({error.Message})", "Set TMPDIR to a folder with room.", error);
}
