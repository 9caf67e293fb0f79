namespace Pushbroom.Geometry;

/// <summary>
/// Places together with the solar and sensor angles that a file holds for them, in the order of <see cref="NavigationLine"/>.
/// </summary>
internal sealed class AngledGeolocation(Geolocation places, Lazy<double[][]> anglesDeg)
    : Geolocation(places.Lines, places.Samples)
{
    public Geolocation Places => places;

    internal override bool HasAngles => true;

    internal override Vector3D? PixelToEarth(double line, double sample) => places.PixelToEarth(line, sample);

    internal override PixelPosition? EarthToPixel(Vector3D groundEarthM, PixelPosition? near = null) =>
        places.EarthToPixel(groundEarthM, near);

    internal override void Locate(int line, NavigationLine result)
    {
        places.Locate(line, result);
        for (int angle = 0; angle < anglesDeg.Value.Length; angle++)
        {
            anglesDeg.Value[angle].AsSpan(line * Samples, Samples).CopyTo(result.Layer(NavigationLine.PlaceLayers + angle));
        }
    }

    /// <summary>A bin takes the angles of its middle pixel, since azimuths cannot be averaged across north.</summary>
    internal override Geolocation On(PixelGrid grid)
    {
        int Middle(int pixel) =>
            (int)grid.ParentLine(pixel / grid.Samples) * Samples + (int)grid.ParentSample(pixel % grid.Samples);
        double[] Pick(double[] layer) =>
            [.. Enumerable.Range(0, grid.Lines * grid.Samples).Select(pixel => layer[Middle(pixel)])];
        return new AngledGeolocation(places.On(grid), new Lazy<double[][]>(() => Array.ConvertAll(anglesDeg.Value, Pick)));
    }
}
