using MathNet.Numerics;
using MathNet.Numerics.LinearRegression;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>Degrees in 32 bits are rounded by up to a metre, which scrambles pixels that are not much larger.</summary>
internal static class RoundedPlaces
{
    private const int ProbesPerSide = 48;

    /// <summary>The places as they are where the rounding is small; else the plane that they were rounded from.</summary>
    public static Geolocation Mend(GridGeolocation grid, List<Warning> warnings)
    {
        const double LeastPixelInRoundings = 8;
        Probe[] probes = [..
            from line in Spread(grid.Lines)
            from sample in Spread(grid.Samples)
            let place = grid.PixelToGround(line, sample)
            where place is not null
            select new Probe(line, sample, place.Value)];
        if (probes is not [var first, _, _, .., var last])
        {
            return grid;
        }

        double roundingM = RoundingM(first.Place);
        double pixelM =
            Wgs84.DistanceM(first.Place, last.Place) / double.Hypot(last.Line - first.Line, last.Sample - first.Sample);
        if (pixelM >= LeastPixelInRoundings * roundingM)
        {
            return grid;
        }

        string fault = Invariant($"The file's 32-bit places are rounded to {roundingM:F1} m, for pixels of {pixelM:G2} m");
        if (FitPlane(grid, probes) is { } plane && Array.TrueForAll(probes, probe => probe.MissM(plane) < 0.75 * roundingM))
        {
            warnings.Add("places-rounded", $"{fault}; the even grid that they lie on is used.");
            return plane;
        }

        if (pixelM < 2 * roundingM)
        {
            warnings.Add("places-rounded", $"{fault}, which maps will show.");
        }

        return grid;
    }

    private static IEnumerable<int> Spread(int count) =>
        Enumerable.Range(0, ProbesPerSide).Select(step => step * (count - 1) / (ProbesPerSide - 1)).Distinct();

    /// <summary>The distance to the next place that 32 bits can hold.</summary>
    private static double RoundingM(GeodeticPoint place)
    {
        (float north, float east) = ((float)place.LatitudeDeg, (float)place.LongitudeDeg);
        return Wgs84.DistanceM(new(north, east), new(float.BitIncrement(north), float.BitIncrement(east)));
    }

    private static MapGeolocation? FitPlane(GridGeolocation grid, Probe[] probes)
    {
        double[][] pixels = Array.ConvertAll(probes, probe => new double[] { probe.Sample, probe.Line });
        double[] Plane(Func<Probe, double> degrees) =>
            Fit.MultiDim(pixels, [.. probes.Select(degrees)], intercept: true, DirectRegressionMethod.NormalEquations);

        // More probes than one side has cannot all lie on a line.
        bool hasArea = probes.Length > ProbesPerSide;
        double[] terms = hasArea ? [.. Plane(probe => probe.Place.LongitudeDeg), .. Plane(probe => probe.Place.LatitudeDeg)] : [];
        return MapFrame.FromGeoTransform(terms) is { } frame
            ? MapGeolocation.Of(frame.FromCentres(), CoordinateSystem.LatitudeLongitude, grid.Lines, grid.Samples)
            : null;
    }

    private sealed record Probe(int Line, int Sample, GeodeticPoint Place)
    {
        public double? MissM(Geolocation other) => (other.PixelToEarth(Line, Sample) - Wgs84.ToEarth(Place))?.Length;
    }
}
