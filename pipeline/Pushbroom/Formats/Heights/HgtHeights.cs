using System.Globalization;
using System.Text.RegularExpressions;
using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>
/// An SRTM tile: a square of big-endian heights in metres, from north to south, with nodes on all four edges of its degree. Its
/// name gives the south-west corner.
/// </summary>
internal static partial class HgtHeights
{
    public static bool Recognises(string path) => path.EndsWith(".hgt", StringComparison.OrdinalIgnoreCase);

    /// <summary>From the name alone, so that a folder of the whole world is quick to search.</summary>
    public static GeoBox SquareOf(string path)
    {
        if (Corner().Match(Path.GetFileName(path)) is not { Success: true, Groups: var parts })
        {
            throw new BadFileException(
                path, "its name does not say where it lies", "Name it by its south-west corner, as N44E005.hgt.");
        }

        int Degrees(int group) =>
            int.Parse(parts[group + 1].Value, CultureInfo.InvariantCulture)
                * (parts[group].Value is "S" or "s" or "W" or "w" ? -1 : 1);
        return new GeoBox(Degrees(1), Degrees(1) + 1, Degrees(3), Degrees(3) + 1);
    }

    /// <summary>Voids come as -32768, which lies below any ground.</summary>
    public static HeightFile Open(string path)
    {
        long bytes = InputFile.Length(path);
        int side = (int)Math.Sqrt(bytes / sizeof(short));
        if (side < 2 || (long)side * side * sizeof(short) != bytes)
        {
            throw new BadFileException(
                path,
                Invariant($"its {bytes} bytes are no square of heights, such as 1201 or 3601 a side"),
                "Fetch or unpack it again.");
        }

        (GeoBox square, double cellDeg) = (SquareOf(path), 1.0 / (side - 1));
        MapFrame frame = new MapFrame((square.WestDeg, square.NorthDeg), (cellDeg, 0), (0, -cellDeg)).FromCentres();
        MapGeolocation map = MapGeolocation.Of(frame, CoordinateSystem.LatitudeLongitude, side, side)
            ?? throw new BadFileException(path, "its name puts it beyond the pole", "Name it by its south-west corner.");

        // Whole rows come in one read, which costs less than a read for each row of a block.
        int pageRows = Math.Clamp(HugePages.PageBytes / sizeof(short) / side, 1, side);
        return new HeightFile(
            path, map, new ValueEncoding(StoredType.Int16), (pageRows, side), (rows, values) => Read(path, rows, values));
    }

    [GeneratedRegex("([NS])([0-8][0-9]|90)([EW])([01][0-9][0-9])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Corner();

    private static void Read(string path, Region rows, Span<byte> values)
    {
        using FileStream file = InputFile.Open(path);
        try
        {
            file.Position = (long)rows.FirstLine * rows.Samples * sizeof(short);
            file.ReadExactly(values);
        }
        catch (IOException error)
        {
            throw InputFile.Unreadable(path, error);
        }

        StoredBytes.SwapOrder(values, sizeof(short));
    }
}
