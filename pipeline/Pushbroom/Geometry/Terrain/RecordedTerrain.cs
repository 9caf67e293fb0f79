namespace Pushbroom.Geometry;

/// <summary>
/// The ground as a product recorded it: a height for each of its pixels. The heights belong to the ground that those pixels saw,
/// so they stay in place when the product is cropped, binned or turned.
/// </summary>
/// <param name="recorded">The product's model, without terrain.</param>
/// <param name="pixelHeightsM">Line by line, and NaN where a pixel has no place.</param>
internal sealed class RecordedTerrain(SensorModel recorded, float[] pixelHeightsM) : Terrain
{
    private readonly double typicalM = pixelHeightsM.Where(float.IsFinite).DefaultIfEmpty().Average();

    private readonly int[] knownLines = [.. Enumerable.Range(0, recorded.Lines).Where(line => recorded.PoseAt(line).IsKnown)];

    /// <summary>A place's pixel moves in step with its height, so bisection finds the height at which they agree.</summary>
    public override double HeightAtM(GeodeticPoint place)
    {
        if (recorded.EarthToPixel(Wgs84.ToEarth(place with { HeightM = typicalM })) is not { } pixel
            || recorded.EarthToPixel(Wgs84.ToEarth(place with { HeightM = typicalM + 1000 }), pixel) is not { } raised)
        {
            return typicalM;
        }

        bool IsUnderGround(double heightM)
        {
            double part = (heightM - typicalM) / 1000;
            var seenBy = new PixelPosition(
                double.Lerp(pixel.Line, raised.Line, part), double.Lerp(pixel.Sample, raised.Sample, part));
            return HeightOfM(seenBy) > heightM;
        }

        return Search.Edge(IsUnderGround, inside: -1000, outside: 10_000, tolerance: 0.01);
    }

    public override double MeetM(Vector3D originEarthM, Vector3D rayEarth) =>
        MeetM(originEarthM, rayEarth, LineOf(originEarthM), typicalM);

    public override void MeetM(Vector3D originEarthM, Vector3D first, Vector3D step, Span<double> heightsM)
    {
        double line = LineOf(originEarthM);
        for (int ray = 0; ray < heightsM.Length; ray++)
        {
            heightsM[ray] = MeetM(originEarthM, first + step * ray, line, typicalM);
        }
    }

    /// <summary>The ray is all but one of the recorded rays, so its pixel hardly changes with the height.</summary>
    private double MeetM(Vector3D originEarthM, Vector3D rayEarth, double line, double heightM)
    {
        for (int round = 0; round < 8; round++)
        {
            if (Wgs84.Intersect(originEarthM, rayEarth, heightM) is not { } groundEarthM)
            {
                return double.NaN;
            }

            if (recorded.EarthToPixel(groundEarthM, new PixelPosition(line, 0)) is not { } pixel)
            {
                break;
            }

            (double lastM, heightM, line) = (heightM, HeightOfM(pixel), pixel.Line);
            if (Math.Abs(heightM - lastM) < 0.01)
            {
                break;
            }
        }

        return heightM;
    }

    /// <summary>The line at which the satellite was there.</summary>
    private double LineOf(Vector3D originEarthM)
    {
        if (knownLines is not [var first, .., var last])
        {
            return 0;
        }

        Vector3D perLineM = (recorded.PoseAt(last).OriginM - recorded.PoseAt(first).OriginM) / (last - first);
        double line = first;
        for (int round = 0; round < 4 && recorded.PoseAt(line) is { IsKnown: true } pose; round++)
        {
            line += (originEarthM - pose.OriginM).Dot(perLineM) / perLineM.Dot(perLineM);
        }

        return line;
    }

    /// <summary>Bilinear among the pixels that have a height, and constant beyond the edges.</summary>
    private double HeightOfM(PixelPosition pixel)
    {
        double line = Math.Clamp(pixel.Line, 0, recorded.Lines - 1);
        double sample = Math.Clamp(pixel.Sample, 0, recorded.Samples - 1);
        (double sumM, double weights) = (0, 0);
        for (int corner = 0; corner < 4; corner++)
        {
            (int row, int column) = ((int)line + corner / 2, (int)sample + corner % 2);
            double weight = (1 - Math.Abs(line - row)) * (1 - Math.Abs(sample - column));
            if (weight > 0 && pixelHeightsM[row * recorded.Samples + column] is var heightM and not float.NaN)
            {
                (sumM, weights) = (sumM + weight * heightM, weights + weight);
            }
        }

        return weights > 0 ? sumM / weights : typicalM;
    }
}
