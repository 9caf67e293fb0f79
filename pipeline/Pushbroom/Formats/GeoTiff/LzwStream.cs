using System.Runtime.CompilerServices;
using Pushbroom.Kernels;

namespace Pushbroom.Formats.GeoTiff;

/// <summary>Decodes TIFF's LZW: codes of 9 to 12 bits, the highest bit first, that widen one code early.</summary>
internal sealed class LzwStream(Stream packed) : ForwardStream(packed)
{
    private const int Clear = 256, End = 257, FirstFree = 258, Codes = 4096;

    // A code's string is that of an earlier code and one more byte.
    private readonly Word[] words = [.. Enumerable.Range(0, Codes).Select(code => new Word(0, 1, (byte)code, (byte)code))];
    private readonly byte[] input = new byte[1 << 13];
    private readonly byte[] overflow = new byte[Codes];
    private Memory<byte> pending;
    private int inputStart;
    private int inputEnd;
    private int bits;
    private int bitCount;
    private int nextFree = FirstFree;
    private int previous = -1;
    private bool hasEnded;

    [MethodImpl(Lanes.Hot)]
    public override int Read(Span<byte> buffer)
    {
        int done = TakePending(buffer);
        while (done < buffer.Length && !hasEnded)
        {
            int code = NextCode();
            if (code is Clear or End)
            {
                (nextFree, previous, hasEnded) = (FirstFree, -1, code == End);
                continue;
            }

            Learn(code);
            int length = words[code].Length;
            if (length <= buffer.Length - done)
            {
                Spell(code, buffer.Slice(done, length));
                done += length;
            }
            else
            {
                pending = overflow.AsMemory(0, length);
                Spell(code, pending.Span);
                done += TakePending(buffer[done..]);
            }
        }

        return done;
    }

    private int TakePending(Span<byte> buffer)
    {
        int count = Math.Min(pending.Length, buffer.Length);
        pending.Span[..count].CopyTo(buffer);
        pending = pending[count..];
        return count;
    }

    [MethodImpl(Lanes.Inline)]
    private int NextCode()
    {
        int width = nextFree < 511 ? 9 : nextFree < 1023 ? 10 : nextFree < 2047 ? 11 : 12;
        for (; bitCount < width; bitCount += 8)
        {
            if (inputStart == inputEnd && !Refill())
            {
                return End;
            }

            bits = bits << 8 | input[inputStart++];
        }

        bitCount -= width;
        return bits >> bitCount & (1 << width) - 1;
    }

    private bool Refill()
    {
        (inputStart, inputEnd) = (0, Source.Read(input));
        return inputEnd > 0;
    }

    /// <summary>The new word is the previous one and the first byte of this, which may be that very word.</summary>
    [MethodImpl(Lanes.Inline)]
    private void Learn(int code)
    {
        if (code > (previous < 0 ? byte.MaxValue : nextFree))
        {
            throw new InvalidDataException("An LZW code is used before it is defined.");
        }

        if (previous >= 0 && nextFree < Codes)
        {
            Word stem = words[previous];
            byte last = code == nextFree ? stem.First : words[code].First;
            words[nextFree++] = new Word((short)previous, (short)(stem.Length + 1), stem.First, last);
        }

        previous = code;
    }

    [MethodImpl(Lanes.Inline)]
    private void Spell(int code, Span<byte> letters)
    {
        for (int index = letters.Length - 1; index >= 0; index--)
        {
            letters[index] = words[code].Last;
            code = words[code].Stem;
        }
    }

    private readonly record struct Word(short Stem, short Length, byte First, byte Last);
}
