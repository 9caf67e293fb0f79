using Pushbroom.Cubes;

namespace Pushbroom.Formats.Ccsds123;

internal enum StreamEnd
{
    /// <summary>It ends where the cube does, but for zeros that fill it up.</summary>
    Whole,

    /// <summary>It ends before the cube does.</summary>
    Cut,

    /// <summary>It holds a code that no encoder writes.</summary>
    BadCode,

    /// <summary>It goes on after the cube.</summary>
    Overlong,
}

/// <summary>
/// One pass over a stream's codes, without the predictor. It tells whether the stream is whole before any value is used, and
/// finds where the bands of a band-sequential stream begin, so that those too are decoded line by line.
/// </summary>
internal sealed class StreamScan
{
    private const int ReadAheadBytes = 1 << 20;
    private const int MostFillBits = 64;

    private readonly List<long> startBits = [];

    public StreamScan(StreamFile file, StreamParameters parameters, long bodyBit)
    {
        (File, Parameters) = (file, parameters);

        // A value takes at least one bit. Asking first keeps a damaged size from claiming memory.
        End = parameters.Shape.ValuesPerLine > file.Bits - bodyBit
            ? StreamEnd.Cut
            : Scan(new BitCursor(file, bodyBit, (int)Math.Min(ReadAheadBytes, file.Bits / 8)));
    }

    public StreamFile File { get; }

    public StreamParameters Parameters { get; }

    public StreamEnd End { get; }

    /// <summary>The lines of which every band was read before the stream ended or went wrong.</summary>
    public int WholeLines { get; private set; }

    /// <summary>Where the scan stopped, in bytes.</summary>
    public long EndByte { get; private set; }

    /// <summary>The largest absolute limit of any band and line, in counts.</summary>
    public int? AbsoluteLimit { get; private set; }

    /// <summary>The largest relative limit, as a share of the predicted value.</summary>
    public double? RelativeLimit { get; private set; }

    /// <summary>
    /// One cursor at the start of each band of a band-sequential stream, and else one at the start of the body.
    /// </summary>
    public BitCursor[] NewCursors() =>
        [.. startBits.Select(bit => new BitCursor(File, bit, (int)Math.Min(ReadAheadBytes, File.Bits / 8) / startBits.Count))];

    private StreamEnd Scan(BitCursor cursor)
    {
        var unpacker = new IndexUnpacker(Parameters);
        using var indices = new Scratch<int>(unpacker.LineLength);

        // A download that was given its full size beforehand is cut where the zeros begin.
        long setBits = File.BitsBeforeFill(), trustedBits = File.Bits - setBits > MostFillBits ? setBits : File.Bits;
        int passes = Parameters.IsBandSequential ? Parameters.Shape.Bands : 1;
        ErrorLimits? noted = null;
        for (int pass = 0; pass < passes; pass++)
        {
            startBits.Add(cursor.Position);
            for (int line = 0; line < Parameters.Shape.Lines; line++)
            {
                bool isSound = Parameters.IsBandSequential
                    ? unpacker.UnpackBands(cursor, line, pass, 1, indices.Span)
                    : unpacker.UnpackLine(cursor, line, indices.Span);
                EndByte = Math.Min(cursor.Position, File.Bits) / 8;
                if (!isSound || cursor.Position > File.Bits)
                {
                    return cursor.Position > trustedBits ? StreamEnd.Cut : StreamEnd.BadCode;
                }

                WholeLines = pass == passes - 1 && cursor.Position <= trustedBits ? line + 1 : WholeLines;
                if (!ReferenceEquals(noted, unpacker.Limits))
                {
                    Note(noted = unpacker.Limits);
                }
            }
        }

        WholeLines = Parameters.Shape.Lines;
        return cursor.Position >= setBits ? StreamEnd.Whole : StreamEnd.Overlong;
    }

    private void Note(ErrorLimits limits)
    {
        if (limits.Absolute is { } absolute)
        {
            AbsoluteLimit = Math.Max(AbsoluteLimit ?? 0, absolute.Most);
        }

        if (limits.Relative is { } relative)
        {
            RelativeLimit = Math.Max(RelativeLimit ?? 0, Math.ScaleB(relative.Most, -Parameters.Depth));
        }
    }
}
