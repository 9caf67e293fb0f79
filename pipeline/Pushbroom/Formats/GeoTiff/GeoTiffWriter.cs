using System.Buffers.Binary;
using Pushbroom.Cubes;

namespace Pushbroom.Formats.GeoTiff;

/// <summary>
/// Writes a tiled GeoTIFF from packed tiles, on one thread at a time. The file gets its name only on <see cref="Commit"/>.
/// Its directories come before its tiles, as a Cloud Optimized GeoTIFF needs and the TIFF library cannot write.
/// </summary>
internal sealed class GeoTiffWriter : IDisposable
{
    // GDAL knows a Cloud Optimized GeoTIFF by these words. The last space leaves it room to change NO to YES.
    private const string CloudLayout = "LAYOUT=IFDS_BEFORE_DATA\nBLOCK_ORDER=ROW_MAJOR\nBLOCK_LEADER=SIZE_AS_UINT4\n"
        + "BLOCK_TRAILER=LAST_4_BYTES_REPEATED\nKNOWN_INCOMPATIBLE_EDITION=NO\n ";

    private const int FrameBytes = sizeof(uint);

    private readonly GeoTiffLayout layout;
    private readonly string[] inputs;
    private readonly bool isBig;
    private readonly Level[] levels;
    private readonly int headBytes;
    private readonly OutputFile file;
    private long end;

    public GeoTiffWriter(string path, GeoTiffLayout layout, IEnumerable<string> inputs, bool forcesBigTiff = false)
    {
        (this.layout, this.inputs, isBig) = (layout, [.. inputs], forcesBigTiff || layout.NeedsBigTiff);
        levels = [.. layout.Levels().Select(level => new Level(level))];
        end = headBytes = Head().Length;
        OutputFile.ThrowIfInput(path, this.inputs);
        GeoTiffSidecars.ThrowIfInTheWay(path);
        file = new OutputFile(path);
    }

    /// <summary>A tile from <see cref="TilePacker"/>. Tiles count row by row, and may come in any order.</summary>
    public void Write(int band, int tile, ReadOnlySpan<byte> packed, int level = 0)
    {
        int index = band * levels[level].Layout.TilesPerBand + tile;
        (levels[level].Addresses[index], levels[level].Lengths[index]) = (end, (uint)packed.Length);
        file.Write(end, packed);
        end += packed.Length;
    }

    public void Commit()
    {
        using OutputFile? sorted = layout.IsCloudOptimized ? new OutputFile(file.FinalPath, inputs) : null;
        if (sorted is not null)
        {
            CopyCoarsestFirst(sorted);
        }

        OutputFile whole = sorted ?? file;
        whole.Write(0, Head());
        GeoTiffLegend.WriteNames(whole.FinalPath, layout.Legend, inputs);
        whole.Commit();
    }

    /// <summary>Removes the file, unless it was committed.</summary>
    public void Dispose() => file.Dispose();

    /// <summary>Overviews are made last and must lie first. Each tile gets the leader and trailer of the layout.</summary>
    private void CopyCoarsestFirst(OutputFile sorted)
    {
        using var buffer = new Scratch<byte>(TilePacker.MostBytes(layout) + 2 * FrameBytes);
        long address = headBytes;
        foreach (Level level in Enumerable.Reverse(levels))
        {
            for (int index = 0; index < level.Addresses.Length; index++)
            {
                Span<byte> framed = buffer.Span[..((int)level.Lengths[index] + 2 * FrameBytes)];
                Span<byte> tile = framed[FrameBytes..^FrameBytes];
                file.ReadBack(level.Addresses[index], tile);
                BinaryPrimitives.WriteInt32LittleEndian(framed, tile.Length);
                tile[^FrameBytes..].CopyTo(framed[^FrameBytes..]);
                sorted.Write(address, framed);
                level.Addresses[index] = address + FrameBytes;
                address += framed.Length;
            }
        }
    }

    private byte[] Head()
    {
        TiffField[] Directory(Level level, int index) =>
        [
            .. GeoTiffTags.Of(level.Layout, isOverview: index > 0),
            new(Tag.TileOffsets, isBig ? level.Addresses : Array.ConvertAll(level.Addresses, address => checked((uint)address))),
            new(Tag.TileByteCounts, level.Lengths),
        ];

        string notice = Invariant($"GDAL_STRUCTURAL_METADATA_SIZE={CloudLayout.Length:D6} bytes\n{CloudLayout}");
        return TiffHead.Of([.. levels.Select(Directory)], isBig, layout.IsCloudOptimized ? notice : "");
    }

    /// <summary>The image or one of its overviews, and where its tiles lie, band by band.</summary>
    private sealed class Level(GeoTiffLayout layout)
    {
        public GeoTiffLayout Layout { get; } = layout;

        public long[] Addresses { get; } = new long[layout.TilesPerBand * layout.Shape.Bands];

        public uint[] Lengths { get; } = new uint[layout.TilesPerBand * layout.Shape.Bands];
    }
}
