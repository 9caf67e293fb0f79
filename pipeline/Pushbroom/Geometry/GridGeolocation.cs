namespace Pushbroom.Geometry;

/// <summary>
/// Geolocation from a latitude and longitude for every pixel. It interpolates in space, so poles and 180° are no edge.
/// </summary>
internal sealed class GridGeolocation : Geolocation
{
    /// <summary>The most pixels that readers load places for: a gigabyte of them.</summary>
    public const int MostPixels = 1 << 26;

    private readonly double[] latitudesDeg;
    private readonly double[] longitudesDeg;

    /// <summary>Keeps the arrays, which run line by line. A value out of range, such as a fill value, means no place.</summary>
    public GridGeolocation(int lines, int samples, double[] latitudesDeg, double[] longitudesDeg)
        : base(lines, samples)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(latitudesDeg.LongLength, (long)lines * samples);
        ArgumentOutOfRangeException.ThrowIfNotEqual(longitudesDeg.Length, latitudesDeg.Length);
        (this.latitudesDeg, this.longitudesDeg) = (latitudesDeg, longitudesDeg);
    }

    public GridGeolocation(int lines, int samples, float[] latitudesDeg, float[] longitudesDeg)
        : this(lines, samples, Array.ConvertAll(latitudesDeg, x => (double)x), Array.ConvertAll(longitudesDeg, x => (double)x))
    {
    }

    /// <summary>A location file's elevations. They are only carried along; places are on the ellipsoid.</summary>
    public double[]? ElevationsM { get; init; }

    /// <summary>Whether any pixel has a place.</summary>
    public bool HasPlaces => Enumerable.Range(0, latitudesDeg.Length).Any(pixel => PlaceOf(pixel) is not null);

    internal override Vector3D? PixelToEarth(double line, double sample)
    {
        if (!double.IsFinite(line + sample))
        {
            return null;
        }

        // At an edge or beside a hole, the neighbours on the other side carry the grid on.
        int nearLine = (int)Math.Clamp(Math.Round(line), 0, Lines - 1);
        int nearSample = (int)Math.Clamp(Math.Round(sample), 0, Samples - 1);
        (double alongLines, double alongSamples) = (Lines > 1 ? line - nearLine : 0, Samples > 1 ? sample - nearSample : 0);
        for (int side = 0; side < 4; side++)
        {
            int lineStep = Math.Sign(alongLines) * (side % 2 == 0 ? 1 : -1);
            int sampleStep = Math.Sign(alongSamples) * (side < 2 ? 1 : -1);
            Vector3D Across(int row) =>
                Vector3D.Lerp(EarthM(row, nearSample), EarthM(row, nearSample + sampleStep), alongSamples * sampleStep);

            if (Vector3D.Lerp(Across(nearLine), Across(nearLine + lineStep), alongLines * lineStep) is { IsFinite: true } earthM)
            {
                return earthM;
            }
        }

        return null;
    }

    internal override PixelPosition? EarthToPixel(Vector3D groundEarthM, PixelPosition? near = null) =>
        base.EarthToPixel(groundEarthM, near) ?? base.EarthToPixel(groundEarthM, Nearest(groundEarthM));

    internal override void Locate(int line, NavigationLine result)
    {
        result.Clear();
        for (int sample = 0; sample < Samples; sample++)
        {
            if (PlaceOf(line * Samples + sample) is { } place)
            {
                (result.LatitudeDeg[sample], result.LongitudeDeg[sample]) = (place.LatitudeDeg, place.LongitudeDeg);
            }
        }
    }

    /// <summary>A crop keeps the file's own numbers; a bin gets the place of its middle.</summary>
    internal override Geolocation On(PixelGrid grid)
    {
        if (grid is not { LinesPerPixel: 1, SamplesPerPixel: 1 })
        {
            return base.On(grid);
        }

        double[] Crop(double[] whole)
        {
            double[] part = new double[grid.Lines * grid.Samples];
            for (int line = 0; line < grid.Lines; line++)
            {
                Array.Copy(whole, (grid.FirstLine + line) * Samples + grid.FirstSample, part, line * grid.Samples, grid.Samples);
            }

            return part;
        }

        return new GridGeolocation(grid.Lines, grid.Samples, Crop(latitudesDeg), Crop(longitudesDeg))
        {
            ElevationsM = ElevationsM is null ? null : Crop(ElevationsM),
        };
    }

    private GeodeticPoint? PlaceOf(int pixel) => (latitudesDeg[pixel], longitudesDeg[pixel]) switch
    {
        ( >= -90 and <= 90, >= -180 and <= 180) => new GeodeticPoint(latitudesDeg[pixel], longitudesDeg[pixel]),
        ( >= -90 and <= 90, > 180 and <= 360) => new GeodeticPoint(latitudesDeg[pixel], longitudesDeg[pixel] - 360),
        _ => null,
    };

    private Vector3D EarthM(int line, int sample) =>
        (uint)line < Lines && (uint)sample < Samples && PlaceOf(line * Samples + sample) is { } place
            ? Wgs84.ToEarth(place)
            : Vector3D.NaN;

    /// <summary>A start for the inverse when the middle of the grid will not do: the nearest of a few hundred pixels.</summary>
    private PixelPosition Nearest(Vector3D groundEarthM)
    {
        const int Steps = 16;
        (PixelPosition Pixel, double AwayM) best = (default, double.PositiveInfinity);
        for (int line = 0; line < Lines; line += Lines / Steps + 1)
        {
            for (int sample = 0; sample < Samples; sample += Samples / Steps + 1)
            {
                double awayM = (EarthM(line, sample) - groundEarthM).Length;
                best = awayM < best.AwayM ? (new PixelPosition(line, sample), awayM) : best;
            }
        }

        return best.Pixel;
    }
}
