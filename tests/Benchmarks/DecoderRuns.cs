using Pushbroom.Formats.Ccsds123;

namespace Pushbroom.Benchmarks;

/// <summary>The CCSDS-123 decoder over a whole stream in the page cache, into one line after another.</summary>
internal sealed class DecoderRuns(string streamPath)
{
    public IEnumerable<(string Name, Action Run, Action? Copy)> All()
    {
        yield return ("unpacking", () => Decode(usesVectors: true, predicts: false), null);
        yield return ("decoding", () => Decode(usesVectors: true, predicts: true), null);
        yield return ("scalar decoding", () => Decode(usesVectors: false, predicts: true), null);
    }

    private void Decode(bool usesVectors, bool predicts)
    {
        using FileStream file = File.OpenRead(streamPath);
        var stream = new StreamFile(streamPath, file, swappedBytes: 1);
        (StreamParameters parameters, long bodyBit) = new StreamHeader(stream).Read();
        var cursor = new BitCursor(stream, bodyBit, readAheadBytes: 1 << 20);
        var unpacker = new IndexUnpacker(parameters) { UsesVectors = usesVectors };
        Action<int, ReadOnlySpan<int>, ErrorLimits, Span<ushort>> reconstruct =
            usesVectors ? new LinePredictor(parameters).Reconstruct : new ScalarPredictor(parameters).Reconstruct;
        (int[] indices, ushort[] values) = (new int[unpacker.LineLength], new ushort[parameters.Shape.ValuesPerLine]);
        for (int line = 0; line < parameters.Shape.Lines; line++)
        {
            unpacker.UnpackLine(cursor, line, indices);
            if (predicts)
            {
                reconstruct(line, indices, unpacker.Limits, values);
            }
        }
    }
}
