using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Formats.Ccsds123;

/// <summary>
/// Reads a stream's header, field by field as in section 5.3 of CCSDS 123.0-B-2. Issue 1's headers are among them.
/// </summary>
internal sealed class StreamHeader
{
    private const string OtherDecoder = "Decompress it with the mission's own decoder.";

    private readonly StreamFile file;
    private readonly BitCursor cursor;
    private readonly int coder, fidelity, tables, depth, interleavedBands;
    private readonly bool isSigned;
    private int reservedBits;

    /// <summary>Reads the first twelve bytes, which tell whether there is a header at all.</summary>
    public StreamHeader(StreamFile file)
    {
        this.file = file;
        cursor = new BitCursor(file, position: 8); // The first byte is the user's own.
        (int samples, int lines, int bands) = (cursor.ReadPositive(16), cursor.ReadPositive(16), cursor.ReadPositive(16));
        Shape = new CubeShape(lines, samples, bands);
        isSigned = cursor.ReadFlag();
        Reserved(1);
        depth = 16 * cursor.Read(1) + cursor.ReadPositive(4);
        bool isBandSequential = cursor.ReadFlag();
        interleavedBands = isBandSequential ? 0 : cursor.ReadPositive(16);
        Reserved(isBandSequential ? 16 + 2 : 2);
        cursor.Position += 3; // The word size only sets the amount of fill.
        coder = cursor.Read(2);
        Reserved(1);
        fidelity = cursor.Read(2);
        Reserved(2);
        tables = cursor.Read(4);
        IsPresent = reservedBits == 0 && coder < 3 && interleavedBands <= bands && depth > 1;
    }

    public bool IsPresent { get; }

    /// <summary>As stated, and not yet held against any limit.</summary>
    public CubeShape Shape { get; }

    /// <summary>The parameters, and the bit at which the body begins. Call it once.</summary>
    /// <exception cref="BadFileException">The header is unsound, or asks for what is not supported.</exception>
    public (StreamParameters Parameters, long BodyBit) Read()
    {
        if (coder != 0 || depth > StreamParameters.MostDepth)
        {
            string cause = coder == 0
                ? Invariant($"its samples have {depth} bits, and only up to {StreamParameters.MostDepth} are decoded")
                : $"it uses CCSDS-123's {(coder == 1 ? "hybrid" : "block-adaptive")} coder; only the sample-adaptive is decoded";
            throw new BadFileException(file.Path, cause, OtherDecoder);
        }

        var stated = new StreamParameters(CubeShape.Checked(file.Path, Shape.Lines, Shape.Samples, Shape.Bands))
        {
            IsSigned = isSigned,
            Depth = depth,
            InterleavedBands = interleavedBands,
            Tables = ReadTables(),
        };
        Reserved(1);
        bool hasRepresentatives = cursor.ReadFlag();
        stated = ReadPredictor(stated);
        stated = fidelity == 0 ? stated : ReadQuantization(stated);
        stated = ReadCoder(hasRepresentatives ? ReadRepresentatives(stated) : stated);
        string? fault = reservedBits != 0 ? "a reserved bit is set" : stated.Fault();
        return fault is null && cursor.Position <= file.Bits ? (stated, cursor.Position) : throw Damaged(fault);
    }

    private void Reserved(int bits) => reservedBits |= cursor.Read(bits);

    private BadFileException Damaged(string? fault) => new(
        file.Path,
        cursor.Position > file.Bits
            ? "it is cut short within its CCSDS-123 header"
            : $"its CCSDS-123 header is damaged ({fault})",
        "Copy or download it again.");

    private BadFileException LeftOut(string table) => reservedBits != 0 || cursor.Position > file.Bits
        ? Damaged("a reserved bit is set")
        : new(file.Path, $"it was compressed with a table of {table} that its header leaves out", OtherDecoder);

    private SupplementaryTable[] ReadTables()
    {
        var read = new SupplementaryTable[tables];
        for (int i = 0; i < tables; i++)
        {
            read[i] = SupplementaryTable.Read(cursor, Shape) ?? throw Damaged("a supplementary table is of no known type");
        }

        return read;
    }

    private StreamParameters ReadPredictor(StreamParameters stated)
    {
        stated = stated with { EarlierBands = cursor.Read(4), IsReduced = cursor.ReadFlag() };
        bool usesOffsets = cursor.ReadFlag();
        stated = stated with
        {
            HasColumnSums = cursor.ReadFlag(),
            HasNarrowSums = cursor.ReadFlag(),
            RegisterBits = cursor.ReadPositive(6),
            WeightBits = cursor.Read(4) + 4,
            IntervalExponent = cursor.Read(4) + 4,
            FirstScaling = cursor.Read(4) - 6,
            LastScaling = cursor.Read(4) - 6,
        };
        (bool hasOffsets, bool usesWeights, bool hasWeights) = (cursor.ReadFlag(), cursor.ReadFlag(), cursor.ReadFlag());
        int resolution = cursor.Read(5);
        if ((hasOffsets && !usesOffsets)
            || (hasWeights && (!usesWeights || resolution < 3 || resolution > stated.WeightBits + 3)))
        {
            throw Damaged("its flags for the weight tables disagree");
        }

        return stated with
        {
            FirstWeights = hasWeights ? ReadWeights(stated, resolution) : usesWeights ? throw LeftOut("initial weights") : null,
            ExponentOffsets = hasOffsets ? ReadOffsets(stated) : usesOffsets ? throw LeftOut("weight exponent offsets") : null,
        };
    }

    private int[,] ReadWeights(StreamParameters stated, int resolution)
    {
        int[,] weights = new int[Shape.Bands, stated.Terms];
        int lowBits = stated.WeightBits + 3 - resolution, middle = lowBits == 0 ? 0 : (1 << (lowBits - 1)) - 1;
        for (int band = 0; band < Shape.Bands; band++)
        {
            for (int term = stated.FirstTerm; term < stated.EndTermOf(band); term++)
            {
                weights[band, term] = (cursor.ReadSigned(resolution) << lowBits) + middle;
            }
        }

        cursor.SkipToByte();
        return weights;
    }

    private int[,] ReadOffsets(StreamParameters stated)
    {
        int[,] offsets = new int[Shape.Bands, stated.Terms];
        for (int band = 0; band < Shape.Bands; band++)
        {
            for (int term = stated.FirstTerm; term < stated.EndTermOf(band); term++)
            {
                // The three directions share one.
                offsets[band, term] = term is > 0 and < SkewedPrediction.Directions ? offsets[band, 0] : cursor.ReadSigned(4);
            }
        }

        cursor.SkipToByte();
        return offsets;
    }

    private StreamParameters ReadQuantization(StreamParameters stated)
    {
        if (!stated.IsBandSequential)
        {
            Reserved(1);
            bool isPeriodic = cursor.ReadFlag();
            Reserved(2);
            int exponent = cursor.Read(4);
            stated = stated with { LinesPerLimit = isPeriodic ? 1 << exponent : null };
        }

        (LimitCoding? absoluteCoding, BandValues? absolute) = (fidelity & 1) == 0 ? default : ReadLimit(stated);
        (LimitCoding? relativeCoding, BandValues? relative) = (fidelity & 2) == 0 ? default : ReadLimit(stated);
        return stated with { AbsoluteCoding = absoluteCoding, RelativeCoding = relativeCoding, Limits = new(absolute, relative) };
    }

    private (LimitCoding?, BandValues?) ReadLimit(StreamParameters stated)
    {
        Reserved(1);
        int count = cursor.ReadFlag() ? Shape.Bands : 1;
        Reserved(2);
        var coding = new LimitCoding(cursor.ReadPositive(4), count);
        BandValues? values = stated.LinesPerLimit is null ? coding.Read(cursor) : null;
        cursor.SkipToByte();
        return (coding, values);
    }

    private StreamParameters ReadRepresentatives(StreamParameters stated)
    {
        Reserved(5);
        int bits = cursor.Read(3);
        int? damping = ReadFixedValue("damping values"), offset = ReadFixedValue("representatives' offsets");
        return bits == 0 ? throw Damaged("Theta is 0") : stated with
        {
            RepresentativeBits = bits,
            Damping = FixedOrTable(damping, bits),
            Offset = FixedOrTable(offset, bits),
        };
    }

    /// <summary>Null where a table follows.</summary>
    private int? ReadFixedValue(string table)
    {
        Reserved(1);
        (bool varies, bool hasTable) = (cursor.ReadFlag(), cursor.ReadFlag());
        Reserved(1);
        int value = cursor.Read(4);
        return hasTable ? null : varies ? throw LeftOut(table) : value;
    }

    private BandValues FixedOrTable(int? value, int bits)
    {
        int[] values = value is { } one ? [one] : cursor.Read(bits, Shape.Bands);
        cursor.SkipToByte();
        return new BandValues(values);
    }

    private StreamParameters ReadCoder(StreamParameters stated)
    {
        const int NoConstant = 15;
        stated = stated with
        {
            UnaryLimit = cursor.ReadPositive(5),
            CounterBits = cursor.Read(3) + 4,
            FirstCountExponent = cursor.ReadPositive(3),
        };
        (int constant, bool hasTable) = (cursor.Read(4), cursor.ReadFlag());
        return constant == NoConstant && !hasTable
            ? throw LeftOut("initial accumulators")
            : stated with { FirstK = FixedOrTable(hasTable ? null : constant, 4) };
    }
}
