using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using Pushbroom.Cubes;

namespace Pushbroom.Formats.Ccsds123;

/// <summary>
/// A stream's values. A stream can only be decoded from its start, while readers ask for any lines, and for some twice. So each
/// line is decoded once, when it or a later one is first asked for, and waits in a temporary file. The readers' own threads
/// do the work: while one predicts some lines, the next unpacks those that follow.
/// </summary>
/// <param name="scan">The stream. Its whole lines are decoded.</param>
/// <param name="file">The open file, which is closed with the store.</param>
/// <param name="reversesBands">Whether the bands are turned round.</param>
internal sealed class DecodedStore(StreamScan scan, FileStream file, bool reversesBands) : IValueStore
{
    private readonly CubeShape shape = scan.Parameters.Shape with { Lines = scan.WholeLines };
    private readonly Lock unpacking = new(), predicting = new();
    private readonly Lazy<FileStream> decoded = new(OutputFile.Nameless);
    private LineDecoder? decoder;
    private int unpackedLines;
    private volatile int decodedLines;
    private volatile ExceptionDispatchInfo? failure;

    public void Read(Region window, Span<byte> destination)
    {
        try
        {
            DecodeUpTo(window.FirstLine + window.Lines);
            int pixelBytes = shape.Bands * sizeof(ushort), runBytes = window.Samples * pixelBytes;
            for (int line = 0; line < window.Lines; line++)
            {
                long pixel = (long)(window.FirstLine + line) * shape.Samples + window.FirstSample;
                ReadExactly(destination.Slice(line * runBytes, runBytes), pixel * pixelBytes);
            }
        }
        catch (Exception error) when (OutputFile.IsDiskError(error))
        {
            throw TemporarySpace.Lacking(scan.File.Path, error);
        }

        Span<ushort> values = MemoryMarshal.Cast<byte, ushort>(destination);
        for (int pixel = 0; reversesBands && pixel < window.Lines * window.Samples; pixel++)
        {
            values.Slice(pixel * shape.Bands, shape.Bands).Reverse();
        }
    }

    public void Dispose()
    {
        file.Dispose();
        if (decoded.IsValueCreated)
        {
            decoded.Value.Dispose();
        }
    }

    private void ReadExactly(Span<byte> destination, long offset)
    {
        if (RandomAccess.Read(decoded.Value.SafeFileHandle, destination, offset) != destination.Length)
        {
            throw new EndOfStreamException();
        }
    }

    private void DecodeUpTo(int endLine)
    {
        while (decodedLines < endLine)
        {
            unpacking.Enter();
            try
            {
                failure?.Throw();
                DecodeMore(endLine);
            }
            catch (Exception error)
            {
                failure ??= ExceptionDispatchInfo.Capture(error);
                throw;
            }
            finally
            {
                if (unpacking.IsHeldByCurrentThread)
                {
                    unpacking.Exit();
                }
            }
        }
    }

    /// <summary>The second lock is taken before the first is let go, which keeps the blocks in order.</summary>
    private void DecodeMore(int endLine)
    {
        if (unpackedLines >= endLine)
        {
            // Another thread is predicting the last of them, or has just done so.
            unpacking.Exit();
            predicting.EnterScope().Dispose();
            return;
        }

        decoder ??= new LineDecoder(scan);
        int firstLine = unpackedLines, lines = Math.Min(shape.LinesPerBlock, shape.Lines - firstLine);
        int length = decoder.LineLength;
        using var indices = new Scratch<int>(lines * length);
        var limits = new ErrorLimits[lines];
        for (int line = 0; line < lines; line++)
        {
            limits[line] = decoder.Unpack(firstLine + line, indices.Span.Slice(line * length, length));
        }

        unpackedLines += lines;
        lock (predicting)
        {
            unpacking.Exit();
            if (decodedLines < firstLine)
            {
                return; // The block before failed, and its thread is about to say why.
            }

            using var values = new Scratch<ushort>(shape.ValuesPerLine);
            for (int line = 0; line < lines; line++)
            {
                decoder.Predictor.Reconstruct(firstLine + line, indices.Span[(line * length)..], limits[line], values.Span);
                long offset = (firstLine + (long)line) * shape.ValuesPerLine * sizeof(ushort);
                RandomAccess.Write(decoded.Value.SafeFileHandle, MemoryMarshal.AsBytes(values.Span), offset);
            }

            decodedLines = firstLine + lines;
        }
    }
}
