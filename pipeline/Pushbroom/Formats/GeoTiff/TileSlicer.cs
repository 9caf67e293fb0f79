using System.Collections.Concurrent;
using Pushbroom.Cubes;

namespace Pushbroom.Formats.GeoTiff;

/// <summary>
/// Decodes some lines of a compressed tile. A large tile's decoder waits where it stopped, so that even an image in one strip is
/// decoded once; a small tile is decoded again from its start.
/// </summary>
internal sealed class TileSlicer(TiffFile file, TiffImage image, TileCodec codec) : IDisposable
{
    private const int LeastWaitingBytes = 2 << 20;
    private const int MostWaiting = 256;
    private const int MostPaddedBytes = 8 << 20;

    private readonly ConcurrentDictionary<int, Decoder> waiting = new();
    private readonly Lock[] turns = [.. Enumerable.Range(0, MostWaiting).Select(_ => new Lock())];

    /// <summary>Fills <paramref name="rows"/> with little-endian values.</summary>
    public void Decode(int tile, int firstLine, Span<byte> rows)
    {
        try
        {
            // A thread that wants the next slice waits for the decoder, instead of starting another from the top.
            lock (turns[tile % MostWaiting])
            {
                ReadRows(tile, firstLine, rows);
            }
        }
        catch (Exception error) when (error is InvalidDataException or IOException or ZstdSharp.ZstdException)
        {
            throw file.Damaged(Invariant($"a compressed strip or tile at byte {image.AddressOf(tile)} is corrupt"), error);
        }

        for (int start = 0; start < rows.Length; start += image.TileRowBytes)
        {
            codec.Restore(rows.Slice(start, image.TileRowBytes));
        }
    }

    public void Dispose()
    {
        foreach (Decoder decoder in waiting.Values)
        {
            decoder.Rows.Dispose();
        }
    }

    /// <summary>A tile at the bottom holds rows that lie below the image, while the last strip as a rule does not.</summary>
    private bool TryInflateWhole(int tile, Span<byte> rows)
    {
        long paddedBytes = (long)image.TileHeight * image.TileRowBytes;
        if (paddedBytes == rows.Length || paddedBytes > MostPaddedBytes)
        {
            return codec.TryInflate(tile, rows);
        }

        using var padded = new Scratch<byte>((int)paddedBytes);
        if (!codec.TryInflate(tile, padded.Span))
        {
            return false;
        }

        padded.Span[..rows.Length].CopyTo(rows);
        return true;
    }

    private void ReadRows(int tile, int firstLine, Span<byte> rows)
    {
        if (rows.Length == (long)image.LinesOf(tile) * image.TileRowBytes && TryInflateWhole(tile, rows))
        {
            return;
        }

        if (!waiting.TryRemove(tile, out Decoder? decoder) || decoder.NextLine > firstLine)
        {
            decoder?.Rows.Dispose();
            decoder = new Decoder(codec.Open(tile), 0);
        }

        using var waste = new Scratch<byte>(image.TileRowBytes);
        for (int line = decoder.NextLine; line < firstLine; line++)
        {
            decoder.Rows.ReadExactly(waste.Span);
        }

        decoder.Rows.ReadExactly(rows);
        int endLine = firstLine + rows.Length / image.TileRowBytes;
        bool isLarge = (long)image.TileHeight * image.TileRowBytes >= LeastWaitingBytes;
        if (endLine < image.LinesOf(tile) && isLarge && waiting.Count < MostWaiting)
        {
            waiting[tile] = decoder with { NextLine = endLine };
            return;
        }

        // A checksum comes last, after any rows that lie below the image.
        bool hasMore = endLine == image.LinesOf(tile);
        for (int line = endLine; hasMore && line <= image.TileHeight; line++)
        {
            hasMore = decoder.Rows.ReadAtLeast(waste.Span, waste.Span.Length, throwOnEndOfStream: false) > 0;
        }

        decoder.Rows.Dispose();
    }

    private sealed record Decoder(Stream Rows, int NextLine);
}
