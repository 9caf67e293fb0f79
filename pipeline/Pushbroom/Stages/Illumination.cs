using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Stages;

/// <summary>How high the Sun stands over each pixel of a cube, and how far away it is.</summary>
internal sealed class Illumination
{
    private const double LowSunZenithDeg = 80;
    private const int ProbedLines = 33;

    private readonly CubeInfo info;
    private readonly double? givenZenithDeg;

    private Illumination(CubeInfo info, double? givenZenithDeg)
    {
        (this.info, this.givenZenithDeg) = (info, givenZenithDeg);
        var navigation = new NavigationLine(info.Shape.Samples);
        for (int probe = 0; probe < ProbedLines; probe++)
        {
            foreach (double zenithDeg in ZenithsDeg(probe * (info.Shape.Lines - 1) / (ProbedLines - 1), navigation))
            {
                LeastZenithDeg = double.MinNumber(LeastZenithDeg, zenithDeg);
                MostZenithDeg = double.MaxNumber(MostZenithDeg, zenithDeg);
            }
        }
    }

    /// <summary>Over some lines from the first to the last; NaN if none of them is located.</summary>
    public double LeastZenithDeg { get; } = double.NaN;

    public double MostZenithDeg { get; } = double.NaN;

    public double DistanceAu => TimeAt(info, info.Shape.Lines / 2) is { } time ? Sun.DistanceAu(time) : 1;

    /// <summary>Null if no angle is given and the cube has neither angles, nor places with a time.</summary>
    public static Illumination? Of(CubeInfo info, double? givenZenithDeg)
    {
        bool isKnown = givenZenithDeg is not null
            || (info.Geolocation is { } geolocation && (geolocation.HasAngles || TimeAt(info, 0) is not null));
        return isKnown && new Illumination(info, givenZenithDeg) is { LeastZenithDeg: >= 0 } light ? light : null;
    }

    public IEnumerable<Warning> Warnings()
    {
        if (TimeAt(info, 0) is null)
        {
            yield return new Warning(
                "sun-distance-assumed",
                "The cube has no date, so the Sun is taken to be 1 au away; reflectance may be 3.4% off.");
        }

        if (MostZenithDeg >= 90)
        {
            yield return new Warning(
                "night", "The Sun is below the horizon in part of the capture, where reflectance is no-data.");
        }
        else if (MostZenithDeg > LowSunZenithDeg)
        {
            yield return new Warning(
                "low-sun",
                Invariant($"The Sun is as low as {90 - MostZenithDeg:F1}° above the horizon, so reflectance is unreliable."));
        }
    }

    /// <summary>One angle per sample, held in <paramref name="navigation"/>; NaN where a pixel has no place.</summary>
    public ReadOnlySpan<double> ZenithsDeg(int line, NavigationLine navigation, LineBlock? keeper = null)
    {
        Span<double> zenithsDeg = navigation.SolarZenithDeg;
        if (givenZenithDeg is { } given)
        {
            zenithsDeg.Fill(given);
            return zenithsDeg;
        }

        if (keeper is null)
        {
            info.Geolocation!.Locate(line, navigation);
        }
        else
        {
            keeper.LocateAndKeep(info.Geolocation!, line - keeper.FirstLine, navigation);
        }

        if (!info.Geolocation!.HasAngles)
        {
            Vector3D sunEarthM = Sun.PositionEarthM(TimeAt(info, line)!.Value);
            for (int sample = 0; sample < zenithsDeg.Length; sample++)
            {
                var place = new GeodeticPoint(navigation.LatitudeDeg[sample], navigation.LongitudeDeg[sample]);
                zenithsDeg[sample] = LocalAxes.At(place).ZenithDeg(sunEarthM - Wgs84.ToEarth(place));
            }
        }

        return zenithsDeg;
    }

    private static Instant? TimeAt(CubeInfo info, int line) =>
        ((info.Geolocation as SensorModel)?.Clock ?? info.Clock)?.TimeAt(line) ?? info.Acquired;
}
