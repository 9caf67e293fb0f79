namespace Pushbroom.Geometry.Control;

/// <summary>A cube's geolocation from control points, and how good it is.</summary>
internal sealed record ControlSolution(Geolocation Geolocation, ControlPointResult Result, IReadOnlyList<Warning> Warnings);

/// <summary>
/// Turns the control points of one file into a geolocation: with telemetry a turn of the camera, else a polynomial.
/// </summary>
/// <param name="path">Names the file in messages.</param>
/// <param name="pointsFor">The points, if their picture runs one way or the other.</param>
internal sealed class ControlFitter(string path, Func<SlitDirection, ControlPoint[]> pointsFor)
{
    private const int FewestForAttitude = 3;
    private const int FewestForPolynomial = 4;
    private const int FewestForSecondOrder = 10;
    private const double MostTurnDeg = 15;
    private const double MostErrorPx = 10;
    private const double MostUsualCornerGain = 10;

    // A miss of four medians is 4.7 standard deviations. A polynomial cannot follow the wobble, so it is given more room.
    private const double AttitudeMedians = 4;
    private const double PolynomialMedians = 8;
    private const double AlwaysKeptPx = 2;

    /// <summary>Tries both directions, unless one is given.</summary>
    public ControlSolution CorrectAttitude(SensorModel model, SlitDirection? given)
    {
        double pixelM = PixelM(model);
        SlitDirection[] directions = given is { } only ? [only] : [SlitDirection.Forward, SlitDirection.Reversed];
        TurnTrial[] trials = [.. directions.Select(direction => Try(model, direction, pixelM)).OrderBy(trial => trial.TypicalM)];

        // Points along one line of the picture fit either way, but the wrong way needs the larger turn.
        bool isTie = trials.Length > 1 && trials[1].TypicalM < Math.Max(2 * trials[0].TypicalM, pixelM);
        TurnTrial best = isTie ? trials.MinBy(trial => trial.Fit.Turn.AngleRad)! : trials[0];
        double turnDeg = double.RadiansToDegrees(best.Fit.Turn.AngleRad);
        if (!(turnDeg <= MostTurnDeg && best.Result.CrossValidatedErrorM <= MostErrorPx * pixelM))
        {
            double residualM = best.Result.ResidualM;
            throw new BadFileException(
                path,
                Invariant($"its points do not agree with the telemetry (a turn of {turnDeg:F1}° leaves {residualM:F0} m)"),
                "Check that they belong to this capture, and that the name has -bin3 or -scale3 if their picture did.");
        }

        Warning[] warnings = isTie ? [Undecided(best.Result.Direction, "The control points fit either way")] : [];
        SensorModel corrected = model.Turned(best.Fit.Turn, best.Fit.DriftRad);
        return new ControlSolution(corrected, best.Result, [.. warnings, .. Rejections(best.Result)]);
    }

    /// <summary>
    /// Fits either way equally well, so the direction is the one given, or else that of the cube's earlier places.
    /// </summary>
    public ControlSolution FitPolynomial(int lines, int samples, SlitDirection? given, Geolocation? earlier)
    {
        ControlSolution solution = FitPolynomial(lines, samples, given ?? SlitDirection.Forward);
        if (given is not null)
        {
            return solution;
        }

        if (earlier is not null && GroundSampling.Of(earlier) is { } sampling)
        {
            return GroundSampling.Of(solution.Geolocation)?.IsMirrored == sampling.IsMirrored
                ? solution
                : FitPolynomial(lines, samples, SlitDirection.Reversed);
        }

        Warning doubt = Undecided(
            SlitDirection.Forward, "Without telemetry nothing tells whether the points' picture was mirrored");
        return solution with { Warnings = [doubt, .. solution.Warnings] };
    }

    private static double PixelM(Geolocation geolocation) =>
        GroundSampling.Of(geolocation) is { } sampling ? Math.Max(sampling.AlongM, sampling.AcrossM) : 0;

    private static Warning Undecided(SlitDirection direction, string cause) => new(
        "slit-direction-assumed",
        direction == SlitDirection.Forward
        ? $"{cause}; sample 0 is taken to be at its top. "
            + $"If the map is mirrored, give {InputKeys.ControlPointsDirection} reversed."
        : $"{cause}; the last sample is taken to be at its top. "
            + $"If the map is mirrored, give {InputKeys.ControlPointsDirection} forward.");

    private static ControlPointResult Score(Consensus folds, IControlFit fit, ControlPoint[] all, ControlPoint[] used) => new()
    {
        Used = used.Length,
        RejectedLines = [.. all.Except(used).Select(point => point.FileLine)],
        CrossValidatedErrorM = folds.CrossValidatedM(used),
        ResidualM = Consensus.RootMeanSquareM(fit, used),
    };

    private TurnTrial Try(SensorModel model, SlitDirection direction, double pixelM)
    {
        ControlPoint[] all = pointsFor(direction);
        ControlPoint[] seen = Array.FindAll(all, point => model.PoseAt(point.Pixel.Line).IsKnown);
        ThrowIfFew(seen.Length, FewestForAttitude, "on lines with telemetry");
        Consensus ConsensusFor(bool drifting) => new(points => CameraTurn.Fit(model, points, drifting), drifting ? 3 : 2);
        ControlPoint[] Agreeing(bool drifting) => ConsensusFor(drifting).Agreeing(seen, AttitudeMedians, AlwaysKeptPx * pixelM);

        // One turn alone would reject the very points at the ends that show a drift.
        ControlPoint[] used = Agreeing(drifting: true);
        bool drifts = DriftEvidence.IsBorneOut(
            used,
            point => model.Clock.PhaseAt(point.Pixel.Line),
            (points, drifting) => CameraTurn.Fit(model, points, drifting).MissM);
        used = drifts ? used : Agreeing(drifting: false);
        Consensus consensus = ConsensusFor(drifts);
        var fit = CameraTurn.Fit(model, used, drifts);
        return new TurnTrial(fit, Statistics.Median(Array.ConvertAll(seen, fit.MissM)), Score(consensus, fit, all, used) with
        {
            AttitudeCorrection = fit.Turn.ToEuler(),
            Drift = drifts ? Rotation.FromRotationVector(fit.DriftRad).ToEuler() : null,
            Direction = direction,
            UncorrectedErrorM = Consensus.RootMeanSquareM(new CameraTurn(model, Rotation.Identity), used),
        });
    }

    private ControlSolution FitPolynomial(int lines, int samples, SlitDirection direction)
    {
        ControlPoint[] all = pointsFor(direction);
        ThrowIfFew(all.Length, FewestForPolynomial, "for a cube with no telemetry");
        PolynomialGeolocation rough = PolynomialGeolocation.Fit(lines, samples, 1, all)
            ?? throw new BadFileException(path, "its points lie on one line of the picture", "Add points away from that line.");
        bool allowsCurves = all.Length >= FewestForSecondOrder
            && PolynomialGeolocation.Fit(lines, samples, 2, all)?.CornerGain < 10 * MostUsualCornerGain;
        int order = allowsCurves ? 2 : 1;
        var consensus = new Consensus(
            points => PolynomialGeolocation.Fit(lines, samples, order, points), PolynomialGeolocation.TermCount(order));
        ControlPoint[] used = consensus.Agreeing(all, PolynomialMedians, 2 * AlwaysKeptPx * PixelM(rough));
        used = PolynomialGeolocation.Fit(lines, samples, order, used) is null ? all : used;
        PolynomialGeolocation fit = PolynomialGeolocation.Fit(lines, samples, order, used)!;
        ControlPointResult result = Score(consensus, fit, all, used) with { PolynomialOrder = order, Direction = direction };
        Warning[] warnings = fit.CornerGain > MostUsualCornerGain
            ? [new(
                "control-points-clustered",
                "The control points cover only part of the cube; "
                    + "away from them the error is larger than the cross-validated one.")]
            : [];
        return new ControlSolution(fit, result, [.. warnings, .. Rejections(result)]);
    }

    private Warning[] Rejections(ControlPointResult result)
    {
        const int MostListed = 12;
        IReadOnlyList<int> lines = result.RejectedLines;
        string list = string.Join(", ", lines.Take(MostListed)) + (lines.Count > MostListed ? " and more" : "");
        string noun = lines.Count == 1 ? "point on line" : "points on lines";
        return lines.Count == 0 ? []
            : [new("control-points-rejected", $"Rejected the control {noun} {list} of {Path.GetFileName(path)}.")];
    }

    private void ThrowIfFew(int count, int fewest, string where)
    {
        if (count < fewest)
        {
            throw new BadFileException(
                path, Invariant($"it has too few usable points {where}: {count}"), Invariant($"Give {fewest} or more."));
        }
    }

    private sealed record TurnTrial(CameraTurn Fit, double TypicalM, ControlPointResult Result);
}
