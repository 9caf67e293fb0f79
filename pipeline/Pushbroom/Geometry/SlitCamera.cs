namespace Pushbroom.Geometry;

/// <summary>A line camera that looks along +z with its slit along y. Sample i looks along (0, -tangent(i), 1).</summary>
/// <param name="Samples">Pixels along the slit.</param>
/// <param name="FirstTangent">The tangent of sample 0's angle about +x.</param>
/// <param name="TangentPerSample">What the tangent grows by from one sample to the next.</param>
public sealed record SlitCamera(int Samples, double FirstTangent, double TangentPerSample)
{
    /// <summary>The angle between the outer edges of the first and last samples.</summary>
    public double FieldOfViewDeg =>
        double.RadiansToDegrees(Math.Abs(Math.Atan(TangentAt(Samples - 0.5)) - Math.Atan(TangentAt(-0.5))));

    /// <summary>A window of a sensor whose first and last rows lie <paramref name="fieldOfViewDeg"/> apart.</summary>
    public static SlitCamera FromSensor(double fieldOfViewDeg, int sensorRows, double firstRow, double rowsPerSample, int samples)
    {
        OptionException.ThrowIfOutside("The field of view in degrees", fieldOfViewDeg, 1e-6, 170);
        OptionException.ThrowIfOutside("The number of sensor rows", sensorRows, 2, 1e6);
        double span = 2 * Math.Tan(double.DegreesToRadians(fieldOfViewDeg / 2));
        return new SlitCamera(samples, span * (firstRow / (sensorRows - 1) - 0.5), span * rowsPerSample / (sensorRows - 1));
    }

    /// <summary>The view direction of a sample in the camera's frame, not of unit length. Centres are whole numbers.</summary>
    public Vector3D Ray(double sample) => new(0, -TangentAt(sample), 1);

    /// <summary>The camera after cropping and binning.</summary>
    internal SlitCamera On(PixelGrid grid) =>
        new(grid.Samples, TangentAt(grid.ParentSample(0)), TangentPerSample * grid.SamplesPerPixel);

    internal double TangentAt(double sample) => FirstTangent + TangentPerSample * sample;

    internal double SampleAt(double tangent) => (tangent - FirstTangent) / TangentPerSample;
}
