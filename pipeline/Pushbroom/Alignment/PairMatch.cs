using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Alignment;

/// <summary>
/// Matches the edges of two pictures. Within an hour they show the same clouds, moved by wind and parallax, and those must
/// not be taken for the ground. Later, clouds are only noise, and hiding them would hide snow too.
/// </summary>
internal static class PairMatch
{
    private const double CloudLifeS = 3600;
    private const double MostMissByCoastM = 700;

    /// <summary>Whether two cubes may show the same clouds in different places; null if their times are unknown.</summary>
    public static bool? ShareClouds(CubeInfo first, CubeInfo second)
    {
        // Cubes of one moment are products of one capture, in which nothing has moved.
        static LineClock? ClockOf(CubeInfo info) => (info.Geolocation as SensorModel)?.Clock ?? info.Clock;
        double? gapS = (ClockOf(first), ClockOf(second)) is ({ } one, { } another)
            ? Math.Abs(one.Middle - another.Middle) - (one.DurationS + another.DurationS) / 2
            : first.Acquired - second.Acquired is { } apartS ? Math.Abs(apartS) : null;
        return gapS is null ? null : gapS is > 0 and < CloudLifeS;
    }

    public static EdgeMatch Find(
        Overview reference, Overview other, double reachDeg, bool shareClouds, Func<EdgeMatch, bool>? isEnough = null)
    {
        var match = EdgeMatch.Find(other.Picture(shareClouds), reference.Picture(shareClouds), reachDeg, isEnough);
        if (match.Failure is null || !shareClouds)
        {
            return match;
        }

        // Snow was hidden with the clouds. No colour tells the two apart, but the coast does.
        EdgePicture whole = other.Picture(hidesClouds: false);
        EdgePicture wholeReference = reference.Picture(hidesClouds: false);
        return OnCoast(whole, reachDeg) is { } byCoast
            && OnCoast(wholeReference, reachDeg) is { } referenceByCoast
            && EdgeMatch.Find(whole, wholeReference, reachDeg) is { Failure: null } bare
            && MedianMissM(bare.Ties, reference.Info.Geolocation!, byCoast, referenceByCoast) < MostMissByCoastM
                ? bare
                : match;
    }

    private static Geolocation? OnCoast(EdgePicture picture, double reachDeg) =>
        EdgeMatch.Find(picture, ShoreEdges.InReach(picture.Steering, reachDeg), reachDeg) is { Failure: null } match
            ? match.Fit.Geolocation
            : null;

    /// <summary>How far apart the coast puts the pixels that the ties say show the same.</summary>
    private static double MedianMissM(TiePoint[] ties, Geolocation reference, Geolocation byCoast, Geolocation referenceByCoast)
    {
        double MissM(TiePoint tie) =>
            reference.EarthToPixel(tie.GroundEarthM) is var (line, sample)
            && referenceByCoast.PixelToEarth(line, sample) - byCoast.PixelToEarth(tie.Pixel.Line, tie.Pixel.Sample) is { } apartM
                ? apartM.Length
                : double.NaN;
        return Statistics.Median(Array.ConvertAll(ties, MissM));
    }
}
