namespace Pushbroom.Geometry;

/// <summary>The places of a cube that already lies on a map.</summary>
internal sealed class MapGeolocation : Geolocation
{
    private MapGeolocation(MapFrame frame, CoordinateSystem system, int lines, int samples)
        : base(lines, samples)
    {
        (Frame, System) = (frame, system);
    }

    public MapFrame Frame { get; }

    public CoordinateSystem System { get; }

    /// <summary>The map that a geolocation's places lie on, whether or not it has angles and heights too.</summary>
    public static MapGeolocation? Within(Geolocation? geolocation) => geolocation switch
    {
        HeightedGeolocation heighted => Within(heighted.Places),
        AngledGeolocation angled => Within(angled.Places),
        _ => geolocation as MapGeolocation,
    };

    /// <summary>Null where the system places nothing, or the image is off its map.</summary>
    public static MapGeolocation? Of(MapFrame frame, CoordinateSystem system, int lines, int samples)
    {
        // A tile at the edge of a world map may have only a corner on the Earth.
        (double Line, double Sample)[] probes = [(0.5, 0.5), (0, 0), (0, 1), (1, 0), (1, 1)];
        foreach ((double x, double y) in probes.Select(at => frame.ToMap(at.Line * (lines - 1), at.Sample * (samples - 1))))
        {
            if (system.Near(x, y) is var near && near.Covers(x, y))
            {
                return new MapGeolocation(frame, near, lines, samples);
            }
        }

        return null;
    }

    /// <summary>The same ground, divided into another number of pixels.</summary>
    public MapGeolocation Resampled(int lines, int samples)
    {
        (double down, double across) = ((double)Lines / lines, (double)Samples / samples);
        MapFrame frame = Frame with
        {
            PerSample = (Frame.PerSample.X * across, Frame.PerSample.Y * across),
            PerLine = (Frame.PerLine.X * down, Frame.PerLine.Y * down),
        };
        return new MapGeolocation(frame, System, lines, samples);
    }

    internal override Vector3D? PixelToEarth(double line, double sample) =>
        PlaceOf(line, sample) is { } place ? Wgs84.ToEarth(place) : null;

    /// <summary>The pixel that the formulas give; far off a projected map it means nothing.</summary>
    public PixelPosition? PlaceToPixel(GeodeticPoint place)
    {
        (double x, double y) = System.ToMap(place);
        if (System.Rule is null)
        {
            // Longitudes may run from 0 to 360, or on through 180.
            double middleX = Frame.ToMap(Lines / 2.0, Samples / 2.0).X;
            x = middleX + Math.IEEERemainder(x - middleX, 360 / System.Unit);
        }

        return Frame.ToPixel(x, y);
    }

    public GeodeticPoint? PlaceOf(double line, double sample)
    {
        (double x, double y) = Frame.ToMap(line, sample);
        return System.ToPlace(x, y);
    }

    internal override PixelPosition? EarthToPixel(Vector3D groundEarthM, PixelPosition? near = null)
    {
        const double MostMissM = 100;
        GeodeticPoint place = Wgs84.ToGeodetic(groundEarthM) with { HeightM = 0 };
        return PlaceToPixel(place) is { } pixel
            && (System.Rule is null
                || (PlaceOf(pixel.Line, pixel.Sample) is { } back && Wgs84.DistanceM(back, place) < MostMissM))
            ? pixel
            : null;
    }

    internal override void Locate(int line, NavigationLine result)
    {
        result.Clear();
        for (int sample = 0; sample < Samples; sample++)
        {
            (result.LatitudeDeg[sample], result.LongitudeDeg[sample], _) = PlaceOf(line, sample)
                ?? new GeodeticPoint(double.NaN, double.NaN);
        }
    }

    internal override Geolocation On(PixelGrid grid) => new MapGeolocation(Frame.On(grid), System, grid.Lines, grid.Samples);
}
