using System.Numerics;
using System.Runtime.CompilerServices;
using Pushbroom.Kernels;

namespace Pushbroom.Formats.Ccsds123;

/// <summary>
/// The sample-adaptive decoder: from a stream's bits to its mapped indices. It does not depend on the predictor.
/// </summary>
internal sealed class IndexUnpacker
{
    private const int FewestBandsOnVectors = 8;

    private readonly StreamParameters parameters;
    private readonly GolombCodes codes;
    private readonly int[] accumulators;
    private readonly int samples, bands;

    public IndexUnpacker(StreamParameters parameters)
    {
        this.parameters = parameters;
        (_, samples, bands) = parameters.Shape;
        codes = new GolombCodes(parameters.Depth, parameters.UnaryLimit, 1 << parameters.CounterBits);
        Limits = parameters.Limits;
        accumulators = new int[Lanes.RoundUp(bands)];
        for (int band = 0; band < bands; band++)
        {
            accumulators[band] = (int)((((3L << (parameters.FirstK[band] + 6)) - 49) << parameters.FirstCountExponent) >> 7);
        }
    }

    /// <summary>Off for the plain version that the kernel is tested against.</summary>
    public bool UsesVectors { get; init; } = true;

    /// <summary>Those of the line that was unpacked last.</summary>
    public ErrorLimits Limits { get; private set; }

    /// <summary>The room that a line of indices needs, interleaved by pixel and with a spare vector.</summary>
    public int LineLength => samples * bands + Lanes.Floats;

    /// <summary>The next line of a band-interleaved stream. False if it holds a code that no encoder writes.</summary>
    public bool UnpackLine(BitCursor cursor, int line, Span<int> indices)
    {
        if (line % parameters.LinesPerLimit == 0)
        {
            Limits = new ErrorLimits(parameters.AbsoluteCoding?.Read(cursor), parameters.RelativeCoding?.Read(cursor));
        }

        bool isSound = true;
        for (int band = 0; band < bands; band += parameters.InterleavedBands)
        {
            isSound &= UnpackBands(cursor, line, band, Math.Min(parameters.InterleavedBands, bands - band), indices);
        }

        return isSound;
    }

    /// <summary>The next line of some bands that are interleaved by pixel.</summary>
    public bool UnpackBands(BitCursor cursor, int line, int firstBand, int count, Span<int> indices)
    {
        int firstSample = line == 0 ? 1 : 0;
        if (line == 0)
        {
            cursor.Read(parameters.Depth, count).CopyTo(indices[firstBand..]);
        }

        int pixels = samples - firstSample, counter = CounterAt((long)line * samples + firstSample);
        ReadOnlySpan<byte> bytes = cursor.Ahead(pixels * count * codes.LongestBits);
        int firstBit = (int)(cursor.Position & 7), bit = firstBit;
        Span<int> rest = indices[Math.Min(firstSample * bands + firstBand, samples * bands)..];
        int joined = UsesVectors && count == bands && bands >= FewestBandsOnVectors
            ? codes.UnpackPixels(bytes, ref bit, counter, accumulators, pixels, bands, rest)
            : UnpackPlainly(bytes, ref bit, counter, accumulators.AsSpan(firstBand, count), pixels, rest);
        cursor.Position += bit - firstBit;
        return joined >> parameters.Depth == 0;
    }

    /// <summary>Γ counts the pixels, and falls to half its limit whenever it reaches that.</summary>
    private int CounterAt(long pixel)
    {
        long count = (1 << parameters.FirstCountExponent) + pixel - 1;
        int half = codes.CounterLimit / 2;
        return (int)(count < half ? count : half + count % half);
    }

    [MethodImpl(Lanes.Hot)]
    private int UnpackPlainly(
        ReadOnlySpan<byte> bytes, ref int position, int counter, Span<int> sums, int pixels, Span<int> indices)
    {
        GolombCodes code = codes;
        int joined = 0, bit = position;
        for (int start = 0, end = pixels * bands; start < end; start += bands)
        {
            int halvings = counter + 1 == code.CounterLimit ? 1 : 0;
            for (int band = 0; band < sums.Length; band++)
            {
                // The largest k with counter × 2^k ≤ sum. The sign of the difference spares a branch that cannot be foreseen.
                int sum = Math.Max(sums[band] + (49 * counter >> 7), counter);
                int k = BitOperations.LeadingZeroCount((uint)counter) - BitOperations.LeadingZeroCount((uint)sum);
                k = Math.Min(k + ((sum - (counter << k)) >> 31), code.Depth - 2);

                (int index, int length) = code.Decode(GolombCodes.Peek(bytes, bit), k);
                bit += length;
                indices[start + band] = index;
                joined |= index;
                sums[band] = (sums[band] + index + halvings) >> halvings;
            }

            counter = (counter + 1) >> halvings;
        }

        position = bit;
        return joined;
    }
}
