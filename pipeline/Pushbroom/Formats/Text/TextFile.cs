using System.Text;
using System.Text.Unicode;

namespace Pushbroom.Formats;

/// <summary>The one decoder of all text input, however an editor or a spreadsheet saved it.</summary>
internal static class TextFile
{
    /// <summary>A day of telemetry at 4 Hz is about 70 MB.</summary>
    public const int MostMegabytes = 128;

    private const int WindowsLatin = 1252;

    /// <summary>The text, with every line ending as <c>\n</c>, plain spaces for no-break ones, and no byte-order marks.</summary>
    public static string Read(string path, int mostMegabytes = MostMegabytes) =>
        Decode(path, InputFile.ReadAll(path, mostMegabytes));

    /// <summary>Every line, blank ones too, so that line number n is at index n - 1.</summary>
    public static string[] ReadLines(string path, int mostMegabytes = MostMegabytes) =>
        Read(path, mostMegabytes).TrimEnd('\n') is { Length: > 0 } text ? text.Split('\n') : [];

    /// <summary>The same as <see cref="Read"/>, for bytes already in memory.</summary>
    public static string Decode(string path, ReadOnlySpan<byte> bytes)
    {
        // DOS ends a file with Ctrl-Z, and a logger that reserves space pads it with NUL.
        string text = EncodingOf(bytes).GetString(bytes).TrimEnd('\0', '\x1a');
        if (text.AsSpan().ContainsAnyInRange('\0', '\b'))
        {
            throw NotText(path, bytes);
        }

        return text
            .Replace("\uFEFF", "", StringComparison.Ordinal)
            .Replace("\u200B", "", StringComparison.Ordinal)
            .Replace('\u00A0', ' ')
            .Replace('\u202F', ' ')
            .Replace("\r\r\n", "\n", StringComparison.Ordinal) // Python's csv module on Windows.
            .Replace("\r\n", "\n", StringComparison.Ordinal)
            .Replace('\r', '\n');
    }

    /// <summary>A user's text in quotes for a message: short, and without control characters.</summary>
    public static string Quote(string text)
    {
        const int Longest = 60;
        string shown = text.Length > Longest ? text[..Longest] + "..." : text;
        return $"'{string.Concat(shown.Select(letter => char.IsControl(letter) ? ' ' : letter))}'";
    }

    private static Encoding EncodingOf(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        [0xFF, 0xFE, 0, 0, ..] or [not 0, _, 0, 0, not 0, _, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] or [0, 0, _, not 0, 0, 0, _, not 0, ..] =>
            new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        _ when IsMostlyZero(bytes, first: 1) => Encoding.Unicode,
        _ when IsMostlyZero(bytes, first: 0) => Encoding.BigEndianUnicode,
        _ when Utf8.IsValid(bytes) => Encoding.UTF8,

        // Keys and numbers are ASCII in every code page, so a wrong page can only misspell a name or a comment.
        _ => CodePagesEncodingProvider.Instance.GetEncoding(WindowsLatin)!,
    };

    /// <summary>Whether every second byte is mostly zero and its partner is not, as in UTF-16 of mainly Latin text.</summary>
    private static bool IsMostlyZero(ReadOnlySpan<byte> bytes, int first)
    {
        int pairs = Math.Min(bytes.Length, 4096) / 2;
        int latin = 0;
        for (int pair = 0; pair < pairs; pair++)
        {
            latin += bytes[2 * pair + first] == 0 && bytes[2 * pair + 1 - first] != 0 ? 1 : 0;
        }

        return 2 * latin > pairs;
    }

    private static BadFileException NotText(string path, ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] =>
            new(path, "it is a spreadsheet workbook or an archive, not text", "Save the table as CSV."),
        [0x1F, 0x8B, ..] => new(path, "it is compressed with gzip, not text", "Unpack it with gunzip."),
        _ => new(path, "it holds binary data, not text", "Check that it is the right file."),
    };
}
