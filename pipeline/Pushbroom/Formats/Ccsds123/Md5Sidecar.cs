using System.Security.Cryptography;

namespace Pushbroom.Formats.Ccsds123;

/// <summary>The MD5 that was taken of a stream on board, as <c>md5sum</c> prints it.</summary>
internal sealed record Md5Sidecar(string Path, string Digest)
{
    private const string HypsoName = "compressed_cube_md5sum.txt";
    private const int Digits = 32;

    /// <summary>The stream's own <c>.md5</c>, or else HYPSO's file among the sidecars. Null if none gives its MD5.</summary>
    public static Md5Sidecar? Find(string stream, string? sidecars, List<Warning> warnings)
    {
        string[] paths = sidecars is null ? [$"{stream}.md5"] : [$"{stream}.md5", System.IO.Path.Combine(sidecars, HypsoName)];
        foreach (string path in paths.Where(File.Exists))
        {
            if (DigestIn(path) is { } digest)
            {
                return new Md5Sidecar(path, digest);
            }

            warnings.Add("md5-unchecked", $"{System.IO.Path.GetFileName(path)} does not hold one MD5, so it is not used.");
        }

        return null;
    }

    [System.Diagnostics.CodeAnalysis.SuppressMessage("Security", "CA5351", Justification = "It finds damage, not forgery.")]
    public bool Matches(string stream)
    {
        using FileStream file = InputFile.Open(stream);
        try
        {
            byte[] digest = MD5.HashData(new BufferedStream(file, 1 << 18));
            return Convert.ToHexString(digest).Equals(Digest, StringComparison.OrdinalIgnoreCase);
        }
        catch (IOException error)
        {
            throw InputFile.Unreadable(stream, error);
        }
    }

    private static string? DigestIn(string path)
    {
        try
        {
            string[] words = TextFile.Read(path, mostMegabytes: 1).Split([' ', '\t', '\n', '=', ',', ';', '"']);
            return Array.FindAll(words, word => word.Length == Digits && word.All(char.IsAsciiHexDigit)) is [var only]
                ? only
                : null;
        }
        catch (BadFileException)
        {
            return null;
        }
    }
}
