using Pushbroom.Analysis;
using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Reports;

/// <summary>The plots of Kristiansen et al.'s figures 4 to 9 and Langer et al.'s figure 20.</summary>
internal sealed class AttitudePlots(AttitudeResult result)
{
    private const int MostPoints = 1500;
    private const int Grey = 6;
    private const int Height = 280;
    private const double ShortestGapS = 45;

    private readonly FlownStep[] steps = Thinned(result.Steps);

    private Instant Origin => result.Scans[0].Start;

    public Plot[] Ground() => result.Scans.Any(scan => scan.Ground is not null) ? [Gsd(), .. Footprints()] : [];

    public IEnumerable<Plot> Pointing()
    {
        yield return Quaternions("Body relative to LVLH", step => step.BodyToLvlh);
        yield return Angles();
        if (steps[0].PointingError is null)
        {
            yield break;
        }

        double limitDeg = result.Options.SettledDeg;
        double[] timesS = Times(steps);
        double[] errorsDeg = Array.ConvertAll(steps, step => step.SetPointErrorDeg);
        Plot settling = OverTime("Settling: the angle from the set point", "degrees", startsAtZero: true)
            .Curve("True angle", timesS, errorsDeg)
            .Curve("Quaternion distance (half)", timesS, Array.ConvertAll(errorsDeg, angle => angle / 2), Stroke.Dashed)
            .Curve("Limit", [timesS[0], steps[^1].Time - Origin], [limitDeg, limitDeg], Stroke.Dashed, Grey);
        double[] settledS = [.. result.Scans.Select(scan => scan.Settled - Origin).OfType<double>()];
        yield return settledS.Length > 0
            ? settling.Curve("Settled", settledS, Array.ConvertAll(settledS, _ => limitDeg), Stroke.Dots, 2)
            : settling;

        Vector3D ErrorDeg(FlownStep step) => step.PointingError!.Value.ToRotationVector() * double.RadiansToDegrees(1);
        yield return WhileScanning("Pointing error while scanning, about the body axes", "degrees", ErrorDeg, hasTotal: true);
    }

    public Plot[] Rates() =>
    [
        Vectors("Body relative to inertial space", "mrad/s", step => 1000 * (step.RateBodyRadPerS + step.OrbitRateBodyRadPerS)),
        Vectors("LVLH relative to inertial space", "mrad/s", step => 1000 * step.OrbitRateBodyRadPerS),
        Vectors("Body relative to LVLH", "mrad/s", step => 1000 * step.RateBodyRadPerS),
        WhileScanning("Control error while scanning: reference less rate", "mrad/s", step => 1000 * step.RateErrorRadPerS),
    ];

    public Plot[] Inertial() =>
    [
        Quaternions("Body relative to TEME", step => step.BodyToTeme),
        Quaternions("LVLH relative to TEME", step => Frames.LvlhToTeme(step.State)),
        Vectors("Position", "km", step => step.State.PositionTemeM / 1000),
        Vectors("Velocity", "km/s", step => step.State.VelocityTemeMPerS / 1000),
    ];

    private static T[] Thinned<T>(IReadOnlyList<T> items)
    {
        int stride = (items.Count + MostPoints - 1) / MostPoints;
        return [.. items.Where((_, index) => index % stride == 0)];
    }

    private static Plot Axes(Plot plot, double[] timesS, Vector3D[] vectors, bool isLabelled = true)
    {
        // Without rounding, an axis would magnify the last digits of a constant.
        double[] Part(Func<Vector3D, double> part) => Array.ConvertAll(vectors, vector => Math.Round(part(vector), 6));
        return plot
            .Curve(isLabelled ? "x" : null, timesS, Part(vector => vector.X), colour: 0)
            .Curve(isLabelled ? "y" : null, timesS, Part(vector => vector.Y), colour: 1)
            .Curve(isLabelled ? "z" : null, timesS, Part(vector => vector.Z), colour: 2);
    }

    /// <summary>NaN at the row after a gap, so that no curve is drawn across it.</summary>
    private double[] Times(FlownStep[] chosen)
    {
        double[] stepsS = [.. chosen.Select((step, i) => i == 0 ? double.NaN : step.Time - chosen[i - 1].Time)];
        double gapS = Math.Max(ShortestGapS, 4 * Statistics.Median(stepsS));
        return [.. chosen.Select((step, i) => stepsS[i] > gapS ? double.NaN : step.Time - Origin)];
    }

    private Plot Vectors(string title, string unit, Func<FlownStep, Vector3D> vectorOf) =>
        Axes(OverTime(title, unit), Times(steps), [.. steps.Select(vectorOf)]);

    private Plot WhileScanning(string title, string unit, Func<FlownStep, Vector3D> vectorOf, bool hasTotal = false)
    {
        Plot plot = OverTime(title, unit);
        foreach ((int index, FlownScan scan) in result.Scans.Index())
        {
            FlownStep[] inside = Thinned([.. result.Steps.Where(step => step.Time >= scan.Start && step.Time <= scan.End)]);
            Vector3D[] vectors = [.. inside.Select(vectorOf)];
            Axes(plot, Times(inside), vectors, isLabelled: index == 0);
            if (hasTotal)
            {
                double[] totals = Array.ConvertAll(vectors, vector => Math.Round(vector.Length, 6));
                plot.Curve(index == 0 ? "True angle" : null, Times(inside), totals, colour: Grey);
            }
        }

        return plot;
    }

    private Plot Quaternions(string title, Func<FlownStep, Rotation> rotationOf)
    {
        var rotations = new Rotation[steps.Length];
        for (int i = 0; i < rotations.Length; i++)
        {
            rotations[i] = rotationOf(steps[i]).AlignedWith(i == 0 ? Rotation.Identity : rotations[i - 1]);
        }

        Plot plot = OverTime(title, "quaternion").Curve("w", Times(steps), Array.ConvertAll(rotations, q => q.W), colour: Grey);
        return Axes(plot, Times(steps), Array.ConvertAll(rotations, q => new Vector3D(q.X, q.Y, q.Z)));
    }

    private Plot Angles()
    {
        double[][] angles = PlanAngles.Unwrapped([.. steps.Select(step => step.BodyToLvlh.ToEuler())]);
        return OverTime("The same as Euler angles (yaw-pitch-roll)", "degrees")
            .Curve("Roll", Times(steps), angles[0])
            .Curve("Pitch", Times(steps), angles[1])
            .Curve("Yaw", Times(steps), angles[2]);
    }

    private Plot Gsd()
    {
        static double[] Shown(double[] gsdM) => Array.ConvertAll(Thinned(gsdM), value => Math.Round(value, 2));

        var plot = new Plot("GSD along the scan, in the middle of the swath", "line", "m") { Height = 440 };
        foreach ((int index, ScanGround ground) in result.Scans.Select(scan => scan.Ground).OfType<ScanGround>().Index())
        {
            double[] lines = Thinned([.. ground.GsdM.Select((_, line) => (double)line)]);
            plot.Curve(Invariant($"Scan {index + 1}"), lines, Shown(ground.GsdM), colour: index % Grey)
                .Curve(index == 0 ? "At a fixed attitude" : null, lines, Shown(ground.FixedAttitudeGsdM), Stroke.Dashed, Grey);
        }

        return plot;
    }

    private Plot[] Footprints()
    {
        Footprint[] footprints =
            [.. result.Scans.Select(scan => scan.Ground is null ? null : Footprint.Of(scan.Ground.Model)).OfType<Footprint>()];

        // A longer stretch goes round the edge of the Earth, which a flat map cannot show.
        if (footprints.Length == 0 || result.Scans[^1].End - Origin > PlannedScan.LongestPlanS)
        {
            return [];
        }

        var map =
            new LocalMap(Wgs84.ToGeodetic(FlightFigures.Mean(footprints[0].Ring.Select(Wgs84.ToEarth))) with { HeightM = 0 });
        Plot plot = map.Empty("Footprint and ground track", height: 440);
        foreach ((int index, Footprint footprint) in footprints.Index())
        {
            map.Fill(plot, footprints.Length > 4 ? null : Invariant($"Scan {index + 1}"), footprint.Ring, index % Grey);
        }

        GeodeticPoint Under(FlownStep step) =>
            Wgs84.ToGeodetic(Frames.TemeToEarth(step.Time).Apply(step.State.PositionTemeM)) with { HeightM = 0 };
        GeodeticPoint[] track = [.. steps.Where(step => step.Time >= Origin && step.Time <= result.Scans[^1].End).Select(Under)];
        map.Draw(plot, "Ground track", track, Stroke.Dashed, Grey);
        if (result.Options.Box is { } box && result.Overall.SamplesInBox > 0 && box.AreaKm2 < 1e6)
        {
            (double south, double west, double north, double east) = box;
            GeodeticPoint[] corners = [new(south, west), new(south, east), new(north, east), new(north, west), new(south, west)];
            map.Draw(plot, "Box", corners, Stroke.Solid, 4);
        }

        return [plot];
    }

    private Plot OverTime(string title, string unit, bool startsAtZero = false)
    {
        string label = result.Scans.Count > 1 ? "seconds from the start of the first scan" : "seconds from the start of the scan";
        var plot = new Plot(title, label, unit) { Height = Height, StartsAtZero = startsAtZero };
        foreach (FlownScan scan in result.Scans)
        {
            plot.Shade(scan.Start - Origin, scan.End - Origin);
        }

        return plot;
    }
}
