using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>Degrees in 32 bits are rounded by up to a metre, which scrambles pixels that are not much larger.</summary>
internal static class RoundedPlaces
{
    private const int Probes = 48;

    /// <summary>The places as they are where the rounding is small; else the plane that they were rounded from, or a warning.</summary>
    public static Geolocation Mend(GridGeolocation grid, List<Warning> warnings)
    {
        const double LeastPixelInRoundings = 8;
        static IEnumerable<int> Spread(int count) => Enumerable.Range(0, Probes).Select(step => step * (count - 1) / (Probes - 1)).Distinct();

        (int Line, int Sample, GeodeticPoint Place)[] points = [..
            from line in Spread(grid.Lines)
            from sample in Spread(grid.Samples)
            let place = grid.PixelToGround(line, sample)
            where place is not null
            select (line, sample, place.Value)];
        if (points.Length == 0)
        {
            return grid;
        }

        GeodeticPoint first = points[0].Place;
        double roundingM = Wgs84.DistanceM(
            new((float)first.LatitudeDeg, (float)first.LongitudeDeg),
            new(float.BitIncrement((float)first.LatitudeDeg), float.BitIncrement((float)first.LongitudeDeg)));
        double pixelM = Wgs84.DistanceM(first, points[^1].Place) / double.Hypot(points[^1].Line - points[0].Line, points[^1].Sample - points[0].Sample);
        if (!(pixelM < LeastPixelInRoundings * roundingM))
        {
            return grid;
        }

        double[][] pixels = Array.ConvertAll(points, point => new double[] { point.Line, point.Sample });
        double[] Plane(Func<GeodeticPoint, double> degrees) => MathNet.Numerics.Fit.MultiDim(
            pixels, Array.ConvertAll(points, point => degrees(point.Place)), intercept: true,
            MathNet.Numerics.LinearRegression.DirectRegressionMethod.Svd);
        MapGeolocation? plane = points.Length > 3 && (Plane(place => place.LongitudeDeg), Plane(place => place.LatitudeDeg)) is var (x, y)
            && MapFrame.FromGeoTransform([x[0], x[2], x[1], y[0], y[2], y[1]]) is { } frame
                ? MapGeolocation.Of(frame.FromCentres(), CoordinateSystem.LatitudeLongitude, grid.Lines, grid.Samples)
                : null;
        bool fits = plane is not null && Array.TrueForAll(
            points, point => (plane.PixelToEarth(point.Line, point.Sample) - Wgs84.ToEarth(point.Place))?.Length < 0.75 * roundingM);
        string fault = Invariant($"The file's 32-bit latitudes and longitudes are rounded to {roundingM:F1} m, for pixels of {pixelM:G2} m");
        if (fits || pixelM < 2 * roundingM)
        {
            warnings.Add("places-rounded", fits ? $"{fault}; the even grid that they lie on is used." : $"{fault}, which maps will show.");
        }

        return fits ? plane! : grid;
    }
}
