using Pushbroom.Geometry;

namespace Pushbroom.Alignment;

/// <summary>One turn of the camera for the whole capture, fitted to tie points of which some are wrong.</summary>
/// <param name="Telemetry">The geolocation before the turn.</param>
/// <param name="TurnRad">A rotation vector in the camera's frame.</param>
internal sealed record AttitudeFit(Geolocation Telemetry, Vector3D TurnRad = default)
{
    private const double ProbeRad = 1e-5;
    private const int Reweightings = 6;

    // Holds an angle that the ties leave open, as a narrow overlap does with yaw.
    private const double PlausibleTurnRad = 0.01;

    // Without a sensor model there is no camera to turn, so the image is moved as a camera of this focal length would move it.
    private const double StandInFocalLengthPx = 1e4;

    public Geolocation Geolocation { get; } = Turn(Telemetry, TurnRad);

    /// <summary>One Gauss-Newton step, with Cauchy weights against clouds and mountains.</summary>
    public AttitudeFit Improved(TiePoint[] ties)
    {
        Geolocation[] probes = Array.ConvertAll(
            [Vector3D.UnitX, Vector3D.UnitY, Vector3D.UnitZ], axis => Turn(Telemetry, TurnRad + axis * ProbeRad));
        Equation[] equations = [.. ties.Select(tie => Linearise(tie, probes)).Where(equation => equation.IsFinite)];
        Vector3D stepRad = default;
        for (int round = 0; round < Reweightings && equations.Length > 0; round++)
        {
            stepRad = Solve(equations, stepRad);
        }

        return new AttitudeFit(Telemetry, TurnRad + stepRad);
    }

    private static Geolocation Turn(Geolocation geolocation, Vector3D turnRad)
    {
        if (geolocation is SensorModel model)
        {
            return model.Turned(Rotation.FromRotationVector(turnRad));
        }

        int samples = geolocation.Samples;
        (Offset shift, Offset twist) =
            (new Offset(turnRad.Y, turnRad.X) * StandInFocalLengthPx, new Offset(turnRad.Z * samples, 0));
        var ends = new PixelGrid(1, 2, 0, -samples, 1, 3 * samples / 2);
        return new WarpedGeolocation(geolocation, new OffsetField(ends, [shift - twist, shift + twist]));
    }

    private Equation Linearise(TiePoint tie, Geolocation[] probes)
    {
        Offset miss = tie.Miss(Geolocation);
        Offset PerRad(int axis) => (tie.Miss(probes[axis]) - miss) * (1 / ProbeRad);
        return new Equation(miss, PerRad(0), PerRad(1), PerRad(2), tie.CovariancePx);
    }

    private Vector3D Solve(Equation[] equations, Vector3D lastStepRad)
    {
        const double Prior = 1 / (PlausibleTurnRad * PlausibleTurnRad);
        Offset[] misses = Array.ConvertAll(equations, equation => equation.MissAfter(lastStepRad));
        var scatter = Symmetric.Independent(Offset.Scatter(misses, Offset.Median(misses)));
        (Vector3D x, Vector3D y, Vector3D z) = (Vector3D.UnitX * Prior, Vector3D.UnitY * Prior, Vector3D.UnitZ * Prior);
        Vector3D pull = -TurnRad * Prior;
        Offset typical = Offset.Median(misses);
        for (int i = 0; i < equations.Length; i++)
        {
            Equation equation = equations[i];
            Symmetric weight = (equation.CovariancePx + scatter).Inverse();
            weight *= 1 / (1 + weight.Between(misses[i] - typical, misses[i] - typical) / 6);
            x += equation.Project(weight, equation.PerX);
            y += equation.Project(weight, equation.PerY);
            z += equation.Project(weight, equation.PerZ);
            pull -= equation.Project(weight, equation.Miss);
        }

        // Cramer's rule.
        return new Vector3D(pull.Dot(y.Cross(z)), pull.Dot(z.Cross(x)), pull.Dot(x.Cross(y))) / x.Dot(y.Cross(z));
    }

    /// <summary>A tie's miss, and how it changes per radian about each axis.</summary>
    private sealed record Equation(Offset Miss, Offset PerX, Offset PerY, Offset PerZ, Symmetric CovariancePx)
    {
        public bool IsFinite => double.IsFinite((PerX + PerY + PerZ).LengthSquared);

        public Offset MissAfter(Vector3D stepRad) => Miss + PerX * stepRad.X + PerY * stepRad.Y + PerZ * stepRad.Z;

        public Vector3D Project(Symmetric weight, Offset offset) =>
            new(weight.Between(PerX, offset), weight.Between(PerY, offset), weight.Between(PerZ, offset));
    }
}
