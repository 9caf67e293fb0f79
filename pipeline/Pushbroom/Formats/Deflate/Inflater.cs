using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Pushbroom.Kernels;

namespace Pushbroom.Formats.Deflate;

/// <summary>
/// Inflates a whole zlib stream (RFC 1950 and 1951) into a buffer of known size. <c>ZLibStream</c> feeds zlib 8 kB at a time
/// and copies its window at each step; docs/performance.md has the cost.
/// </summary>
internal sealed class Inflater
{
    private const int EndOfBlock = 256;
    private const int LiteralSymbols = 288;
    private const int DistanceSymbols = 32;
    private const int CopyStep = 16;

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

    private void Run(ReadOnlySpan<byte> packed, Span<byte> output)
    {
        var reader = new BitReader(packed);
        int header = BinaryPrimitives.ReadUInt16BigEndian(reader.ReadBytes(2));
        Require((header & 0x0F20) == 0x0800 && header % 31 == 0);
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
            written = DecodeBlock(ref reader, literals, distances, output, written);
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
            value = symbol switch { 257 => EndOfBlock + 3, 285 => EndOfBlock + 258, > 285 => Code.Invalid, _ => value };
            meanings[symbol] = Code.Of(value, extraBits);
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
            meanings[symbol] = symbol < 30 ? Code.Of(distance, extraBits) : Code.Of(0, 0);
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int DecodeBlock(
        ref BitReader shared, HuffmanTable literals, HuffmanTable distances, Span<byte> output, int written)
    {
        BitReader reader = shared; // A local copy lives in registers.
        while (true)
        {
            reader.Refill();
            Code code = literals.Decode(reader.Next);
            if (code.Value < EndOfBlock && (uint)written < (uint)output.Length)
            {
                output[written++] = (byte)code.Value;
                reader.Drop(code.Bits);
                continue;
            }

            int length = code.ValueIn(reader.Next) - EndOfBlock;
            reader.Drop(code.Bits);
            if (length == 0)
            {
                shared = reader;
                return written;
            }

            code = distances.Decode(reader.Next);
            int distance = code.ValueIn(reader.Next);
            reader.Drop(code.Bits);
            if (length is > 0 and <= 2 * CopyStep && distance >= CopyStep
                && distance <= written && written <= output.Length - 2 * CopyStep)
            {
                // The usual match. What this copies past its end is overwritten by the symbols that follow.
                ref byte target = ref Unsafe.Add(ref MemoryMarshal.GetReference(output), (uint)written);
                ref byte source = ref Unsafe.Subtract(ref target, (uint)distance);
                Vector128.LoadUnsafe(ref source).StoreUnsafe(ref target);
                Vector128.LoadUnsafe(ref source, CopyStep).StoreUnsafe(ref target, CopyStep);
            }
            else
            {
                CopyAnyMatch(output, written, length, distance);
            }

            written += length;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void CopyAnyMatch(Span<byte> output, int written, int length, int distance)
    {
        Require(length is > 0 and <= 258 && length <= output.Length - written && distance > 0 && distance <= written);
        Span<byte> target = output.Slice(written, length);
        ReadOnlySpan<byte> source = output.Slice(written - distance, length);
        if (distance == 1)
        {
            target.Fill(source[0]);
        }
        else if (distance >= length)
        {
            source.CopyTo(target);
        }
        else
        {
            // The match overlaps itself, and so repeats.
            for (int i = 0; i < target.Length; i++)
            {
                target[i] = source[i];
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
        Array.Clear(lengths);
        foreach (byte symbol in LengthCodeOrder[..(reader.Read(4) + 4)])
        {
            lengths[symbol] = (byte)reader.Read(3);
        }

        // In the literal table, the first symbols stand for their own numbers.
        literals.Build(lengths.AsSpan(0, LengthCodeOrder.Length));
        for (int count = 0; count < total;)
        {
            reader.Refill();
            Code code = literals.Decode(reader.Next);
            reader.Drop(code.Bits);
            (int length, int repeats) = code.Value switch
            {
                16 => (count > 0 ? lengths[count - 1] : -1, 3 + reader.Read(2)),
                17 => (0, 3 + reader.Read(3)),
                18 => (0, 11 + reader.Read(7)),
                _ => (code.Value, 1),
            };
            Require(length >= 0 && repeats <= total - count);
            lengths.AsSpan(count, repeats).Fill((byte)length);
            count += repeats;
        }

        return literalCount;
    }
}
