using Pushbroom.Geometry;

namespace Pushbroom.Planning;

/// <summary>One pass of a satellite over a place. The angles are those at culmination.</summary>
/// <param name="Rise">When it climbs over the least elevation asked for.</param>
/// <param name="Culmination">When it stands highest.</param>
/// <param name="Set">When it sinks below that elevation.</param>
/// <param name="ElevationDeg">The satellite over the horizon, without refraction.</param>
/// <param name="OffNadirDeg">The place, as the satellite sees it.</param>
/// <param name="SunElevationDeg">The Sun over the horizon.</param>
/// <param name="IsNorthbound">Whether the satellite is heading north.</param>
public sealed record Pass(
    Instant Rise,
    Instant Culmination,
    Instant Set,
    double ElevationDeg,
    double OffNadirDeg,
    double SunElevationDeg,
    bool IsNorthbound);

/// <summary>Finds when a satellite can see a place.</summary>
public static class Passes
{
    internal const double LongestSearchDays = 366;
    private const double NearestSearchDays = 8;
    private const int StepsPerOrbit = 32;

    // Half a step from the top of any pass, the satellite is less than this far below the horizon.
    private const double HopelessElevationDeg = -20;

    /// <summary>
    /// The passes that are under way between two times, whole and in order, however briefly they clear the elevation.
    /// </summary>
    public static IReadOnlyList<Pass> Find(
        Orbit orbit, GeodeticPoint place, Instant from, Instant until, double minElevationDeg = 0)
    {
        Validate(from);
        OptionException.ThrowIfOutside(
            "The number of days to search", (until - from) / Instant.SecondsPerDay, 0, LongestSearchDays);
        double marginS = orbit.PeriodS / 2;
        return Culminating(orbit, place, from - marginS, until + marginS, minElevationDeg)
            .FindAll(pass => pass.Set > from && pass.Rise < until);
    }

    /// <summary>Only those that culminate between the times, so that searches end to end find each pass once.</summary>
    internal static List<Pass> Culminating(
        Orbit orbit, GeodeticPoint place, Instant from, Instant until, double minElevationDeg = 0)
    {
        Validate(place);
        Validate(from);
        OptionException.ThrowIfOutside("The least elevation in degrees", minElevationDeg, 0, 90);
        Vector3D placeM = Wgs84.ToEarth(place);
        double Elevation(double seconds) => ElevationDeg(orbit, placeM, from + seconds);

        // Every peak of elevation is refined, seen or not: a grazing pass can fit between any two steps.
        var passes = new List<Pass>();
        double stepS = orbit.PeriodS / StepsPerOrbit;
        (double before, double here) = (Elevation(-2 * stepS), Elevation(-stepS));
        for (double atS = -stepS; atS < until - from + stepS; atS += stepS)
        {
            double after = Elevation(atS + stepS);
            if (here > before && here >= after && here > HopelessElevationDeg)
            {
                double peakS = Search.Peak(Elevation, atS - stepS, atS + stepS, 1e-4);
                if (peakS >= 0 && peakS <= until - from && Elevation(peakS) > minElevationDeg)
                {
                    passes.Add(Describe(orbit, placeM, (from + peakS).ToMillisecond(), minElevationDeg));
                }
            }

            (before, here) = (here, after);
        }

        return passes;
    }

    /// <summary>The pass whose culmination is nearest to a time.</summary>
    /// <exception cref="PushbroomException">The satellite does not rise over the place within eight days of it.</exception>
    public static Pass Nearest(Orbit orbit, GeodeticPoint place, Instant near)
    {
        double[] reachesS = [orbit.PeriodS / 4, Instant.SecondsPerDay / 2, NearestSearchDays * Instant.SecondsPerDay];
        foreach (double reachS in reachesS)
        {
            if (NearestWithin(orbit, place, near, reachS) is { } pass)
            {
                return pass;
            }
        }

        throw PushbroomException.Because(
            $"{Describe(place)} is out of reach: {orbit.Name} does not rise over it "
                + Invariant($"within {NearestSearchDays} days of {near.Brief()}"),
            "Check that the latitude comes first, and that the orbit's inclination reaches it.");
    }

    /// <summary>The pass over a place on the revolution that is under way at a time, if there is one.</summary>
    internal static Pass? During(Orbit orbit, GeodeticPoint place, Instant time) =>
        NearestWithin(orbit, place, time, orbit.PeriodS / 8);

    /// <summary>
    /// When, in the pass around a time, a point lies at a pitch angle (0 is abeam). Null if it is not in sight then.
    /// </summary>
    internal static Instant? TimeAtPitch(Orbit orbit, Vector3D groundEarthM, Instant around, double pitchDeg = 0)
    {
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(pitchDeg));
        double reachS = orbit.PeriodS / 8;
        double AheadM(double seconds)
        {
            Viewpoint view = Viewpoint.At(orbit, around + seconds);
            return view.LvlhToEarth.Apply(new Vector3D(cos, 0, -sin)).Dot(groundEarthM - view.PositionEarthM);
        }

        const double OverAnyOrbitMPerS = 1e4;
        double AheadS(double seconds) => Math.Abs(seconds) < 2 * reachS ? AheadM(seconds) / OverAnyOrbitMPerS : double.NaN;
        double foundS = Search.Root(AheadS, 0, 1, 1e-4);
        return Math.Abs(foundS) < reachS && ElevationDeg(orbit, groundEarthM, around + foundS) > 0 ? around + foundS : null;
    }

    /// <summary>The one of some places that is most central, and so is not moved by a few that lie far off.</summary>
    internal static GeodeticPoint Central(IReadOnlyList<GeodeticPoint> places)
    {
        Vector3D[] points = [.. places.Select(Wgs84.ToEarth)];
        double Median(Func<Vector3D, double> part) => Statistics.Median([.. points.Select(part)]);
        var median = new Vector3D(Median(point => point.X), Median(point => point.Y), Median(point => point.Z));
        return places[Enumerable.Range(0, points.Length).MinBy(index => (points[index] - median).Length)];
    }

    internal static double SunElevationDeg(Vector3D groundEarthM, Instant time) =>
        90 - double.RadiansToDegrees(Wgs84.Up(groundEarthM).AngleToRad(Sun.PositionEarthM(time) - groundEarthM));

    internal static string Describe(GeodeticPoint place) =>
        Invariant($"{Math.Round(place.LatitudeDeg, 4) + 0.0:0.####},{Math.Round(place.LongitudeDeg, 4) + 0.0:0.####}");

    internal static void Validate(GeodeticPoint place)
    {
        OptionException.ThrowIfOutside("The latitude", place.LatitudeDeg, -90, 90);
        OptionException.ThrowIfOutside("The longitude", place.LongitudeDeg, -360, 360);
        OptionException.ThrowIfOutside("The height in metres", place.HeightM, -1000, 50_000);
    }

    internal static void Validate(Instant time)
    {
        if (!time.IsPlausible)
        {
            throw new OptionException("The time must lie between the years 1971 and 2200.");
        }
    }

    private static Pass? NearestWithin(Orbit orbit, GeodeticPoint place, Instant near, double reachS) =>
        Culminating(orbit, place, near - reachS, near + reachS).MinBy(pass => Math.Abs(pass.Culmination - near));

    private static double ElevationDeg(Orbit orbit, Vector3D placeM, Instant time) =>
        new Viewpoint(orbit.PositionEarthM(time), Rotation.Identity).ElevationDeg(placeM);

    private static Pass Describe(Orbit orbit, Vector3D placeM, Instant peak, double minElevationDeg)
    {
        bool IsUp(double seconds) => ElevationDeg(orbit, placeM, peak + seconds) > minElevationDeg;
        Instant Crossing(double towardsS) => (peak + Search.Edge(IsUp, 0, towardsS, 5e-4)).ToMillisecond();

        Viewpoint view = Viewpoint.At(orbit, peak);
        return new Pass(
            Crossing(-orbit.PeriodS / 2),
            peak,
            Crossing(orbit.PeriodS / 2),
            view.ElevationDeg(placeM),
            Viewpoint.OffNadirDeg(view.SightLvlh(placeM)),
            SunElevationDeg(placeM, peak),
            view.AheadEarth.Z > 0);
    }
}
