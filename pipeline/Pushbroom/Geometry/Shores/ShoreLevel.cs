namespace Pushbroom.Geometry;

/// <summary>How finely the built-in shoreline is drawn.</summary>
internal enum ShoreDetail
{
    /// <summary>Every point of the source.</summary>
    Full,

    /// <summary>Within 1 km of the source, without islands under 4 km².</summary>
    Regional,

    /// <summary>Within 15 km of the source, without islands and lakes under 700 km².</summary>
    World,
}

/// <summary>One level of <c>shoreline.bin</c>, whose layout is described in <c>make_shoreline.py</c>.</summary>
internal sealed record ShoreLevel(int TileDeg, int StepsPerDeg, int IndexStart)
{
    private const int MarkBytes = 8;
    private const int LevelBytes = 12;

    public int Rows => 180 / TileDeg;

    public int Columns => 360 / TileDeg;

    public static ShoreLevel Of(ShoreDetail detail)
    {
        using BinaryReader file = OpenAt(MarkBytes + LevelBytes * (int)detail);
        return new ShoreLevel(file.ReadInt32(), file.ReadInt32(), file.ReadInt32());
    }

    public int RowOf(double latitudeDeg) => Math.Clamp((int)Math.Floor((latitudeDeg + 90) / TileDeg), 0, Rows - 1);

    /// <summary>Beyond 180° east and west, the columns count on.</summary>
    public int ColumnOf(double longitudeDeg) => (int)Math.Floor((longitudeDeg + 180) / TileDeg);

    public ShoreTile Read(int row, int column)
    {
        using BinaryReader file = OpenAt(IndexStart + sizeof(int) * (row * Columns + (column % Columns + Columns) % Columns));
        file.BaseStream.Position = file.ReadInt32();
        var rings = new (int East, int North)[file.Read7BitEncodedInt()][];
        foreach (ref (int East, int North)[] ring in rings.AsSpan())
        {
            ring = new (int, int)[file.Read7BitEncodedInt()];
            (int east, int north) = (0, 0);
            for (int i = 0; i < ring.Length; i++)
            {
                east += ReadStep(file);
                north += ReadStep(file);
                ring[i] = (east, north);
            }
        }

        return new ShoreTile(new GeodeticPoint(row * TileDeg - 90, column * TileDeg - 180), TileDeg, StepsPerDeg, rings);
    }

    private static int ReadStep(BinaryReader file)
    {
        int folded = file.Read7BitEncodedInt();
        return (folded >> 1) ^ -(folded & 1);
    }

    // The runtime maps the resource into memory, so only the pages that are read come from the disk.
    private static BinaryReader OpenAt(int position)
    {
        Stream stream = typeof(ShoreLevel).Assembly.GetManifestResourceStream("shoreline.bin")!;
        stream.Position = position;
        return new BinaryReader(stream);
    }
}
