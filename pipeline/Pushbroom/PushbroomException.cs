namespace Pushbroom;

/// <summary>A job that cannot be done with the data given. The message is one line, written for the user.</summary>
public class PushbroomException : Exception
{
    /// <summary>Creates the error from a message that gives the cause and, where there is one, the remedy.</summary>
    public PushbroomException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
        Cause = message.TrimEnd('.');
    }

    /// <summary>What is wrong, without the file's name and the full stop. If there is no remedy, it is the message.</summary>
    public string Cause { get; internal init; }

    /// <summary>What to do about it, as sentences; or empty where the cause says it all.</summary>
    public string Remedy { get; internal init; } = "";

    /// <summary>The file that the message begins with, if any.</summary>
    internal string? NamedFile { get; init; }

    /// <summary>The error of a cause, which has no full stop, and a remedy, which is a sentence.</summary>
    internal static PushbroomException Because(string cause, string remedy, Exception? inner = null) =>
        new($"{cause}. {remedy}".TrimEnd(), inner) { Cause = cause, Remedy = remedy };

    /// <summary>Works on what a file holds, and names that file if it cannot be done.</summary>
    internal static T NamingFile<T>(string path, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (PushbroomException error) when (error is not (BadFileException or OptionException))
        {
            throw new PushbroomException($"{path}: {error.Message}", error)
            {
                NamedFile = path,
                Cause = error.Cause,
                Remedy = error.Remedy,
            };
        }
    }
}

/// <summary>A file that cannot be used. The message names the file, the cause and the remedy.</summary>
public sealed class BadFileException : PushbroomException
{
    private static readonly AsyncLocal<StandIn?> Unpacking = new();

    /// <summary>Creates the error. <paramref name="cause"/> has no full stop; <paramref name="remedy"/> is a sentence.</summary>
    public BadFileException(string path, string cause, string remedy, Exception? innerException = null)
        : base($"{Shown(path)}: {cause}. {remedy}".ReplaceLineEndings(" "), innerException)
    {
        (NamedFile, Cause, Remedy) = (Shown(path), cause.ReplaceLineEndings(" "), remedy.ReplaceLineEndings(" "));
    }

    /// <summary>The file at fault.</summary>
    public string Path => NamedFile!;

    /// <summary>For a file that a later release wrote.</summary>
    internal static BadFileException NewerFormat(string path, IFormattable version, int newestKnown, Exception? inner = null)
    {
        string cause = Invariant($"it has format version {version}, and this Pushbroom reads up to {newestKnown}");
        return new BadFileException(path, cause, "Update Pushbroom.", inner);
    }

    /// <summary>Works on a folder that an archive was unpacked to. Errors name its files as lying in the archive.</summary>
    internal static T InArchive<T>(string archive, string folder, Func<T> work)
    {
        Unpacking.Value = new StandIn(archive, folder);
        try
        {
            return work();
        }
        finally
        {
            Unpacking.Value = null;
        }
    }

    private static string Shown(string path) =>
        Unpacking.Value is var (archive, folder) && path.StartsWith(folder, StringComparison.Ordinal)
            ? archive + path[folder.Length..]
            : path;

    private sealed record StandIn(string Archive, string Folder);
}
