using System.Runtime.CompilerServices;
using Pushbroom.Kernels;

namespace Pushbroom.Formats.Ccsds123;

/// <summary>
/// Section 4 of CCSDS 123.0-B-2 run backwards, a sample at a time and for any parameters. The order of the stream makes no
/// difference here. Values are counted from s_min, so that signed ones need no case of their own.
/// </summary>
internal sealed class ScalarPredictor
{
    private const int Directions = SkewedPrediction.Directions;

    private readonly StreamParameters parameters;
    private readonly int samples, bands, middle, most, terms;
    private readonly int[] weights, centralDifferences;
    private int[] above, current; // The sample representatives of two lines.

    public ScalarPredictor(StreamParameters parameters)
    {
        this.parameters = parameters;
        (_, samples, bands) = parameters.Shape;
        (middle, most, terms) = (1 << (parameters.Depth - 1), (1 << parameters.Depth) - 1, parameters.Terms);
        (above, current, centralDifferences) = (new int[samples * bands], new int[samples * bands], new int[bands]);
        weights = new int[bands * terms];
        for (int band = 0; band < bands; band++)
        {
            int usual = 7 << (parameters.WeightBits - 3);
            for (int term = 0; term < parameters.EndTermOf(band); term++)
            {
                weights[band * terms + term] = parameters.FirstWeights?[band, term] ?? (term < Directions ? 0 : usual);
                usual >>= term < Directions ? 0 : 3;
            }
        }
    }

    /// <summary>The representatives of the line that was reconstructed last.</summary>
    public ReadOnlySpan<int> LastLine => current;

    /// <summary>If given, it is filled with each line's predicted values, but for the cube's first pixel.</summary>
    public int[]? Predictions { get; init; }

    public int Weight(int band, int term) => weights[band * terms + term];

    /// <summary>Turns the next line's mapped indices into its values. Both are interleaved by pixel.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Reconstruct(int line, ReadOnlySpan<int> indices, ErrorLimits limits, Span<ushort> values)
    {
        (above, current) = (current, above);
        if (line == 0)
        {
            ReconstructFirstPixel(indices, values);
        }

        Span<int> differences = stackalloc int[terms];
        int firstTerm = parameters.FirstTerm, least = parameters.Least;
        for (int sample = line == 0 ? 1 : 0; sample < samples; sample++)
        {
            int exponent = parameters.UpdateExponentAt((long)line * samples + sample);
            for (int band = 0, at = sample * bands; band < bands; band++, at++)
            {
                int sum = line == 0 ? FirstLineSum(band, at) : LookAround(sample, at, differences);
                int endTerm = parameters.EndTermOf(band);
                for (int term = Directions; term < endTerm; term++)
                {
                    differences[term] = centralDifferences[band - 1 - (term - Directions)];
                }

                Span<int> own = weights.AsSpan(band * terms, endTerm);
                long fine = Predict(own[firstTerm..], differences[firstTerm..], sum);
                int doubled = (int)(fine >> (parameters.WeightBits + 1)), predicted = doubled >> 1;
                int mostError = MostError(limits, band, predicted + least);
                int steps = Unmap(indices[at], doubled, mostError);
                int value = (int)Math.Clamp(predicted + steps * (2L * mostError + 1), 0, most);

                if (Predictions is { } predictions)
                {
                    predictions[at] = predicted;
                }

                values[at] = (ushort)(value + least);
                current[at] = parameters.RepresentativeBits == 0 ? value : Representative(band, value, steps, mostError, fine);
                centralDifferences[band] = 4 * current[at] - sum;
                Adapt(own, differences, band, exponent, sign: ((2 * value - doubled) >> 31) | 1);
            }
        }
    }

    /// <summary>It is lossless, and predicted from the band before alone.</summary>
    private void ReconstructFirstPixel(ReadOnlySpan<int> indices, Span<ushort> values)
    {
        for (int band = 0; band < bands; band++)
        {
            int predicted = band > 0 && parameters.EarlierBands > 0 ? current[band - 1] : middle;
            current[band] = predicted + Unmap(indices[band], 2 * predicted, mostError: 0);
            values[band] = (ushort)(current[band] + parameters.Least);
        }
    }

    private int FirstLineSum(int band, int at) =>
        4 * (!parameters.HasNarrowSums ? current[at - bands] : band > 0 ? current[at - bands - 1] : middle);

    /// <summary>Gives the local sum, and fills in the directional differences.</summary>
    [MethodImpl(Lanes.Inline)]
    private int LookAround(int sample, int at, Span<int> differences)
    {
        bool isFirst = sample == 0, isLast = sample == samples - 1;
        int north = above[at];
        int west = isFirst ? north : current[at - bands];
        int northWest = isFirst ? north : above[at - bands];
        int northEast = isLast ? north : above[at + bands];
        int sum = parameters.HasColumnSums ? 4 * north
            : isFirst ? 2 * (north + northEast)
            : !parameters.HasNarrowSums ? west + northWest + north + northEast
            : northWest + 2 * north + (isLast ? northWest : northEast);
        (differences[0], differences[1], differences[2]) = (4 * north - sum, 4 * west - sum, 4 * northWest - sum);
        return sum;
    }

    /// <summary>The high-resolution predicted value, equation 37.</summary>
    [MethodImpl(Lanes.Inline)]
    private long Predict(ReadOnlySpan<int> own, ReadOnlySpan<int> differences, int sum)
    {
        int resolution = parameters.WeightBits, lostBits = 64 - parameters.RegisterBits;
        long register = (long)(sum - 4 * middle) << resolution;
        for (int term = 0; term < own.Length; term++)
        {
            register += (long)own[term] * differences[term];
        }

        long fine = (register << lostBits >> lostBits) + ((4L * middle + 2) << resolution);
        return Math.Clamp(fine, 0, (4L * most + 2) << resolution);
    }

    /// <summary>Equations 42 to 45.</summary>
    [MethodImpl(Lanes.Inline)]
    private int MostError(ErrorLimits limits, int band, int predicted)
    {
        if (limits.Relative is not { } relative)
        {
            return limits.Absolute?[band] ?? 0;
        }

        int share = (int)((long)relative[band] * Math.Abs(predicted) >> parameters.Depth);
        return Math.Min(share, limits.Absolute?[band] ?? share);
    }

    /// <summary>The signed number of quantizer steps: the inverse of equations 55 and 56.</summary>
    [MethodImpl(Lanes.Inline)]
    private int Unmap(int index, int doubled, int mostError)
    {
        int roomBelow = doubled >> 1, roomAbove = most - roomBelow;
        int room = Math.Min(roomBelow, roomAbove);
        room = mostError == 0 ? room : (room + mostError) / (2 * mostError + 1);
        if (index > 2 * room)
        {
            return roomBelow < roomAbove ? index - room : room - index;
        }

        return (index + 1) / 2 * (1 - 2 * ((index ^ doubled) & 1));
    }

    /// <summary>Equations 46 and 47.</summary>
    private int Representative(int band, int value, int steps, int mostError, long fine)
    {
        int resolution = parameters.WeightBits, bits = parameters.RepresentativeBits;
        long damping = parameters.Damping[band], pull = (long)Math.Sign(steps) * mostError * parameters.Offset[band];
        long pulled = ((long)value << resolution) - (pull << (resolution - bits));
        long doubled = (4 * ((1 << bits) - damping) * pulled + damping * (fine - (2L << resolution))) >> (resolution + bits + 1);
        return (int)((doubled + 1) >> 1);
    }

    /// <summary>Equations 51 to 54.</summary>
    [MethodImpl(Lanes.Inline)]
    private void Adapt(Span<int> own, ReadOnlySpan<int> differences, int band, int exponent, int sign)
    {
        int limit = 4 << parameters.WeightBits;
        for (int term = parameters.FirstTerm; term < own.Length; term++)
        {
            int shift = exponent + (parameters.ExponentOffsets?[band, term] ?? 0);
            long change = sign * differences[term];
            change = shift >= 0 ? change >> shift : change << -shift;
            own[term] = (int)Math.Clamp(own[term] + ((change + 1) >> 1), -limit, limit - 1);
        }
    }
}
