namespace Pushbroom.Formats.Hdf5;

/// <summary>Decodes LZF, h5py's quick compression: runs of literal bytes, and copies of what came up to 8 kB before.</summary>
internal static class Lzf
{
    private const int LongCopy = 7;

    /// <summary>Returns the number of bytes written.</summary>
    /// <exception cref="InvalidDataException">The stream is corrupt, or does not fit.</exception>
    public static int Decode(ReadOnlySpan<byte> packed, Span<byte> output)
    {
        int written = 0;
        while (!packed.IsEmpty)
        {
            (int kind, int low) = Math.DivRem((int)packed[0], 32);
            int tokenBytes = kind switch { 0 => low + 2, LongCopy => 3, _ => 2 };
            Require(tokenBytes <= packed.Length);
            int count = kind switch { 0 => low + 1, LongCopy => LongCopy + packed[1] + 2, _ => kind + 2 };
            Require(count <= output.Length - written);
            if (kind == 0)
            {
                packed.Slice(1, count).CopyTo(output[written..]);
            }
            else
            {
                int distance = (low << 8) + packed[tokenBytes - 1] + 1;
                Require(distance <= written);

                // Byte by byte, since a copy may run on into its own output.
                for (int at = written; at < written + count; at++)
                {
                    output[at] = output[at - distance];
                }
            }

            written += count;
            packed = packed[tokenBytes..];
        }

        return written;
    }

    private static void Require(bool isSound)
    {
        if (!isSound)
        {
            throw new InvalidDataException("an LZF chunk is corrupt");
        }
    }
}
