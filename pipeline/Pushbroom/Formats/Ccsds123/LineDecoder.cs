namespace Pushbroom.Formats.Ccsds123;

/// <summary>
/// The two halves of decoding a scanned stream. Each takes the lines in order, and they may run on two threads.
/// </summary>
internal sealed class LineDecoder(StreamScan scan)
{
    private readonly BitCursor[] cursors = scan.NewCursors();
    private readonly IndexUnpacker unpacker = new(scan.Parameters);

    public LinePredictor Predictor { get; } = new(scan.Parameters);

    /// <summary>The room that a line of indices needs.</summary>
    public int LineLength => unpacker.LineLength;

    /// <summary>Fills in the next line's mapped indices, and gives its limits.</summary>
    public ErrorLimits Unpack(int line, Span<int> indices)
    {
        bool isSound = scan.Parameters.IsBandSequential || unpacker.UnpackLine(cursors[0], line, indices);
        for (int band = 0; scan.Parameters.IsBandSequential && band < cursors.Length; band++)
        {
            isSound &= unpacker.UnpackBands(cursors[band], line, band, 1, indices);
        }

        return isSound ? unpacker.Limits : throw scan.File.Changed();
    }
}
