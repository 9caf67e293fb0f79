using Pushbroom.Geometry;

namespace Pushbroom.Mapping.Maps;

/// <summary>The width of the ground that captures cover side by side.</summary>
internal static class Swath
{
    private const int StepsPerCapture = 100;
    private const double ToleranceSteps = 1 / 4000.0;

    /// <summary>The longest unbroken stretch of covered ground, square to the scan, through the middle of any capture.</summary>
    public static double WidthM(IReadOnlyList<Geolocation> captures)
    {
        Geolocation[] level = [.. captures.Select(capture => capture.Level)];
        return level.Max(capture => SectionM(capture, level));
    }

    /// <summary>The located pixel nearest to the middle line, half way along the slit.</summary>
    public static PixelPosition Middle(Geolocation capture)
    {
        (double line, double sample) = ((capture.Lines - 1) / 2.0, (capture.Samples - 1) / 2.0);
        return Enumerable.Range(0, 2 * capture.Lines)
            .Select(step => new PixelPosition(line + (step % 2 == 0 ? step : -step - 1) / 4.0, sample))
            .FirstOrDefault(pixel => capture.PixelToEarth(pixel.Line, sample) is not null, new PixelPosition(line, sample));
    }

    private static double SectionM(Geolocation capture, Geolocation[] captures)
    {
        (double line, double sample) = Middle(capture);
        if (capture.PixelToEarth(line, sample) is not { } middleEarthM
            || capture.PixelToEarth(line, sample + 0.5) is not { } besideEarthM)
        {
            return 0;
        }

        // A tenth of the scan to each side averages the wobble out. A scan that stands still has only its slit to go by.
        double reach = Math.Max(0.5, capture.Lines / 10.0);
        Vector3D slitM = (besideEarthM - middleEarthM) * (2 * capture.Samples);
        Vector3D alongM = (capture.PixelToEarth(line + reach, sample) ?? middleEarthM)
            - (capture.PixelToEarth(line - reach, sample) ?? middleEarthM);
        Vector3D across = (alongM.Length > 0 ? Wgs84.Up(middleEarthM).Cross(alongM) : slitM).Normalized();
        double heightM = Wgs84.ToGeodetic(middleEarthM).HeightM;
        GeodeticPoint PlaceAt(double awayM) => Wgs84.ToGeodetic(middleEarthM + across * awayM) with { HeightM = heightM };
        bool IsCovered(double awayM) =>
            PlaceAt(awayM) is var place && captures.Any(other => other.GroundToPixel(place) is not null);

        double stepM = slitM.Length / StepsPerCapture;
        int mostSteps = 10 * StepsPerCapture * captures.Length;
        return Wgs84.DistanceM(PlaceAt(Edge(IsCovered, -stepM, mostSteps)), PlaceAt(Edge(IsCovered, stepM, mostSteps)));
    }

    private static double Edge(Func<double, bool> isCovered, double stepM, int mostSteps)
    {
        double awayM = 0;
        for (int step = 0; step < mostSteps && isCovered(awayM + stepM); step++)
        {
            awayM += stepM;
        }

        return Search.Edge(isCovered, awayM, awayM + stepM, ToleranceSteps * Math.Abs(stepM));
    }
}
