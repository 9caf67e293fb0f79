using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Formats.GeoTiff;

/// <summary>Writes a cube as a GeoTIFF on its own pixels, one row of tiles at a time.</summary>
internal static class GeoTiffCube
{
    private const int TileStep = 16;
    private const int LargestTile = 256;
    private const int StripBytes = 24 << 20;

    /// <summary>A cube that comes straight from a file keeps its type and every bit of its values.</summary>
    public static void Write(Cube cube, string path, bool forcesBigTiff = false)
    {
        GeoTiffLayout layout = Describe(cube.Info, (cube as StoredCube)?.Encoding ?? ValueCodec.ForWriting(cube.Info));
        using var writer = new GeoTiffWriter(path, layout, cube.Info.InputFiles, forcesBigTiff);

        // Each band's tiles lie one after another, and the cells past the cube's edge stay zero.
        byte[][] strip =
            [.. Enumerable.Range(0, layout.Shape.Bands).Select(_ => new byte[layout.TilesAcross * layout.TileBytes])];
        byte[][] packed = new byte[strip.Length * layout.TilesAcross][];
        for (int firstLine = 0; firstLine < layout.Shape.Lines; firstLine += layout.TileHeight)
        {
            ReadStrip(cube, layout, firstLine, strip);
            Parallelism.For(packed.Length, index =>
            {
                (int band, int column) = Math.DivRem(index, layout.TilesAcross);
                packed[index] = TilePacker.Pack(layout, strip[band].AsSpan(column * layout.TileBytes, layout.TileBytes));
            });
            for (int index = 0; index < packed.Length; index++)
            {
                (int band, int column) = Math.DivRem(index, layout.TilesAcross);
                writer.Write(band, firstLine / layout.TileHeight * layout.TilesAcross + column, packed[index]);
            }
        }

        writer.Commit();
    }

    private static GeoTiffLayout Describe(CubeInfo info, ValueEncoding encoding)
    {
        static int TileSide(long wanted) => (int)Math.Clamp((wanted + TileStep - 1) / TileStep * TileStep, TileStep, LargestTile);

        OrderedDictionary<string, string> fields = CarriedFields.Of(info);
        var metadata = new GdalMetadata([info]);
        foreach ((int index, Band band) in info.Bands.Index())
        {
            (double scale, double offset) = encoding.PackingOf(index);
            metadata.AddBand(index, band, info.Units);
            metadata.AddScale(index, scale, offset);
        }

        metadata.AddLevels(info);
        foreach ((string key, string value) in fields)
        {
            metadata.AddEnviField(key, value);
        }

        int height = TileSide(Math.Min(info.Shape.Lines, StripBytes / ((long)info.Shape.ValuesPerLine * encoding.BytesPerValue)));
        return new GeoTiffLayout(info.Shape, encoding, TileSide(info.Shape.Samples), height)
        {
            Place = GeoTiffPlace.Of(info, fields),
            Metadata = metadata.ToString(),
            Legend = info.Legend,
        };
    }

    private static void ReadStrip(Cube cube, GeoTiffLayout layout, int firstLine, byte[][] strip)
    {
        int stripLines = Math.Min(layout.TileHeight, layout.Shape.Lines - firstLine);
        int bytesPerLine = layout.Shape.ValuesPerLine * layout.Encoding.BytesPerValue;
        if (stripLines < layout.TileHeight)
        {
            Array.ForEach(strip, band => Array.Clear(band));
        }

        BlockRunner.ForEachBlock(layout.Shape with { Lines = stripLines }, (firstRow, lines) =>
        {
            using var bytes = new Scratch<byte>(lines * bytesPerLine);
            if (cube is StoredCube stored)
            {
                stored.ReadStored(firstLine + firstRow, lines, bytes.Span);
            }
            else
            {
                using LineBlock block = cube.ReadLines(firstLine + firstRow, lines);
                ValueCodec.Encode(layout.Encoding, block.Values, bytes.Span);
            }

            for (int line = 0; line < lines; line++)
            {
                Scatter(bytes.Span.Slice(line * bytesPerLine, bytesPerLine), layout, firstRow + line, strip);
            }
        });
    }

    private static void Scatter(ReadOnlySpan<byte> line, GeoTiffLayout layout, int row, byte[][] strip)
    {
        switch (layout.Encoding.BytesPerValue)
        {
            case 1: Scatter<byte>(line, layout, row, strip); break;
            case 2: Scatter<ushort>(line, layout, row, strip); break;
            case 4: Scatter<uint>(line, layout, row, strip); break;
            default: Scatter<ulong>(line, layout, row, strip); break;
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void Scatter<T>(ReadOnlySpan<byte> line, GeoTiffLayout layout, int row, byte[][] strip)
        where T : struct
    {
        ReadOnlySpan<T> values = MemoryMarshal.Cast<byte, T>(line);
        (int width, int bands) = (layout.TileWidth, strip.Length);
        for (int column = 0; column < layout.TilesAcross; column++)
        {
            int count = Math.Min(width, layout.Shape.Samples - column * width);
            for (int band = 0; band < bands; band++)
            {
                Span<T> cells =
                    MemoryMarshal.Cast<byte, T>(strip[band].AsSpan()).Slice((column * layout.TileHeight + row) * width, count);
                for (int cell = 0, at = column * width * bands + band; cell < cells.Length; cell++, at += bands)
                {
                    cells[cell] = values[at];
                }
            }
        }
    }
}
