using System.Numerics;

namespace Pushbroom.Formats.Ccsds123;

/// <summary>A compressed file's bytes in the standard's order, with zeros past its end.</summary>
/// <param name="path">For messages.</param>
/// <param name="file">The open file, which stays the caller's.</param>
/// <param name="swappedBytes">The size of its little-endian words, or 1 if it has none.</param>
internal sealed class StreamFile(string path, FileStream file, int swappedBytes)
{
    /// <summary>Every word size divides it.</summary>
    public const int Alignment = 8;

    private readonly long bytes = file.Length / swappedBytes * swappedBytes;

    public string Path => path;

    public int SwappedBytes => swappedBytes;

    public long Bits => bytes * 8;

    /// <summary>The offset and the length are multiples of <see cref="Alignment"/>.</summary>
    public void Read(long offset, Span<byte> destination)
    {
        int wanted = (int)Math.Clamp(bytes - offset, 0, destination.Length);
        try
        {
            for (int done = 0, count; done < wanted; done += count)
            {
                count = RandomAccess.Read(file.SafeFileHandle, destination[done..wanted], offset + done);
                if (count == 0)
                {
                    throw Changed();
                }
            }
        }
        catch (IOException error)
        {
            throw InputFile.Unreadable(path, error);
        }

        StoredBytes.SwapOrder(destination[..wanted], swappedBytes);
        destination[wanted..].Clear();
    }

    /// <summary>The bits up to the last that is set. Only fill can follow.</summary>
    public long BitsBeforeFill()
    {
        byte[] block = new byte[1 << 14];
        for (long offset = bytes / block.Length * block.Length; offset >= 0; offset -= block.Length)
        {
            Read(offset, block);
            if (block.AsSpan().LastIndexOfAnyExcept((byte)0) is >= 0 and var last)
            {
                return (offset + last + 1) * 8 - BitOperations.TrailingZeroCount(block[last]);
            }
        }

        return 0;
    }

    public BadFileException Changed() => new(path, "it changed while it was being read", "Run again once it is whole.");
}
