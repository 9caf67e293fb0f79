using Pushbroom.Geometry;

namespace Pushbroom.Cubes;

/// <summary>Finds the pixels of one cube that show places and areas on the ground.</summary>
internal sealed class PixelFinder
{
    private const int TileSide = 32;
    private const int MostPixels = 1 << 28;

    private readonly CubeInfo info;
    private readonly Geolocation geolocation;

    /// <exception cref="BadFileException">The cube's pixels have no places.</exception>
    public PixelFinder(CubeInfo info)
    {
        this.info = info;
        geolocation = info.Geolocation ?? throw info.Refusal(
            "its pixels have no places, so nothing on the ground can be found in it", $"Give {InputKeys.Telemetry}.");
    }

    /// <summary>The ground under each tile of pixels; null where a corner has no place, so that it may lie anywhere.</summary>
    private List<(Region Pixels, GeoBox? Ground)> Tiles => field ??= MeasureTiles();

    /// <summary>An odd square around the pixel that saw a place, cut at the cube's edges; null if none saw it.</summary>
    public PixelSet? Around(GeodeticPoint place, int side)
    {
        if (geolocation.EarthToPixel(geolocation.OnGround(place)) is not { } pixel || !geolocation.Contains(pixel))
        {
            return null;
        }

        (int First, int End) Span(double position, int size)
        {
            int middle = Math.Clamp((int)Math.Round(position), 0, size - 1);
            return (Math.Max(0, middle - side / 2), Math.Min(size, middle + side / 2 + 1));
        }

        (int firstLine, int endLine) = Span(pixel.Line, geolocation.Lines);
        (int firstSample, int endSample) = Span(pixel.Sample, geolocation.Samples);
        return PixelSet.Filling(new Region(firstLine, endLine, firstSample, endSample));
    }

    /// <summary>The pixels whose centres lie in any of the polygons; null if there are none.</summary>
    public PixelSet? Within(IEnumerable<GeoPolygon> polygons)
    {
        var near = new List<(GeoPolygon Polygon, Region Pixels)>();
        Region? frame = null;
        foreach (GeoPolygon polygon in polygons)
        {
            if (TilesNear(polygon) is { } pixels)
            {
                near.Add((polygon, pixels));
                frame = pixels.Joined(frame);
            }
        }

        if (frame is null)
        {
            return null;
        }

        bool[] isInside = (long)frame.Lines * frame.Samples <= MostPixels
            ? new bool[frame.Lines * frame.Samples]
            : throw info.Refusal(Invariant($"the area spans over {MostPixels} of its pixels"), "Choose a smaller area.");
        near.ForEach(part => Mark(part.Polygon, part.Pixels, frame, isInside));
        return PixelSet.Of(frame, isInside);
    }

    private Region? TilesNear(GeoPolygon polygon)
    {
        Region? near = null;
        foreach ((Region pixels, GeoBox? ground) in Tiles)
        {
            near = ground?.Overlaps(polygon.Box) ?? true ? pixels.Joined(near) : near;
        }

        return near;
    }

    private void Mark(GeoPolygon polygon, Region pixels, Region frame, bool[] isInside)
    {
        Geolocation part = geolocation.On(new PixelGrid(pixels.Lines, pixels.Samples, pixels.FirstLine, pixels.FirstSample));
        var located = new NavigationLine(pixels.Samples);
        for (int line = 0; line < pixels.Lines; line++)
        {
            part.Locate(line, located);
            int start = (pixels.FirstLine + line - frame.FirstLine) * frame.Samples + pixels.FirstSample - frame.FirstSample;
            for (int sample = 0; sample < pixels.Samples; sample++)
            {
                isInside[start + sample] |=
                    polygon.Contains(new GeodeticPoint(located.LatitudeDeg[sample], located.LongitudeDeg[sample]));
            }
        }
    }

    private List<(Region, GeoBox?)> MeasureTiles()
    {
        var tiles = new List<(Region, GeoBox?)>();
        for (int line = 0; line < geolocation.Lines; line += TileSide)
        {
            for (int sample = 0; sample < geolocation.Samples; sample += TileSide)
            {
                var pixels = new Region(
                    line, Math.Min(line + TileSide, geolocation.Lines), sample, Math.Min(sample + TileSide, geolocation.Samples));
                tiles.Add((pixels, GroundOf(pixels)));
            }
        }

        return tiles;
    }

    /// <summary>The margin allows for relief, and for a scan that wavers between the corners.</summary>
    private GeoBox? GroundOf(Region tile)
    {
        (int lastLine, int lastSample) = (tile.EndLine - 1, tile.EndSample - 1);
        GeodeticPoint?[] corners =
        [
            geolocation.PixelToGround(tile.FirstLine, tile.FirstSample), geolocation.PixelToGround(tile.FirstLine, lastSample),
            geolocation.PixelToGround(lastLine, tile.FirstSample), geolocation.PixelToGround(lastLine, lastSample),
        ];
        return corners is [{ } first, { } second, { } third, { } last]
            ? GeoBox.Around([first, second, third, last], marginM: (Wgs84.ToEarth(last) - Wgs84.ToEarth(first)).Length)
            : null;
    }
}
