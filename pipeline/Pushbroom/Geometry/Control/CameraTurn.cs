namespace Pushbroom.Geometry.Control;

/// <summary>One turn of the camera, about its own axes, that brings the pixels' rays onto their control points.</summary>
internal sealed record CameraTurn(SensorModel Model, Rotation Turn) : IControlFit
{
    private const int Rounds = 3;

    // Holds the yaw where points near the middle of the slit leave it open: picking errors of 0.003° against a yaw of 1°.
    private const double Damping = 1e-5;

    /// <summary>Gauss-Newton steps on the angles between rays and points, from no turn.</summary>
    public static CameraTurn Fit(SensorModel model, ControlPoint[] points)
    {
        Rotation turn = Rotation.Identity;
        for (int round = 0; round < Rounds; round++)
        {
            var normal = new SymmetricSystem(3);
            Vector3D pull = turn.ToRotationVector() with { X = 0, Y = 0 } * -Damping;
            foreach (ControlPoint point in points)
            {
                Vector3D ray = turn.Apply(model.Camera.Ray(point.Pixel.Sample).Normalized());
                pull += ray.Cross(SightInCamera(model, point));
                normal.AddOuter([0, ray.Z, -ray.Y]);
                normal.AddOuter([-ray.Z, 0, ray.X]);
                normal.AddOuter([ray.Y, -ray.X, 0]);
            }

            normal.AddToDiagonal(2, Damping);
            double[] stepRad = normal.Solve([pull.X, pull.Y, pull.Z]);
            turn = Rotation.FromRotationVector(new Vector3D(stepRad[0], stepRad[1], stepRad[2])) * turn;
        }

        return new CameraTurn(model, turn);
    }

    public double MissM(ControlPoint point)
    {
        LinePose pose = Model.PoseAt(point.Pixel.Line);
        Vector3D ray = Turn.Apply(Model.Camera.Ray(point.Pixel.Sample));
        Vector3D rayEarth = pose.Normal * ray.X + pose.Slit * ray.Y + pose.Boresight * ray.Z;
        return Wgs84.Intersect(pose.OriginM, rayEarth, Model.Corrections.GroundHeightM) is { } groundEarthM
            ? (groundEarthM - point.GroundEarthM).Length
            : double.PositiveInfinity;
    }

    private static Vector3D SightInCamera(SensorModel model, ControlPoint point)
    {
        LinePose pose = model.PoseAt(point.Pixel.Line);
        Vector3D sight = point.GroundEarthM - pose.OriginM;
        return new Vector3D(sight.Dot(pose.Normal), sight.Dot(pose.Slit), sight.Dot(pose.Boresight)).Normalized();
    }
}
