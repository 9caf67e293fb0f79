using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>ENVI's <c>map info</c>: a projection, one pixel tied to the map, the size of a pixel, and a rotation.</summary>
/// <param name="Projection">The projection's name.</param>
/// <param name="Tie">The tied place in the image, where the outer corner of the first pixel is (1, 1).</param>
/// <param name="TieOnMap">Its easting and northing, or longitude and latitude.</param>
/// <param name="Size">The size of a pixel along a line and from line to line.</param>
/// <param name="Rest">The zone, hemisphere, datum and named items, as written.</param>
internal sealed record MapInfo(
    string Projection, (double X, double Y) Tie, (double X, double Y) TieOnMap, (double X, double Y) Size, string[] Rest)
{
    public const string Key = "map info";

    /// <summary>Anticlockwise, about the tied place.</summary>
    public double RotationDeg =>
        Named("rotation") is not { } text ? 0 : NumberText.TryParse(text, out double degrees) ? degrees : double.NaN;

    public MapFrame Frame
    {
        get
        {
            // GDAL writes a half turn for an image that runs from south to north, and is not turned.
            (double sine, double cosine) = double.SinCosPi(RotationDeg / 180);
            MapFrame atTie = Math.Abs(RotationDeg) == 180
                ? new(TieOnMap, (Size.X, 0), (0, Size.Y))
                : new(TieOnMap, (Size.X * cosine, Size.X * sine), (Size.Y * sine, -Size.Y * cosine));
            return atTie with { Corner = atTie.ToMap(0.5 - Tie.Y, 0.5 - Tie.X) };
        }
    }

    /// <summary>Null for a sheared or mirrored frame, and for turned pixels that are oblong, which GDAL would misplace.</summary>
    public static MapInfo? Of(MapFrame frame, string projection, string[] rest)
    {
        ((double X, double Y) along, (double X, double Y) down) = (frame.PerSample, frame.PerLine);
        double side = double.Hypot(along.X, along.Y);
        MapInfo With((double, double) size, double rotationDeg) => new(
            projection, (1, 1), frame.Corner, size,
            rotationDeg == 0 ? rest : [.. rest, Invariant($"rotation={rotationDeg:G15}")]);

        return (along, down) switch
        {
            (( > 0, 0), (0, _)) => With((along.X, Math.Abs(down.Y)), down.Y > 0 ? 180 : 0),
            ((_, not 0), _) when double.Hypot(down.X - along.Y, down.Y + along.X) < 1e-9 * side =>
                With((side, side), 180 * double.Atan2Pi(along.Y, along.X)),
            _ => null,
        };
    }

    /// <summary>Null if the value is not of this form.</summary>
    public static MapInfo? Parse(string value)
    {
        // With decimal commas, only a comma before a space ends an item.
        string text = EnviHeader.Unwrap(value).Replace('\n', ' ');
        return (text.Contains('.') ? null : FromItems(text.Split(", ", StringSplitOptions.TrimEntries)))
            ?? FromItems(text.Split(',', StringSplitOptions.TrimEntries));
    }

    /// <summary>The value of an item such as <c>units=Meters</c>.</summary>
    public string? Named(string name) => Rest
        .Select(item => item.Split('=', StringSplitOptions.TrimEntries))
        .FirstOrDefault(pair => pair.Length == 2 && pair[0].Equals(name, StringComparison.OrdinalIgnoreCase))?[1];

    public bool Is(string projection) => WktNode.IsSameName(Projection, projection);

    /// <summary>The map info after cropping and binning; null where <see cref="Of"/> has none.</summary>
    public MapInfo? On(PixelGrid grid) => Of(
        Frame.On(grid), Projection, [.. Rest.Where(item => !item.StartsWith("rotation", StringComparison.OrdinalIgnoreCase))]);

    public override string ToString() => EnviHeader.List(
        [Projection, Invariant($"{Tie.X}"), Invariant($"{Tie.Y}"), Invariant($"{TieOnMap.X}"), Invariant($"{TieOnMap.Y}"),
        Invariant($"{Size.X}"), Invariant($"{Size.Y}"), .. Rest.Select(item => item.Replace(',', '.'))]);

    private static MapInfo? FromItems(string[] items)
    {
        double[] numbers =
            [.. items.Skip(1).Take(6).Select(item => NumberText.TryParse(item, out double number) ? number : double.NaN)];
        if (numbers is not [var tieX, var tieY, var east, var north, not 0 and var width, not 0 and var height])
        {
            return null;
        }

        // What follows the numbers is cut again, since GDAL writes "North,WGS-84" without a space.
        string[] rest =
            [.. items[7..].SelectMany(item => item.Contains('=') ? [item] : item.Split(',', StringSplitOptions.TrimEntries))];
        var map = new MapInfo(items[0], (tieX, tieY), (east, north), (width, height), rest);
        return double.IsFinite(numbers.Sum() + map.RotationDeg) ? map : null;
    }
}
