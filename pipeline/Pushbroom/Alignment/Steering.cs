using Pushbroom.Geometry;

namespace Pushbroom.Alignment;

/// <summary>
/// Turns a capture's camera. Places without a sensor model have no camera, so they are moved as a turn of one would move them.
/// </summary>
internal sealed class Steering
{
    private const double StandInFocalLengthPx = 1e4;
    private const double MostStandInRangeM = 600e3;

    public Steering(Geolocation telemetry, GroundSampling sampling)
    {
        (Telemetry, Sampling) = (telemetry, sampling);
        RangeM = telemetry is SensorModel model
            ? MedianRangeM(model)
            : Math.Min(StandInFocalLengthPx * sampling.AcrossM, MostStandInRangeM);
    }

    /// <summary>The geolocation before any turn.</summary>
    public Geolocation Telemetry { get; }

    public GroundSampling Sampling { get; }

    /// <summary>From the camera to the ground.</summary>
    public double RangeM { get; }

    /// <summary>-0.5 at the first line and 0.5 at the last.</summary>
    public double PhaseAt(double line) =>
        Telemetry is SensorModel model ? model.Clock.PhaseAt(line) : (line + 0.5) / Telemetry.Lines - 0.5;

    /// <summary>Both are rotation vectors in the camera's frame; the drift is from the first line to the last.</summary>
    public Geolocation Turned(Vector3D turnRad, Vector3D driftRad = default)
    {
        if (Telemetry is SensorModel model)
        {
            return model.Turned(Rotation.FromRotationVector(turnRad), driftRad);
        }

        // The four corners of a rectangle twice the size of the capture.
        (int lines, int samples) = (Telemetry.Lines, Telemetry.Samples);
        Offset Corner(int phase, int side)
        {
            Vector3D rad = turnRad + driftRad * phase;
            double alongM = rad.Y * RangeM + rad.Z * side * samples * Sampling.AcrossM;
            return new Offset(alongM / Sampling.AlongM, rad.X * RangeM / Sampling.AcrossM);
        }

        var corners = new PixelGrid(2, 2, -3 * lines / 2, -3 * samples / 2, 2 * lines, 2 * samples);
        return new WarpedGeolocation(
            Telemetry, new OffsetField(corners, [Corner(-1, -1), Corner(-1, 1), Corner(1, -1), Corner(1, 1)]));
    }

    /// <summary>The outlines of the capture as it lies, and at the four furthest turns, on level ground.</summary>
    public GeodeticPoint[] Outlines(double reachDeg)
    {
        double rad = double.DegreesToRadians(reachDeg);
        Vector3D[] turns = [default, new(rad, rad, 0), new(rad, -rad, 0), new(-rad, rad, 0), new(-rad, -rad, 0)];
        Steering level = Telemetry.HasHeights ? new Steering(Telemetry.Level, Sampling) : this;
        return [.. turns.SelectMany(turn => Footprint.Of(level.Turned(turn))?.Ring ?? [])];
    }

    private static double MedianRangeM(SensorModel model)
    {
        double[] rangesM = new double[model.Lines];
        for (int line = 0; line < rangesM.Length; line++)
        {
            rangesM[line] =
                (model.PixelToEarth(line, (model.Samples - 1) / 2.0) - model.PoseAt(line).OriginM)?.Length ?? double.NaN;
        }

        return Statistics.Median(rangesM);
    }
}
