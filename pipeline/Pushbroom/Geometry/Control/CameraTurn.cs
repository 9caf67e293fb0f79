namespace Pushbroom.Geometry.Control;

/// <summary>A turn of the camera, about its own axes, that brings the pixels' rays onto their control points.</summary>
/// <param name="Model">The model before the turn.</param>
/// <param name="Turn">At the middle of the capture.</param>
/// <param name="DriftRad">What roll and pitch grow by from the first line to the last.</param>
internal sealed record CameraTurn(SensorModel Model, Rotation Turn, Vector3D DriftRad = default) : IControlFit
{
    private const int Rounds = 3;

    // Holds the yaw where points near the middle of the slit leave it open: picking errors of 0.003° against a yaw of 1°.
    private const double Damping = 1e-5;

    /// <summary>Gauss-Newton steps on the angles between rays and points, from no turn.</summary>
    public static CameraTurn Fit(SensorModel model, ControlPoint[] points, bool drifts)
    {
        var fit = new CameraTurn(model, Rotation.Identity);
        for (int round = 0; round < Rounds; round++)
        {
            fit = fit.Improved(points, drifts);
        }

        return fit;
    }

    public double MissM(ControlPoint point)
    {
        LinePose pose = Model.PoseAt(point.Pixel.Line);
        Vector3D ray = RayOf(point);
        Vector3D rayEarth = pose.Normal * ray.X + pose.Slit * ray.Y + pose.Boresight * ray.Z;
        double heightM = Wgs84.ToGeodetic(point.GroundEarthM).HeightM;
        return Wgs84.Intersect(pose.OriginM, rayEarth, heightM) is { } groundEarthM
            ? (groundEarthM - point.GroundEarthM).Length
            : double.PositiveInfinity;
    }

    /// <summary>The unknowns are the turn about x, y and z, then the drift about x and y.</summary>
    private CameraTurn Improved(ControlPoint[] points, bool drifts)
    {
        var normal = new SymmetricSystem(5);
        Vector3D pull = Turn.ToRotationVector() with { X = 0, Y = 0 } * -Damping;
        Vector3D driftPull = DriftRad * -Damping;
        foreach (ControlPoint point in points)
        {
            double phase = drifts ? Model.Clock.PhaseAt(point.Pixel.Line) : 0;
            Vector3D ray = RayOf(point);
            Vector3D missRad = ray.Cross(SightInCamera(point));
            (pull, driftPull) = (pull + missRad, driftPull + missRad * phase);
            normal.AddOuter([0, ray.Z, -ray.Y, 0, ray.Z * phase]);
            normal.AddOuter([-ray.Z, 0, ray.X, -ray.Z * phase, 0]);
            normal.AddOuter([ray.Y, -ray.X, 0, ray.Y * phase, -ray.X * phase]);
        }

        for (int unknown = 2; unknown < 5; unknown++)
        {
            normal.AddToDiagonal(unknown, Damping);
        }

        double[] stepRad = normal.Solve([pull.X, pull.Y, pull.Z, driftPull.X, driftPull.Y]);
        Rotation step = Rotation.FromRotationVector(new Vector3D(stepRad[0], stepRad[1], stepRad[2]));
        return new CameraTurn(Model, step * Turn, DriftRad + new Vector3D(stepRad[3], stepRad[4], 0));
    }

    private Vector3D RayOf(ControlPoint point)
    {
        Rotation drift = Rotation.FromRotationVector(DriftRad * Model.Clock.PhaseAt(point.Pixel.Line));
        return (Turn * drift).Apply(Model.Camera.Ray(point.Pixel.Sample).Normalized());
    }

    private Vector3D SightInCamera(ControlPoint point)
    {
        LinePose pose = Model.PoseAt(point.Pixel.Line);
        Vector3D sight = point.GroundEarthM - pose.OriginM;
        return new Vector3D(sight.Dot(pose.Normal), sight.Dot(pose.Slit), sight.Dot(pose.Boresight)).Normalized();
    }
}
