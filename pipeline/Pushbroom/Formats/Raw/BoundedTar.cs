using System.Formats.Tar;

namespace Pushbroom.Formats;

/// <summary>
/// A tar archive's bytes. .NET's reader takes memory for whatever size a long name or a list of attributes states, before it
/// shows the entry, so those headers are looked at as they pass.
/// </summary>
internal sealed class BoundedTar(Stream tar) : ForwardStream(tar)
{
    private const int HeaderBytes = 512, SizeAt = 124, SizeBytes = 12, TypeAt = 156;
    private const int MostOctalDigits = 7; // 2 MB.
    private const byte BinarySize = 0x80;

    private bool isSeekingEntry;

    public TarEntry? NextEntryOf(TarReader reader)
    {
        isSeekingEntry = true;
        TarEntry? entry = reader.GetNextEntry();
        isSeekingEntry = false;
        return entry;
    }

    public override int Read(Span<byte> buffer)
    {
        int count = Source.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        return isSeekingEntry && count == HeaderBytes && IsOversized(buffer)
            ? throw new InvalidDataException("an entry's attributes are past the limit of 2 MB")
            : count;
    }

    private static bool AreOctal(ReadOnlySpan<byte> digits) => !digits.ContainsAnyExceptInRange((byte)'0', (byte)'7');

    private static bool IsOversized(ReadOnlySpan<byte> header)
    {
        ReadOnlySpan<byte> size = header.Slice(SizeAt, SizeBytes), digits = size.TrimEnd("\0 "u8).TrimStart("\0 0"u8);
        bool isLarge = size[0] == BinarySize || (digits.Length > MostOctalDigits && AreOctal(digits[..MostOctalDigits]));
        return isLarge && (TarEntryType)header[TypeAt] is TarEntryType.ExtendedAttributes or TarEntryType.GlobalExtendedAttributes
            or TarEntryType.LongPath or TarEntryType.LongLink;
    }
}
