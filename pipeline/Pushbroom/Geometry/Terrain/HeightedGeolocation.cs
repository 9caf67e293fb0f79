namespace Pushbroom.Geometry;

/// <summary>Places that no rays lead to, and so stay where they are, with the ground's height above sea level at each.</summary>
internal sealed class HeightedGeolocation(Geolocation places, Func<PixelPosition, GeodeticPoint, double> heightM)
    : Geolocation(places.Lines, places.Samples)
{
    public Geolocation Places => places;

    internal override bool HasAngles => places.HasAngles;

    internal override bool HasHeights => true;

    internal override Vector3D? PixelToEarth(double line, double sample) => places.PixelToEarth(line, sample);

    internal override PixelPosition? EarthToPixel(Vector3D groundEarthM, PixelPosition? near = null) =>
        places.EarthToPixel(groundEarthM, near);

    internal override void Locate(int line, NavigationLine result)
    {
        places.Locate(line, result);
        for (int sample = 0; sample < Samples; sample++)
        {
            var place = new GeodeticPoint(result.LatitudeDeg[sample], result.LongitudeDeg[sample]);
            result.HeightM[sample] =
                double.IsNaN(place.LatitudeDeg) ? double.NaN : heightM(new PixelPosition(line, sample), place);
        }
    }

    internal override Geolocation On(PixelGrid grid) => new HeightedGeolocation(
        places.On(grid), (pixel, place) => heightM(new(grid.ParentLine(pixel.Line), grid.ParentSample(pixel.Sample)), place));
}
