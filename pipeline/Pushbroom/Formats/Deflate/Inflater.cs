using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using Pushbroom.Kernels;
using static Pushbroom.Formats.Deflate.HuffmanBlock;

namespace Pushbroom.Formats.Deflate;

/// <summary>
/// Inflates a whole zlib stream (RFC 1950 and 1951) into a buffer of known size. <c>ZLibStream</c> feeds zlib 8 kB at a time,
/// and takes half as long again.
/// </summary>
internal sealed class Inflater
{
    private const int LiteralSymbols = 288;
    private const int DistanceSymbols = 32;
    private const int UsedDistanceSymbols = 30;

    [ThreadStatic]
    private static Inflater? ofThisThread;

    private readonly HuffmanTable literals = new(LiteralMeanings());
    private readonly HuffmanTable distances = new(DistanceMeanings());
    private readonly byte[] lengths = new byte[LiteralSymbols + DistanceSymbols];

    private static ReadOnlySpan<byte> LengthCodeOrder => [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

    /// <summary>
    /// Throws <see cref="InvalidDataException"/> unless the stream fills the output exactly and its checksum holds.
    /// </summary>
    public static void Inflate(ReadOnlySpan<byte> packed, Span<byte> output) => (ofThisThread ??= new()).Run(packed, output);

    /// <summary>For <c>ZLibStream</c>, which ends without an error if a damaged stream runs out before its checksum.</summary>
    public static void CheckSum(ReadOnlySpan<byte> packed, ReadOnlySpan<byte> inflated) =>
        Require(packed.Length >= sizeof(uint) && Adler32.Of(inflated) == BinaryPrimitives.ReadUInt32BigEndian(packed[^4..]));

    private void Run(ReadOnlySpan<byte> packed, Span<byte> output)
    {
        var reader = new BitReader(packed);
        int header = BinaryPrimitives.ReadUInt16BigEndian(reader.ReadBytes(2));
        Require((header & 0x8F20) == 0x0800 && header % 31 == 0);
        int written = 0;
        for (bool isLast = false; !isLast;)
        {
            isLast = reader.Read(1) == 1;
            int blockType = reader.Read(2);
            if (blockType == 0)
            {
                written += CopyStored(ref reader, output[written..]);
                continue;
            }

            Require(blockType != 3);
            int literalCount = blockType == 1 ? UseFixedLengths() : ReadLengths(ref reader);
            literals.Build(lengths.AsSpan(0, literalCount));
            distances.Build(lengths.AsSpan(literalCount, DistanceSymbols));
            written = DecodeBlock(ref reader, output, written);
        }

        Require(written == output.Length && BinaryPrimitives.ReadUInt32BigEndian(reader.ReadBytes(4)) == Adler32.Of(output));
    }

    /// <summary>A byte stands for itself, and a match's length lies above <see cref="EndOfBlock"/>.</summary>
    private static Code[] LiteralMeanings()
    {
        var meanings = new Code[LiteralSymbols];
        for (int symbol = 0, value = 0; symbol < meanings.Length; symbol++)
        {
            int extraBits = symbol is >= 265 and < 285 ? (symbol - 261) / 4 : 0;
            value = symbol switch { 257 => EndOfBlock + 3, 285 => EndOfBlock + 258, _ => value };
            meanings[symbol] = symbol < Symbols ? Code.Of(value, extraBits) : Code.None;
            value += 1 << extraBits;
        }

        return meanings;
    }

    private static Code[] DistanceMeanings()
    {
        var meanings = new Code[DistanceSymbols];
        for (int symbol = 0, distance = 1; symbol < meanings.Length; symbol++)
        {
            int extraBits = Math.Max(0, symbol / 2 - 1);
            meanings[symbol] = symbol < UsedDistanceSymbols ? Code.Of(distance, extraBits) : Code.None;
            distance += 1 << extraBits;
        }

        return meanings;
    }

    private static int CopyStored(ref BitReader reader, Span<byte> output)
    {
        uint sizes = BinaryPrimitives.ReadUInt32LittleEndian(reader.ReadBytes(4));
        int count = (ushort)sizes;
        Require(count == (~sizes >> 16) && count <= output.Length);
        reader.ReadBytes(count).CopyTo(output);
        return count;
    }

    /// <summary>
    /// Goes on until a symbol needs care: a long code, a block's end, damage, or the last bytes. It calls nothing, so all that
    /// it needs stays in registers.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private static int DecodeUsual(
        ref BitReader shared, HuffmanTable literals, HuffmanTable distances, Span<byte> output, int written)
    {
        BitReader reader = shared;
        reader.TryRefill();

        // The next code is looked up before the refill, so as not to wait for it. Of 56 bits, a match takes 40 and that 11.
        Code code = literals.LookUp(reader.Next);
        while (written < output.Length - LongestRepeat - MatchCopy.SpareBytes && reader.TryRefill())
        {
            if (code.IsByte)
            {
                output[written++] = (byte)code.Value;
                reader.Drop(code.Bits);
                code = literals.LookUp(reader.Next);
                continue;
            }

            ulong afterLength = reader.Next >> code.Bits;
            Code back = distances.LookUp(afterLength);
            int length = code.ValueIn(reader.Next) - EndOfBlock, distance = back.ValueIn(afterLength);
            if (length <= 0 || (uint)(distance - 1) >= (uint)written)
            {
                break;
            }

            reader.Drop(code.Bits);
            reader.Drop(back.Bits);
            code = literals.LookUp(reader.Next);
            MatchCopy.Repeat(output, written, length, distance);
            written += length;
        }

        shared = reader;
        return written;
    }

    private int DecodeBlock(ref BitReader reader, Span<byte> output, int written)
    {
        while (true)
        {
            written = DecodeUsual(ref reader, literals, distances, output, written);
            int value = literals.Read(ref reader);
            if (value == EndOfBlock)
            {
                return written;
            }

            (int length, int distance) = value < EndOfBlock ? (1, 0) : (value - EndOfBlock, distances.Read(ref reader));
            Require(length <= output.Length - written && distance <= written);
            for (int end = written + length; written < end; written++)
            {
                output[written] = distance == 0 ? (byte)value : output[written - distance];
            }
        }
    }

    private static void Require(bool isValid)
    {
        if (!isValid)
        {
            throw new InvalidDataException("The zlib stream is corrupt.");
        }
    }

    private int UseFixedLengths()
    {
        lengths.AsSpan(0, LiteralSymbols).Fill(8);
        lengths.AsSpan(144..256).Fill(9);
        lengths.AsSpan(256..280).Fill(7);
        lengths.AsSpan(LiteralSymbols).Fill(5);
        return LiteralSymbols;
    }

    /// <summary>Reads a block's own code lengths, themselves coded, and returns how many belong to literals.</summary>
    private int ReadLengths(ref BitReader reader)
    {
        int literalCount = reader.Read(5) + 257;
        int total = literalCount + reader.Read(5) + 1;
        Require(literalCount <= Symbols && total - literalCount <= UsedDistanceSymbols);
        Array.Clear(lengths);
        foreach (byte symbol in LengthCodeOrder[..(reader.Read(4) + 4)])
        {
            lengths[symbol] = (byte)reader.Read(3);
        }

        // In the literal table, the first symbols stand for their own numbers.
        literals.Build(lengths.AsSpan(0, LengthCodeOrder.Length));
        for (int count = 0; count < total;)
        {
            int value = literals.Read(ref reader);
            (int length, int repeats) = value switch
            {
                16 => (count > 0 ? lengths[count - 1] : -1, 3 + reader.Read(2)),
                17 => (0, 3 + reader.Read(3)),
                18 => (0, 11 + reader.Read(7)),
                _ => (value, 1),
            };
            Require(length >= 0 && repeats <= total - count);
            lengths.AsSpan(count, repeats).Fill((byte)length);
            count += repeats;
        }

        return literalCount;
    }
}
