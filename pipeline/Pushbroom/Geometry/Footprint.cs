namespace Pushbroom.Geometry;

/// <summary>The outline of a scan on the ground.</summary>
/// <param name="Ring">Anticlockwise seen from above, and not closed: the first point is not repeated.</param>
/// <param name="AreaKm2">The area inside the ring.</param>
internal sealed record Footprint(IReadOnlyList<GeodeticPoint> Ring, double AreaKm2)
{
    /// <summary>Through the centres of the outer pixels, leaving out those with no place. Null if too few have one.</summary>
    public static Footprint? Of(Geolocation geolocation, int pointsPerSide = 16)
    {
        double lastLine = geolocation.Lines - 1;
        double lastSample = geolocation.Samples - 1;
        PixelPosition[] corners = [new(0, 0), new(lastLine, 0), new(lastLine, lastSample), new(0, lastSample), new(0, 0)];
        var ringEarthM = new List<Vector3D>();
        for (int i = 0; i < 4 * pointsPerSide; i++)
        {
            PixelPosition from = corners[i / pointsPerSide];
            PixelPosition to = corners[i / pointsPerSide + 1];
            double fraction = i % pointsPerSide / (double)pointsPerSide;
            double line = double.Lerp(from.Line, to.Line, fraction);
            if (geolocation.PixelToEarth(line, double.Lerp(from.Sample, to.Sample, fraction)) is { } point)
            {
                ringEarthM.Add(point);
            }
        }

        return ringEarthM.Count < 3 ? null : Of(ringEarthM);
    }

    /// <summary>
    /// From Earth-fixed points in either order. The area is that of their projection, 0.1% short at 1,000 km long.
    /// </summary>
    public static Footprint Of(IReadOnlyList<Vector3D> ringEarthM)
    {
        Vector3D twiceArea = default;
        for (int i = 1; i + 1 < ringEarthM.Count; i++)
        {
            twiceArea += (ringEarthM[i] - ringEarthM[0]).Cross(ringEarthM[i + 1] - ringEarthM[0]);
        }

        var ring = new GeodeticPoint[ringEarthM.Count];
        bool isClockwise = twiceArea.Dot(ringEarthM[0]) < 0;
        for (int i = 0; i < ring.Length; i++)
        {
            ring[i] = Wgs84.ToGeodetic(ringEarthM[isClockwise ? ring.Length - 1 - i : i]);
        }

        return new Footprint(ring, twiceArea.Length / 2e6);
    }
}
