using Pushbroom.Geometry;
using Pushbroom.Geometry.Control;

namespace Pushbroom.Alignment;

/// <summary>A turn of the camera, and perhaps a drift, fitted to tie points of which some are wrong.</summary>
/// <param name="Steering">The capture before the turn.</param>
/// <param name="TurnRad">A rotation vector in the camera's frame, at the middle of the capture.</param>
/// <param name="DriftRad">What it grows by from the first line to the last; null if the fit has no drift.</param>
internal sealed record AttitudeFit(Steering Steering, Vector3D TurnRad = default, Vector3D? DriftRad = null)
{
    private const double ProbeRad = 1e-5;
    private const int Reweightings = 6;
    private const int Folds = 5;

    // These hold an angle that the ties leave open. A narrow overlap or a rough shoreline says little of yaw.
    private const double PlausibleTurnRad = 0.01;
    private const double PlausibleYawRad = 0.005;
    private const double NoDriftRad = 1e-10;

    public Geolocation Geolocation { get; } = Steering.Turned(TurnRad, DriftRad ?? default);

    /// <summary>The turn as angles; null for places that have no camera.</summary>
    public EulerAngles? Turn => Angles(TurnRad);

    public EulerAngles? Drift => DriftRad is { } driftRad ? Angles(driftRad) : null;

    /// <summary>One Gauss-Newton step, with Cauchy weights against clouds and mountains.</summary>
    public AttitudeFit Improved(TiePoint[] ties) => Improved(Linearise(ties), DriftRad is not null);

    /// <summary>The same step, with a drift if the ties bear one out, and else without.</summary>
    public AttitudeFit ImprovedAsBorneOut(TiePoint[] ties)
    {
        Equation[] equations = Linearise(ties);
        return Improved(equations, DriftEvidence.IsBorneOut(equations, equation => equation.Phase, MissUnderFitTo));
    }

    /// <summary>The root mean square miss of each fifth of the ties along the scan, under a fit to the other four.</summary>
    public double CrossValidatedErrorM(TiePoint[] ties)
    {
        Equation[] ordered = [.. Linearise(ties).OrderBy(equation => equation.Phase)];
        double sumM2 = 0;
        for (int fold = 0; fold < Folds; fold++)
        {
            (int first, int end) = (fold * ordered.Length / Folds, (fold + 1) * ordered.Length / Folds);
            Func<Equation, double> missM = MissUnderFitTo([.. ordered[..first], .. ordered[end..]], DriftRad is not null);
            sumM2 += ordered[first..end].Sum(equation => Math.Pow(missM(equation), 2));
        }

        return Math.Sqrt(sumM2 / ordered.Length);
    }

    /// <summary>How far the ties' ground lies from where the telemetry put it.</summary>
    public double MedianShiftM(TiePoint[] ties) => Statistics.Median(Parallelism.ConvertAll(ties, tie =>
        (tie.GroundEarthM - Steering.Telemetry.PixelToEarth(tie.Pixel.Line, tie.Pixel.Sample))?.Length ?? double.NaN));

    private EulerAngles? Angles(Vector3D rad) =>
        Steering.Telemetry is SensorModel ? Rotation.FromRotationVector(rad).ToEuler() : null;

    private AttitudeFit Improved(Equation[] equations, bool drifts)
    {
        double[] stepRad = Solve(equations, drifts);
        return new AttitudeFit(
            Steering,
            TurnRad + new Vector3D(stepRad[0], stepRad[1], stepRad[2]),
            drifts ? (DriftRad ?? default) + new Vector3D(stepRad[3], stepRad[4], 0) : null);
    }

    private Func<Equation, double> MissUnderFitTo(Equation[] equations, bool drifts)
    {
        double[] stepRad = Solve(equations, drifts);
        return equation => equation.Tie.MeasurableM(equation.MissAfter(stepRad), Steering.Sampling);
    }

    private Equation[] Linearise(TiePoint[] ties)
    {
        Vector3D[] axes = [Vector3D.UnitX, Vector3D.UnitY, Vector3D.UnitZ];
        var probes = new Geolocation[axes.Length];
        Parallelism.For(axes.Length, axis =>
            probes[axis] = Steering.Turned(TurnRad + axes[axis] * ProbeRad, DriftRad ?? default));
        Equation Of(TiePoint tie)
        {
            (Offset miss, double phase) = (tie.Miss(Geolocation), Steering.PhaseAt(tie.Pixel.Line));
            Offset PerRad(int axis) => (tie.Miss(probes[axis]) - miss) * (1 / ProbeRad);
            (Offset perX, Offset perY) = (PerRad(0), PerRad(1));
            return new Equation(tie, phase, miss, [perX, perY, PerRad(2), perX * phase, perY * phase]);
        }

        return Array.FindAll(Parallelism.ConvertAll(ties, Of), equation => equation.IsFinite);
    }

    /// <summary>The step in the turn about x, y and z, and in the drift about x and y.</summary>
    private double[] Solve(Equation[] equations, bool drifts)
    {
        double[] stepRad = new double[5];
        for (int round = 0; round < Reweightings && equations.Length > 0; round++)
        {
            stepRad = Reweighted(equations, stepRad, drifts ? DriftEvidence.PlausibleRad : NoDriftRad);
        }

        return stepRad;
    }

    private double[] Reweighted(Equation[] equations, double[] lastStepRad, double plausibleDriftRad)
    {
        var normal = new SymmetricSystem(5);
        double[] pull = [TurnRad.X, TurnRad.Y, TurnRad.Z, DriftRad?.X ?? 0, DriftRad?.Y ?? 0];
        double[] plausibleRad = [PlausibleTurnRad, PlausibleTurnRad, PlausibleYawRad, plausibleDriftRad, plausibleDriftRad];
        for (int unknown = 0; unknown < pull.Length; unknown++)
        {
            double prior = Math.Pow(plausibleRad[unknown], -2);
            normal.AddToDiagonal(unknown, prior);
            pull[unknown] *= -prior;
        }

        Offset[] misses = Array.ConvertAll(equations, equation => equation.MissAfter(lastStepRad));
        Offset typical = Offset.Median(misses);
        var scatter = Symmetric.Independent(Offset.Scatter(misses, typical));
        for (int i = 0; i < equations.Length; i++)
        {
            Symmetric weight = (equations[i].Tie.CovariancePx + scatter).Inverse();
            weight *= 1 / (1 + weight.Between(misses[i] - typical, misses[i] - typical) / 6);
            equations[i].AddTo(normal, pull, weight);
        }

        return normal.Solve(pull);
    }

    /// <summary>A tie's miss, and how it changes per radian of each unknown.</summary>
    private sealed record Equation(TiePoint Tie, double Phase, Offset Miss, Offset[] PerRad)
    {
        public bool IsFinite => double.IsFinite((PerRad[0] + PerRad[1] + PerRad[2]).LengthSquared);

        public Offset MissAfter(double[] stepRad)
        {
            Offset miss = Miss;
            for (int unknown = 0; unknown < PerRad.Length; unknown++)
            {
                miss += PerRad[unknown] * stepRad[unknown];
            }

            return miss;
        }

        public void AddTo(SymmetricSystem normal, double[] pull, Symmetric weight)
        {
            for (int row = 0; row < PerRad.Length; row++)
            {
                pull[row] -= weight.Between(PerRad[row], Miss);
                for (int column = 0; column <= row; column++)
                {
                    normal.Row(row)[column] += weight.Between(PerRad[row], PerRad[column]);
                }
            }
        }
    }
}
