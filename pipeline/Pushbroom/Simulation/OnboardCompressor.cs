using Pushbroom.Cubes;

namespace Pushbroom.Simulation;

/// <summary>
/// Compresses 16-bit counts without loss, by CCSDS 123.0-B-1 with the parameters of NTNU's core: interleaved by pixel, with
/// full prediction from wide neighbour sums, and the sample-adaptive coder.
/// </summary>
internal sealed class OnboardCompressor
{
    private const int Depth = 16, MidValue = 1 << (Depth - 1), MostValue = (1 << Depth) - 1;
    private const int WordBytes = 4, RegisterBits = 64;
    private const int Directions = 3, EarlierBands = 3, Inputs = Directions + EarlierBands;
    private const int WeightBits = 19, Log2StepInterval = 6, FirstExponent = -1, LastExponent = 3;
    private const int UnaryLimit = 18, CounterBits = 6, Log2FirstCount = 1, AccumulatorConstant = 3;

    private readonly CubeShape shape;
    private readonly Stream output;
    private readonly long[] weights, accumulators;
    private int[] above, current;
    private int line, counter = 1 << Log2FirstCount, pendingBits;
    private long pending, bitsPut;

    /// <summary>Starts a stream with its header.</summary>
    public OnboardCompressor(CubeShape shape, Stream output)
    {
        (this.shape, this.output) = (shape, output);
        (above, current) = (new int[shape.ValuesPerLine], new int[shape.ValuesPerLine]);
        const long Previous = 7 << (WeightBits - 3);
        long[] firstWeights = [0, 0, 0, Previous, Previous / 8, Previous / 64];
        weights = [.. Enumerable.Repeat(firstWeights, shape.Bands).SelectMany(each => each)];
        accumulators = [.. Enumerable.Repeat(((3L << (AccumulatorConstant + 6)) - 49) * counter / 128, shape.Bands)];
        PutHeader();
    }

    /// <summary>Adds the next line. The sensor sends its bands in falling wavelength, so they are turned.</summary>
    public void Add(ReadOnlySpan<float> counts)
    {
        (above, current) = (current, above);
        for (int sample = 0; sample < shape.Samples; sample++)
        {
            for (int band = 0; band < shape.Bands; band++)
            {
                current[sample * shape.Bands + band] = (int)counts[(sample + 1) * shape.Bands - 1 - band];
            }

            if (line == 0 && sample == 0)
            {
                PutFirstPixel();
            }
            else
            {
                PutPixel(sample);
            }
        }

        line++;
    }

    /// <summary>Fills the last word.</summary>
    public void Finish()
    {
        while (bitsPut % (8 * WordBytes) != 0)
        {
            Put(0, 1);
        }
    }

    /// <summary>Folds a signed miss into a count from 0, with the likelier sign first.</summary>
    private static int Fold(int value, int doubledPrediction)
    {
        int predicted = doubledPrediction >> 1, miss = value - predicted, room = Math.Min(predicted, MostValue - predicted);
        bool isLikelier = (doubledPrediction % 2 == 0 ? miss : -miss) >= 0;
        return Math.Abs(miss) > room ? Math.Abs(miss) + room : 2 * Math.Abs(miss) - (isLikelier ? 0 : 1);
    }

    /// <summary>In half counts.</summary>
    private static int Predict(ReadOnlySpan<long> own, ReadOnlySpan<int> differences, int localSum)
    {
        long sum = (long)(localSum - 4 * MidValue) << WeightBits;
        for (int i = 0; i < Inputs; i++)
        {
            sum += own[i] * differences[i];
        }

        return (int)Math.Clamp((sum >> (WeightBits + 1)) + 2 * MidValue + 1, 0, 2 * MostValue + 1);
    }

    private static void Learn(Span<long> own, ReadOnlySpan<int> differences, int sign, int gainBits)
    {
        const long Limit = 1L << (WeightBits + 2);
        for (int i = 0; i < Inputs; i++)
        {
            own[i] = Math.Clamp(own[i] + (((sign * differences[i] << gainBits) + 1) >> 1), -Limit, Limit - 1);
        }
    }

    private void PutFirstPixel()
    {
        for (int band = 0; band < shape.Bands; band++)
        {
            Put(Fold(current[band], 2 * (band == 0 ? MidValue : current[band - 1])), Depth);
        }
    }

    private void PutPixel(int sample)
    {
        long exponent = FirstExponent + (((line - 1L) * shape.Samples + sample) >> Log2StepInterval);
        int gainBits = WeightBits - Depth - (int)Math.Clamp(exponent, FirstExponent, LastExponent);
        bool rescales = counter == (1 << CounterBits) - 1;
        Span<int> differences = [0, 0, 0, 0, 0, 0]; // Three directions, then the earlier bands.
        for (int band = 0; band < shape.Bands; band++)
        {
            int at = sample * shape.Bands + band, value = current[at];
            Span<long> own = weights.AsSpan(band * Inputs, Inputs);
            int localSum = LookAround(sample, at, differences), doubled = Predict(own, differences, localSum);
            int folded = Fold(value, doubled);
            PutCode(folded, accumulators[band]);
            accumulators[band] = rescales ? (accumulators[band] + folded + 1) / 2 : accumulators[band] + folded;
            Learn(own, differences, 2 * value >= doubled ? 1 : -1, gainBits);

            differences[Directions..^1].CopyTo(differences[(Directions + 1)..]);
            differences[Directions] = 4 * value - localSum;
        }

        counter = rescales ? (counter + 1) / 2 : counter + 1;
    }

    /// <summary>Returns the sum of four neighbours, and sets how the north, west and north-west ones differ from it.</summary>
    private int LookAround(int sample, int at, Span<int> differences)
    {
        int step = shape.Bands;
        if (line == 0)
        {
            return 4 * current[at - step];
        }

        int north = above[at], northEast = sample == shape.Samples - 1 ? north : above[at + step];
        (int west, int northWest) = sample == 0 ? (north, north) : (current[at - step], above[at - step]);
        int sum = sample == 0 ? 2 * (north + northEast) : west + northWest + north + northEast;
        (differences[0], differences[1], differences[2]) = (4 * north - sum, 4 * west - sum, 4 * northWest - sum);
        return sum;
    }

    /// <summary>A Golomb code, with as many plain bits as the band's recent misses needed.</summary>
    private void PutCode(int folded, long accumulator)
    {
        int plainBits = Math.Min((int)long.Log2((accumulator + 49 * counter / 128) / counter), Depth - 2);
        if (folded >> plainBits < UnaryLimit)
        {
            Put(1, (folded >> plainBits) + 1);
            Put(folded, plainBits);
        }
        else
        {
            Put(folded, UnaryLimit + Depth);
        }
    }

    /// <summary>The image's, the predictor's and the coder's fields. The zeros are reserved, or choose the usual way.</summary>
    private void PutHeader()
    {
        (int Value, int Bits)[] fields =
        [
            (0, 8), (shape.Samples, 16), (shape.Lines, 16), (shape.Bands, 16), (0, 3), (Depth, 4), (0, 1), (shape.Bands, 16),
            (0, 2), (WordBytes, 3), (0, 11),
            (0, 2), (EarlierBands, 4), (0, 4), (RegisterBits, 6), (WeightBits - 4, 4), (Log2StepInterval - 4, 4),
            (FirstExponent + 6, 4), (LastExponent + 6, 4), (0, 8),
            (UnaryLimit, 5), (CounterBits - 4, 3), (Log2FirstCount, 3), (AccumulatorConstant, 4), (0, 1),
        ];
        Array.ForEach(fields, field => Put(field.Value, field.Bits));
    }

    /// <summary>The lowest bits of a value, the highest of them first.</summary>
    private void Put(int value, int bits)
    {
        bitsPut += bits;
        pending = (pending << bits) | (value & ((1L << bits) - 1));
        for (pendingBits += bits; pendingBits >= 8; pendingBits -= 8)
        {
            output.WriteByte((byte)(pending >> (pendingBits - 8)));
        }
    }
}
