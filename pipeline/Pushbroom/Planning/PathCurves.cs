using Pushbroom.Geometry;

namespace Pushbroom.Planning;

/// <summary>How a path's points are joined, in latitude and longitude.</summary>
public enum PathCurve
{
    /// <summary>Straight from point to point. The yaw jumps at each corner.</summary>
    Linear,

    /// <summary>One Bézier curve, which meets only the first and last points and is the gentlest to fly.</summary>
    Bezier,

    /// <summary>A centripetal Catmull-Rom spline through every point.</summary>
    CatmullRom,
}

/// <summary>The curves of <see cref="PathCurve"/>. A point is held as a vector of latitude, longitude and height.</summary>
internal static class PathCurves
{
    public const int MostBezierPoints = 30;

    public static GroundCurve Through(IReadOnlyList<GeodeticPoint> places, PathCurve curve)
    {
        var points = new Vector3D[places.Count];
        for (int i = 0; i < points.Length; i++)
        {
            double previousDeg = i == 0 ? 0 : points[i - 1].Y;
            double longitudeDeg = previousDeg + Math.IEEERemainder(places[i].LongitudeDeg - previousDeg, 360);
            points[i] = new Vector3D(places[i].LatitudeDeg, longitudeDeg, places[i].HeightM);
        }

        Func<double, Vector3D> shape = curve switch
        {
            PathCurve.Linear => Piecewise(points.Length - 1, (piece, u) => Vector3D.Lerp(points[piece], points[piece + 1], u)),
            PathCurve.Bezier => u => Bezier(points, u),
            _ => CatmullRom(points, places),
        };

        // A whole number of pieces between points, so that none is measured across a corner.
        int spans = points.Length - 1;
        return new GroundCurve(u => ToEarth(shape(u)), spans * Math.Max(8, 2048 / spans));
    }

    private static Vector3D ToEarth(Vector3D point) => Wgs84.ToEarth(new GeodeticPoint(point.X, point.Y, point.Z));

    private static Func<double, Vector3D> Piecewise(int pieces, Func<int, double, Vector3D> pointAt) => u =>
    {
        int piece = Math.Clamp((int)(u * pieces), 0, pieces - 1);
        return pointAt(piece, u * pieces - piece);
    };

    /// <summary>De Casteljau's construction.</summary>
    private static Vector3D Bezier(ReadOnlySpan<Vector3D> control, double u)
    {
        Span<Vector3D> points = stackalloc Vector3D[control.Length];
        control.CopyTo(points);
        for (int count = points.Length - 1; count > 0; count--)
        {
            for (int i = 0; i < count; i++)
            {
                points[i] = Vector3D.Lerp(points[i], points[i + 1], u);
            }
        }

        return points[0];
    }

    /// <summary>
    /// Knots are spaced by the square root of the distance, which keeps unevenly spaced points from making loops.
    /// </summary>
    private static Func<double, Vector3D> CatmullRom(Vector3D[] points, IReadOnlyList<GeodeticPoint> places)
    {
        double[] spans = [.. places.Zip(places.Skip(1), (from, to) => Math.Sqrt(Wgs84.DistanceM(from, to)))];
        Vector3D Chord(int piece) => (points[piece + 1] - points[piece]) / spans[piece];
        Vector3D Slope(int point) => point == 0 || point == spans.Length
            ? Chord(Math.Max(0, point - 1))
            : Vector3D.Lerp(Chord(point - 1), Chord(point), spans[point - 1] / (spans[point - 1] + spans[point]));

        return Piecewise(spans.Length, (piece, u) =>
        {
            (Vector3D from, Vector3D to, double third) = (points[piece], points[piece + 1], spans[piece] / 3);
            return Bezier([from, from + Slope(piece) * third, to - Slope(piece + 1) * third, to], u);
        });
    }
}
