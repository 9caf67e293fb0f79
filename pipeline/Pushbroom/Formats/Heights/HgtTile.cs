using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>
/// An SRTM tile: a square of big-endian heights in metres, from north to south, with nodes on all four edges of its degree. Its
/// name gives the south-west corner.
/// </summary>
internal sealed partial class HgtTile(string path, GeoBox square, int side, PageCache pages) : HeightTile(path, side, side)
{
    public static bool Recognises(string path) => path.EndsWith(".hgt", StringComparison.OrdinalIgnoreCase);

    /// <summary>From the name alone, so that a folder of the whole world is quick to search.</summary>
    public static GeoBox SquareOf(string path)
    {
        if (Corner().Match(System.IO.Path.GetFileName(path)) is not { Success: true, Groups: var parts })
        {
            throw new BadFileException(
                path, "its name does not say where it lies", "Name it by its south-west corner, as N44E005.hgt.");
        }

        int Degrees(int group) =>
            int.Parse(parts[group + 1].Value, CultureInfo.InvariantCulture)
                * (parts[group].Value is "S" or "s" or "W" or "w" ? -1 : 1);
        return new GeoBox(Degrees(1), Degrees(1) + 1, Degrees(3), Degrees(3) + 1);
    }

    public static HgtTile Open(string path, PageCache pages)
    {
        long bytes = InputFile.Length(path);
        long side = (long)Math.Sqrt(bytes / sizeof(short));
        return side > 1 && side * side * sizeof(short) == bytes
            ? new HgtTile(path, SquareOf(path), (int)side, pages)
            : throw new BadFileException(
                path,
                Invariant($"its {bytes} bytes are no square of heights, such as 1201 or 3601 a side"),
                "Fetch or unpack it again.");
    }

    public override (double Row, double Column) CellOf(GeodeticPoint place) => (
        (square.NorthDeg - place.LatitudeDeg) * (Rows - 1),
        (square.Unwrapped(place.LongitudeDeg) - square.WestDeg) * (Rows - 1));

    public override GeodeticPoint? PlaceOf(double row, double column) =>
        new GeodeticPoint(square.NorthDeg - row / (Rows - 1), square.WestDeg + column / (Rows - 1));

    /// <summary>Voids come as -32768, which lies below any ground.</summary>
    public override void Read(int firstRow, int firstColumn, int width, Span<ushort> codes)
    {
        // Whole rows come in one read, which costs less than a read for each row of a block.
        int pageRows = Math.Clamp(HugePages.PageBytes / sizeof(short) / Columns, 1, Rows);
        var paged = new PagedFile(Path, (Rows, Columns), (pageRows, Columns), Load);
        pages.Read(paged, new Region(firstRow, firstRow + codes.Length / width, firstColumn, firstColumn + width), codes);

        using var heightsM = new Scratch<float>(codes.Length);
        BinaryPrimitives.ReverseEndianness(codes, codes);
        ValueCodec.Decode(new ValueEncoding(StoredType.Int16), MemoryMarshal.AsBytes(codes), heightsM.Span);
        HeightBlock.Encode(heightsM.Span, unitM: 1, codes);
    }

    [GeneratedRegex("([NS])([0-8][0-9]|90)([EW])([01][0-9][0-9])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Corner();

    private void Load(Region rows, Span<ushort> stored)
    {
        using FileStream file = InputFile.Open(Path);
        try
        {
            file.Position = (long)rows.FirstLine * Columns * sizeof(short);
            file.ReadExactly(MemoryMarshal.AsBytes(stored));
        }
        catch (IOException error)
        {
            throw InputFile.Unreadable(Path, error);
        }
    }
}
