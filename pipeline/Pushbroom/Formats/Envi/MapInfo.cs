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

    /// <summary>From a pixel, whose centre has whole indices, to the map.</summary>
    public Func<double, double, (double X, double Y)> PixelToMap()
    {
        double rotationDeg = RotationDeg;
        (double sine, double cosine) = Math.SinCos(double.DegreesToRadians(rotationDeg));
        return (line, sample) =>
        {
            (double right, double down) = ((sample + 1.5 - Tie.X) * Size.X, (line + 1.5 - Tie.Y) * Size.Y);

            // GDAL writes a half turn for an image that runs from south to north, and is not turned.
            return Math.Abs(rotationDeg) == 180
                ? (TieOnMap.X + right, TieOnMap.Y + down)
                : (TieOnMap.X + right * cosine + down * sine, TieOnMap.Y + right * sine - down * cosine);
        };
    }

    /// <summary>
    /// The map info after cropping and binning; null for turned pixels that become oblong, which GDAL would misplace.
    /// </summary>
    public MapInfo? On(PixelGrid grid) => grid.LinesPerPixel != grid.SamplesPerPixel && RotationDeg % 180 != 0 ? null : this with
    {
        Tie = (1, 1),
        TieOnMap = PixelToMap()(grid.FirstLine - 0.5, grid.FirstSample - 0.5),
        Size = (Size.X * grid.SamplesPerPixel, Size.Y * grid.LinesPerPixel),
    };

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
