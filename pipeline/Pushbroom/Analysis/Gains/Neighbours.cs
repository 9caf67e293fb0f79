using NetTopologySuite.Geometries;
using Pushbroom.Geometry;
using Shape = NetTopologySuite.Geometries.Geometry;

namespace Pushbroom.Analysis.Gains;

/// <summary>How the ground of two captures meets.</summary>
/// <param name="Share">Of the smaller one, what both saw.</param>
/// <param name="ApartM">Between their outlines; 0 if they overlap.</param>
internal readonly record struct Meeting(double Share, double ApartM);

/// <summary>Finds which captures lie near one another, without comparing the outlines of those that do not.</summary>
internal sealed class Neighbours
{
    /// <summary>Strips this far apart still count as side by side.</summary>
    public const double MostApartM = 20e3;

    private readonly Vector3D[][] ringsM;
    private readonly Vector3D[] centresM;
    private readonly double[] reachesM;
    private readonly double longestReachM;
    private readonly int[] southToNorth;
    private readonly double[] northingsM;

    public Neighbours(IReadOnlyList<Viewing> viewings)
    {
        ringsM = [.. viewings.Select(viewing => viewing.Outline.Select(Wgs84.ToEarth).ToArray())];
        centresM = Array.ConvertAll(ringsM, ring => ring.Aggregate((sum, point) => sum + point) / ring.Length);
        reachesM = [.. ringsM.Select((ring, index) => ring.Max(point => (point - centresM[index]).Length) + MostApartM / 2)];
        longestReachM = reachesM.DefaultIfEmpty().Max();
        southToNorth = [.. Enumerable.Range(0, centresM.Length)];
        northingsM = Array.ConvertAll(centresM, centre => centre.Z);
        Array.Sort(northingsM, southToNorth);
    }

    /// <summary>How many pairs of outlines have been compared.</summary>
    public int Comparisons { get; private set; }

    /// <summary>The other captures whose bounding circles touch this one's, in rising order.</summary>
    public List<int> Near(int capture)
    {
        double reachM = reachesM[capture] + longestReachM;
        double southM = centresM[capture].Z - reachM, northM = centresM[capture].Z + reachM;
        int found = Array.BinarySearch(northingsM, southM);
        var near = new List<int>();
        for (int rank = found < 0 ? ~found : found; rank < northingsM.Length && northingsM[rank] <= northM; rank++)
        {
            int other = southToNorth[rank];
            if (other != capture && (centresM[other] - centresM[capture]).Length <= reachesM[capture] + reachesM[other])
            {
                near.Add(other);
            }
        }

        near.Sort();
        return near;
    }

    /// <summary>In the plane that touches the Earth there, which knows no poles and no antimeridian.</summary>
    public Meeting Compare(int first, int second)
    {
        Comparisons++;
        var axes = LocalAxes.At(Wgs84.ToGeodetic(centresM[first]));
        Coordinate OnPlane(Vector3D point) => new(point.Dot(axes.East), point.Dot(axes.North));

        // The hull mends an outline that crosses itself, as that of a scan which turns back does.
        Shape Flat(Vector3D[] ring) =>
            GeometryFactory.Default.CreateMultiPointFromCoords(Array.ConvertAll(ring, OnPlane)).ConvexHull();

        (Shape own, Shape other) = (Flat(ringsM[first]), Flat(ringsM[second]));
        double smaller = Math.Min(own.Area, other.Area);
        return new Meeting(smaller > 0 ? own.Intersection(other).Area / smaller : 0, own.Distance(other));
    }
}
