using Pushbroom.Geometry;

namespace Pushbroom.Planning;

/// <summary>A curve on the ground, by the distance along it. It runs on past its ends, where a last step may fall.</summary>
internal sealed class GroundCurve
{
    private readonly Func<double, Vector3D> pointEarthM;
    private readonly double[] distancesM;

    /// <summary>Takes a function from 0 to 1, and measures it in so many pieces.</summary>
    public GroundCurve(Func<double, Vector3D> pointEarthM, int pieces = 1024)
    {
        this.pointEarthM = pointEarthM;
        distancesM = new double[pieces + 1];
        Vector3D previous = pointEarthM(0);
        for (int i = 1; i <= pieces; i++)
        {
            Vector3D point = pointEarthM((double)i / pieces);
            distancesM[i] = distancesM[i - 1] + (point - previous).Length;
            previous = point;
        }
    }

    public double LengthM => distancesM[^1];

    public GeodeticPoint Middle => Place(LengthM / 2);

    public Vector3D PointEarthM(double distanceM)
    {
        int found = Array.BinarySearch(distancesM, distanceM);
        int piece = Math.Clamp(found >= 0 ? found : ~found - 1, 0, distancesM.Length - 2);
        double fraction = (distanceM - distancesM[piece]) / Math.Max(1e-9, distancesM[piece + 1] - distancesM[piece]);
        return pointEarthM((piece + fraction) / (distancesM.Length - 1));
    }

    /// <summary>The unit direction in the Earth-fixed frame, which is the one in which the scan must follow it.</summary>
    public Vector3D TangentEarth(double distanceM) => (PointEarthM(distanceM + 1) - PointEarthM(distanceM - 1)).Normalized();

    public GeodeticPoint Place(double distanceM) => Wgs84.ToGeodetic(PointEarthM(distanceM)) with { HeightM = 0 };

    /// <summary>Enough points to draw it.</summary>
    public GeodeticPoint[] Outline()
    {
        const int Pieces = 120;
        return [.. Enumerable.Range(0, Pieces + 1).Select(i => Place(LengthM * i / Pieces))];
    }

    /// <summary>The plan that follows the curve at a steady ground speed, centred on a time.</summary>
    public Plan Sweep(PlanDraft draft, PlannedScan untimed, Instant culmination)
    {
        PlannedScan scan = untimed.CentredOn(culmination);
        return draft.Sketch(culmination, [scan], time => Aim(draft, time, LengthM * (time - scan.Start) / scan.DurationS));
    }

    public Rotation Aim(PlanDraft draft, Instant time, double distanceM) =>
        draft.Point(time, PointEarthM(distanceM), TangentEarth(distanceM));
}
