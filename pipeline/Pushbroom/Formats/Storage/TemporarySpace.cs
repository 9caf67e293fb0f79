namespace Pushbroom.Formats;

/// <summary>Where packed inputs are unpacked.</summary>
internal static class TemporarySpace
{
    public static BadFileException Lacking(string input, Exception error) => new(
        input, $"it cannot be unpacked in {Path.GetTempPath()} ({error.Message})", "Set TMPDIR to a folder with room.", error);
}
