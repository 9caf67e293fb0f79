using System.Runtime.CompilerServices;
using Pushbroom.Kernels;
using Pushbroom.Mapping.Maps;

namespace Pushbroom.Formats.GeoTiff;

/// <summary>
/// Writes a map's overviews while its tiles come. Four halved tiles make one of the next level, so each level holds no more
/// than a row of tiles. A cell is the mean of those under it that have a value, or their commonest class.
/// </summary>
internal sealed class MapPyramid(GeoTiffLayout layout, bool holdsLabels, GeoTiffWriter writer)
{
    private const int Side = MapGrid.TileSide;
    private const int Half = Side / 2;

    private readonly GeoTiffLayout[] levels = [.. layout.Levels()];
    private readonly Dictionary<(int Level, int Band, int Tile), OpenTile> open = [];

    /// <summary>A tile with no value in it.</summary>
    public byte[] EmptyTile { get; } = TilePacker.PackTightly(layout, TilePacker.Stored(layout, NoValues()));

    /// <summary>A tile at half its size; null if the map has no overviews. Safe from several threads at once.</summary>
    [MethodImpl(Lanes.Hot)]
    public float[]? Halve(ReadOnlySpan<float> tile)
    {
        if (levels.Length == 1)
        {
            return null;
        }

        float[] halved = new float[Half * Half];
        bool rounds = layout.Encoding.IsInteger;
        Span<float> four = stackalloc float[4];
        for (int cell = 0; cell < halved.Length; cell++)
        {
            int at = 2 * (cell / Half * Side + cell % Half);
            (four[0], four[1], four[2], four[3]) = (tile[at], tile[at + 1], tile[at + Side], tile[at + Side + 1]);
            float value = holdsLabels ? Commonest(four) : Mean(four);
            halved[cell] = rounds ? MathF.Round(value) : value;
        }

        return halved;
    }

    /// <summary>Takes each of a level's tiles once, halved, or null for one that is empty.</summary>
    public void Add(int band, int tile, float[]? halved, int level = 0)
    {
        if (level + 1 == levels.Length)
        {
            return;
        }

        (int across, int down) = (levels[level].TilesAcross, levels[level].TilesDown);
        (int row, int column) = Math.DivRem(tile, across);
        int parent = row / 2 * levels[level + 1].TilesAcross + column / 2;
        int quarters = Math.Min(2, across - column / 2 * 2) * Math.Min(2, down - row / 2 * 2);
        OpenTile above = open.GetValueOrDefault((level, band, parent)) ?? (open[(level, band, parent)] = new OpenTile());
        above.Paste(halved, row % 2 * Half, column % 2 * Half);
        if (above.Quarters == quarters)
        {
            open.Remove((level, band, parent));
            float[]? values = above.Values;
            byte[] packed = values is null ? EmptyTile : TilePacker.Pack(layout, TilePacker.Stored(layout, values));
            writer.Write(band, parent, packed, level + 1);
            Add(band, parent, values is null ? null : Halve(values), level + 1);
        }
    }

    private static float[] NoValues()
    {
        float[] values = new float[Side * Side];
        Array.Fill(values, float.NaN);
        return values;
    }

    [MethodImpl(Lanes.Inline)]
    private static float Mean(ReadOnlySpan<float> values)
    {
        (double sum, int count) = (0, 0);
        foreach (float value in values)
        {
            if (!float.IsNaN(value))
            {
                (sum, count) = (sum + value, count + 1);
            }
        }

        return count > 0 ? (float)(sum / count) : float.NaN;
    }

    /// <summary>Of equally common ones, the first.</summary>
    [MethodImpl(Lanes.Hot)]
    private static float Commonest(ReadOnlySpan<float> labels)
    {
        (float commonest, int most) = (float.NaN, 0);
        foreach (float label in labels)
        {
            int count = 0;
            foreach (float other in labels)
            {
                count += other == label ? 1 : 0;
            }

            (commonest, most) = count > most ? (label, count) : (commonest, most);
        }

        return commonest;
    }

    private sealed class OpenTile
    {
        /// <summary>Null while it is empty.</summary>
        public float[]? Values { get; private set; }

        public int Quarters { get; private set; }

        public void Paste(float[]? quarter, int top, int left)
        {
            Quarters++;
            for (int row = 0; quarter is not null && row < Half; row++)
            {
                Values ??= NoValues();
                quarter.AsSpan(row * Half, Half).CopyTo(Values.AsSpan((top + row) * Side + left));
            }
        }
    }
}
