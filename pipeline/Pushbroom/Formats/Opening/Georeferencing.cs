using Pushbroom.Cubes;
using Pushbroom.Formats.NetCdf;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>Builds an opened cube's sensor model from its own telemetry and the user's, and says what is lacking.</summary>
internal static class Georeferencing
{
    private const string NoPlacesKind = "no-geolocation";

    public static CubeInfo Apply(CubeInfo info, InputOptions options)
    {
        info = EarlierFit.Noted(info);
        CubeInfo located = BeforeControlPoints(info, options);
        HeightModel? heights = HeightModel.Around(located.Geolocation, options);
        located = EarlierFit.Reconcile(info, heights?.Under(located) ?? located, options);
        if (options.ControlPointsFile is { } path)
        {
            located = located.WithoutWarnings(StoredNavigation.OwnPointsKind);
            located = GroundControl.Apply(located, path, options.ControlPointsDirection);
            if (located.Geolocation is not SensorModel)
            {
                heights = HeightModel.Around(located.Geolocation, options);
                located = heights?.Under(located) ?? located;
            }
        }

        return heights?.Finish(located) ?? WithLevelHeight(located, options);
    }

    private static CubeInfo BeforeControlPoints(CubeInfo info, InputOptions options)
    {
        if (options.ControlPointsFile is null)
        {
            if (options.AffectsGeometry && EarlierFit.Outweighs(info, options))
            {
                return info.WithWarning("telemetry-unused", "The geometry options move no pixel: a fit placed the cube.");
            }

            bool isAsked = options.AffectsGeometry || (options.ClearsTimeOffset && info.Clock is { OffsetS: not 0 });
            return info.Geolocation is not null && !isAsked ? info : FromTelemetry(info, options);
        }

        // The points do without telemetry, so its lack is worth a warning only where the user gave options for it.
        CubeInfo located = FromTelemetry(info, options);
        bool isWanted = located.Geolocation is SensorModel || options.AffectsGeometry;
        return isWanted ? located : located with { TypedWarnings = info.TypedWarnings };
    }

    /// <summary>A file's own places and angles cannot follow a height, but the air above them can.</summary>
    private static CubeInfo WithLevelHeight(CubeInfo info, InputOptions options) =>
        options.GroundHeightM is { } heightM && info.Geolocation is { HasAngles: true } places and not SensorModel
            ? info with
            {
                Geolocation = new HeightedGeolocation(
                    places, (_, place) => Geoid.LevelAboveSeaM(heightM, place.LatitudeDeg, place.LongitudeDeg)),
            }
            : info;

    private static CubeInfo FromTelemetry(CubeInfo info, InputOptions options)
    {
        var warnings = new List<Warning>(info.TypedWarnings);
        CameraFile? described = options.CameraFile is { } path ? CameraFile.Read(path, info.SensorShape.Samples) : null;
        SensorModel? model = Build(info, options, described, warnings, out string? lack);

        // A cube that should have brought its own places lacks them for its reader's reason, and not for want of telemetry.
        lack = lack is not null && !options.AffectsGeometry ? info.WhyUnplaced ?? lack : lack;
        if (lack is not null)
        {
            warnings.Add(
                info.Geolocation is not null ? new Warning("telemetry-unused", $"The geometry options were not used: {lack}.")
                : options.ControlPointsFile is not null ? new Warning("telemetry-unused", $"Telemetry is not used: {lack}.")
                : new Warning(NoPlacesKind, $"No geolocation: {lack}."));
        }

        return info with
        {
            Geolocation = model ?? info.Geolocation,
            WhyUnplaced = lack,
            Clock = model?.Clock ?? info.Clock,
            Acquired = info.Acquired ?? model?.Clock.TimeAt(0),
            TypedWarnings = warnings,
            InputFiles = [.. info.InputFiles, .. options.Files.Union(described?.Files ?? [])],
        };
    }

    /// <summary>For work that needs no places, where their lack is not worth a warning.</summary>
    public static Cube WithoutPlaceWarning(this Cube cube) => cube.With(cube.Info.WithoutWarnings(NoPlacesKind));

    private static SensorModel? Build(
        CubeInfo info, InputOptions options, CameraFile? described, List<Warning> warnings, out string? lack)
    {
        var recorded = info.Geolocation as SensorModel;

        // A camera file and a time offset describe the capture as it was taken, so giving them again moves no product.
        SlitCamera? camera = described?.Camera.On(info.SensorGrid) ?? recorded?.Camera ?? HypsoCamera(info);
        double offsetS = options.TimeOffsetS != 0 || options.ClearsTimeOffset ? options.TimeOffsetS : info.Clock?.OffsetS ?? 0;
        LineClock? clock = (described?.ClockFor(info.SensorShape.Lines)?.On(info.SensorGrid) ?? info.Clock)?.WithOffset(offsetS);
        Telemetry telemetry = GatherTelemetry(info, options, clock, warnings);
        if (clock is null || camera is null || telemetry.Positions.Count < 2 || telemetry.Attitudes.Count < 2)
        {
            lack = (camera is null ? info.Capture?.RowsFault : null) ?? Lack(telemetry, clock);
            return null;
        }

        SensorCorrections corrections = recorded?.Corrections ?? new SensorCorrections();
        var model = new SensorModel(telemetry, clock, camera, new SensorCorrections
        {
            CameraToBody = options.Boresight is { } angles ? Rotation.FromEuler(angles) : corrections.CameraToBody,
            Drift = options.Boresight is null ? corrections.Drift : null,
            Ut1MinusUtcS = options.Ut1MinusUtcS ?? corrections.Ut1MinusUtcS,
            GroundHeightM = options.GroundHeightM ?? corrections.GroundHeightM,
            Terrain = options.GroundHeightM is null ? corrections.Terrain : null,
        });
        lack = DescribeCoverage(model, warnings) ? null
            : $"the telemetry ({telemetry.Attitudes[0].Time} to {telemetry.Attitudes[^1].Time}) does not cover the capture, "
                + $"which starts at {clock.TimeAt(0)}";
        return lack is null ? model : null;
    }

    private static Telemetry GatherTelemetry(CubeInfo info, InputOptions options, LineClock? clock, List<Warning> warnings)
    {
        (IReadOnlyList<PositionSample> positions, IReadOnlyList<AttitudeSample> attitudes) =
            info.Geolocation is SensorModel recorded
                ? (recorded.Telemetry.Positions, recorded.Telemetry.Attitudes)
                : info.OwnTelemetry is { } own ? (own.Positions, own.Attitudes) : HypsoMetadata.TelemetryRows(info.Metadata);
        warnings.AddRange(info.OwnTelemetry?.Warnings ?? []);
        string? tleFile = options.TleFile;
        if (options.TelemetryFiles.Count > 0)
        {
            TelemetryRows given = options.SharedTelemetry?.For(clock, info.OwnTelemetry)
                ?? TelemetryFile.Read(options.TelemetryFiles, options.TelemetryFormat, options.Ut1MinusUtcS ?? 0);
            positions = given.Positions.Count > 0 ? given.Positions : positions;
            attitudes = given.Attitudes.Count > 0 ? given.Attitudes : attitudes;
            tleFile ??= given.TleFile;
            warnings.AddRange(given.Warnings);
        }

        var telemetry = new Telemetry(positions, attitudes);
        warnings.AddRange(telemetry.Warnings);
        return tleFile is null || clock is null
            ? telemetry
            : WithOrbit(telemetry, TleFile.Read(tleFile, options.Satellite, clock.TimeAt(0)), clock, warnings);
    }

    /// <summary>The TLE gives all positions or none: a change of source within a scan would make a step of a kilometre.</summary>
    private static Telemetry WithOrbit(Telemetry telemetry, Sgp4Orbit orbit, LineClock clock, List<Warning> warnings)
    {
        const double StepS = 10;
        if (Enumerable.Range(0, clock.Lines).All(line => telemetry.StateAt(clock.TimeAt(line)) is not null))
        {
            warnings.Add("tle-unused", "The TLE was not used: the position telemetry covers the capture, and is more accurate.");
            return telemetry;
        }

        Instant start = clock.TimeAt(0) - 6 * StepS;
        int rows = (int)((clock.TimeAt(clock.Lines - 1) - start) / StepS) + 8;
        warnings.Add(
            "positions-from-orbit", $"Positions come from the TLE of {orbit.Name}, which may be a kilometre or more off.");
        warnings.AddRange(orbit.StaleAt(start) is { } old ? [old] : []);
        return new Telemetry(
            Enumerable.Range(0, rows).Select(row => start + row * StepS).Select(time => Sample(orbit, time)),
            telemetry.Attitudes);
    }

    private static PositionSample Sample(Sgp4Orbit orbit, Instant time)
    {
        OrbitState state = orbit.StateAt(time);
        return new PositionSample(time, state.PositionTemeM, state.VelocityTemeMPerS);
    }

    private static SlitCamera? HypsoCamera(CubeInfo info) => info.Capture is { RowsFault: null } capture
        ? Hypso.Camera(
            capture.FirstRow + info.SensorGrid.ParentSample(0) * capture.RowsPerSample,
            capture.RowsPerSample * info.SensorGrid.SamplesPerPixel,
            info.Shape.Samples)
        : null;

    private static string Lack(Telemetry telemetry, LineClock? clock) => telemetry switch
    {
        { Positions.Count: < 2, Attitudes.Count: < 2 } => $"the cube has no telemetry ({InputKeys.Telemetry} gives it)",
        { Positions.Count: < 2 } => $"the cube has no position telemetry ({InputKeys.Telemetry} or {InputKeys.Tle} gives it)",
        { Attitudes.Count: < 2 } => $"the cube has no attitude telemetry ({InputKeys.Telemetry} gives it)",
        _ when clock is null => $"the times of the cube's lines are unknown ({InputKeys.Camera} can give them)",
        _ => $"the camera is unknown ({InputKeys.Camera} describes it)",
    };

    /// <summary>Warns of the lines that have no place, and returns whether any has one.</summary>
    private static bool DescribeCoverage(SensorModel model, List<Warning> warnings)
    {
        var inGap = new List<int>();
        var pastHorizon = new List<int>();
        var bridged = new List<int>();
        double longestStepS = 0;
        for (int line = 0; line < model.Lines; line++)
        {
            if (!model.PoseAt(line).IsKnown)
            {
                inGap.Add(line);
                continue;
            }

            if (model.IsBridged(line))
            {
                bridged.Add(line);
            }
            else
            {
                longestStepS = Math.Max(longestStepS, model.Telemetry.AttitudeStepS(model.Clock.TimeAt(line)));
            }

            if (model.PixelToEarth(line, 0) is null || model.PixelToEarth(line, model.Samples - 1) is null)
            {
                pastHorizon.Add(line);
            }
        }

        if (inGap.Count == model.Lines)
        {
            return false;
        }

        void Report(List<int> lines, string cause, string kind = "lines-without-place")
        {
            if (lines.Count > 0)
            {
                warnings.Add(kind, Invariant($"{lines.Count} of {model.Lines} lines, from {lines[0]} to {lines[^1]}, {cause}."));
            }
        }

        Report(inGap, "lie in a telemetry gap and have no geolocation");
        Report(pastHorizon, "look past the horizon, where pixels have no geolocation");
        double holeS = bridged.Select(line => model.Telemetry.AttitudeStepS(model.Clock.TimeAt(line))).DefaultIfEmpty().Max();
        Report(
            bridged,
            Invariant($"lie in a hole of {holeS:0.#} s in the attitude telemetry. It is bridged, which misses any wobble in it"),
            "telemetry-bridged");
        if (longestStepS > Telemetry.LongestFineStepS)
        {
            warnings.Add(
                "sparse-attitude",
                Invariant(
                    $"Attitude rows are up to {longestStepS:F0} s apart during the capture; any wobble between them is missed."));
        }

        return true;
    }
}
