namespace Pushbroom.Geometry;

/// <summary>
/// Cuts lines and rings at longitude 180°, so that they draw correctly on a flat map of longitude and latitude.
/// </summary>
internal static class Antimeridian
{
    // A map joins points with straight lines, which near a pole stray far from the way over the ground.
    private const double LongestStepDeg = 2;
    private const int MostHalvings = 10;

    // Points are kept just off the cut, so that each lies on one side of it.
    private const double LastLongitudeDeg = 180 - 2e-6;

    /// <summary>The pieces of a line, in order.</summary>
    public static List<List<GeodeticPoint>> SplitLine(IReadOnlyList<GeodeticPoint> places)
    {
        List<List<GeodeticPoint>> pieces = [[]];
        foreach (GeodeticPoint place in Densified(places))
        {
            if (pieces[^1] is [.., var last] && Math.Abs(place.LongitudeDeg - last.LongitudeDeg) > 180)
            {
                double edgeDeg = Math.CopySign(180, last.LongitudeDeg);
                double fraction = (edgeDeg - last.LongitudeDeg) / (place.LongitudeDeg + 2 * edgeDeg - last.LongitudeDeg);
                double latitudeDeg = double.Lerp(last.LatitudeDeg, place.LatitudeDeg, fraction);
                pieces[^1].Add(new GeodeticPoint(latitudeDeg, edgeDeg));
                pieces.Add([new GeodeticPoint(latitudeDeg, -edgeDeg)]);
            }

            pieces[^1].Add(place);
        }

        return pieces;
    }

    /// <summary>The pieces of an anticlockwise ring. Neither it nor they repeat their first point.</summary>
    public static List<List<GeodeticPoint>> SplitRing(IReadOnlyList<GeodeticPoint> ring)
    {
        List<List<GeodeticPoint>> chains = SplitLine([.. ring, ring[0]]);
        chains[^1].RemoveAt(chains[^1].Count - 1);
        if (chains.Count == 1)
        {
            return chains;
        }

        chains[^1].AddRange(chains[0]);
        chains.RemoveAt(0);
        var rings = new List<List<GeodeticPoint>>();
        while (chains.Count > 0)
        {
            rings.Add(Close(chains));
        }

        return rings;
    }

    /// <summary>
    /// Takes out the chains of one ring. The inside lies to the left, so each leads anticlockwise round the map's edge.
    /// </summary>
    private static List<GeodeticPoint> Close(List<List<GeodeticPoint>> chains)
    {
        List<GeodeticPoint> first = chains[0];
        List<GeodeticPoint> ring = [.. first];
        while (true)
        {
            double fromDeg = AlongEdgeDeg(ring[^1]);
            double Ahead(double toDeg) => (toDeg - fromDeg + 360) % 360;
            List<GeodeticPoint> next = chains.MinBy(chain => Ahead(AlongEdgeDeg(chain[0])))!;
            double firstSide = Math.Sign(ring[^1].LongitudeDeg);
            foreach (double side in (double[])[firstSide, -firstSide])
            {
                bool passesPole = Ahead(side > 0 ? 180 : 360) < Ahead(AlongEdgeDeg(next[0]));
                ring.AddRange(passesPole ? [new(90 * side, 180 * side), new(90 * side, -180 * side)] : []);
            }

            chains.Remove(next);
            if (next == first)
            {
                return ring;
            }

            ring.AddRange(next);
        }
    }

    /// <summary>0 to 180 up the map's eastern edge, then on to 360 down its western edge.</summary>
    private static double AlongEdgeDeg(GeodeticPoint place) =>
        place.LongitudeDeg > 0 ? 90 + place.LatitudeDeg : 270 - place.LatitudeDeg;

    private static List<GeodeticPoint> Densified(IReadOnlyList<GeodeticPoint> places)
    {
        var dense = new List<GeodeticPoint>();

        void Reach(GeodeticPoint place, int halvings)
        {
            double longitudeDeg = Math.Clamp(Math.IEEERemainder(place.LongitudeDeg, 360), -LastLongitudeDeg, LastLongitudeDeg);
            bool isFar =
                dense.Count > 0 && Math.Abs(Math.IEEERemainder(longitudeDeg - dense[^1].LongitudeDeg, 360)) > LongestStepDeg;
            if (isFar && halvings < MostHalvings)
            {
                Reach(Wgs84.ToGeodetic((Wgs84.ToEarth(dense[^1]) + Wgs84.ToEarth(place)) / 2) with { HeightM = 0 }, halvings + 1);
                Reach(place, halvings + 1);
                return;
            }

            dense.Add(place with { LongitudeDeg = longitudeDeg });
        }

        foreach (GeodeticPoint place in places)
        {
            Reach(place, 0);
        }

        return dense;
    }
}
