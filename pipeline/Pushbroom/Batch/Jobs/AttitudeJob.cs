using Pushbroom.Analysis;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Batch;

/// <summary>Judges the attitude in a file: a capture, or telemetry as CSV, OEM or AEM.</summary>
public static class AttitudeJob
{
    /// <summary>Reads only the telemetry and the lines' times, never a cube's values.</summary>
    /// <exception cref="BadFileException">The file has no usable attitude and position.</exception>
    public static AttitudeResult Measure(string path, AttitudeOptions? options = null, InputOptions? reading = null)
    {
        (options, reading) = (options ?? new AttitudeOptions(), reading ?? new InputOptions());
        options.Validate();
        reading.Validate();
        return PushbroomException.NamingFile(path, () =>
        {
            bool isCapture = IsCapture(path) && !EcostressTelemetry.IsOne(path);
            return isCapture ? OfCapture(path, options, reading) : OfTelemetry(path, options, reading);
        });
    }

    /// <summary>A cube's header may share its name with the telemetry beside it.</summary>
    private static bool IsCapture(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is not (".aem" or ".oem")
            && (Directory.Exists(path) || CubeFormats.IsCube(path));

    private static AttitudeResult OfCapture(string path, AttitudeOptions options, InputOptions reading)
    {
        using Cube cube = CubeFile.Open(path, reading);
        CubeInfo info = cube.Info;
        if (info.Geolocation is not (null or SensorModel) && !reading.AffectsGeometry)
        {
            // Stored places were preferred to the telemetry, which is what is wanted here.
            info = Georeferencing.Apply(info with { Geolocation = null }, reading);
        }

        if (info.Geolocation is not SensorModel model)
        {
            throw info.Refusal(info.WhyUnplaced ?? "it has no telemetry", "The attitude cannot be judged without it.");
        }

        return Attitude.Judge(model, options, [.. info.TypedWarnings]).Result(path, info.InputFiles, info.IsSimulated);
    }

    private static AttitudeResult OfTelemetry(string path, AttitudeOptions options, InputOptions reading)
    {
        if (reading.TimeOffsetS != 0)
        {
            throw new OptionException("A time offset moves the lines of a capture, and a telemetry file has none.");
        }

        var warnings = new List<Warning>();
        Telemetry telemetry = ReadTelemetry(path, options.Plan, reading, warnings);
        var corrections = new SensorCorrections
        {
            CameraToBody = Rotation.FromEuler(reading.Boresight ?? default),
            Ut1MinusUtcS = reading.Ut1MinusUtcS ?? 0,
            GroundHeightM = reading.GroundHeightM ?? 0,
        };
        options = reading.CameraFile is { } camera
            ? options with { Camera = CameraFile.Read(camera, options.Camera.Samples).Camera }
            : options;
        return Attitude.Judge(telemetry, options, corrections, warnings).Result(path, [path, .. reading.Files]);
    }

    private static Telemetry ReadTelemetry(string path, Plan? plan, InputOptions reading, List<Warning> warnings)
    {
        if (Path.GetExtension(path).Equals(".json", StringComparison.OrdinalIgnoreCase))
        {
            throw new BadFileException(
                path, "it is JSON, not telemetry",
                $"Name a capture, CSV or an AEM, and a plan with {AttitudeOptions.PlanKey}.");
        }

        TelemetryRows rows = TelemetryFile.Read(
            [path, .. reading.TelemetryFiles], reading.TelemetryFormat, reading.Ut1MinusUtcS ?? 0, takesLvlh: true);
        warnings.AddRange(rows.Warnings);
        IEnumerable<Instant> allTimes =
            rows.Attitudes.Select(row => row.Time).Concat(rows.LvlhAttitudes!.Select(row => row.Time));
        Instant[] times = [.. allTimes.Where(time => time.IsPlausible).Distinct().Order()];
        if (times.Length < 2)
        {
            throw new BadFileException(
                path, "it has fewer than two rows of attitude", $"Add the quaternions with {InputKeys.Telemetry}.");
        }

        if (rows.Positions.Count == 0)
        {
            Instant near = plan?.Culmination ?? times[times.Length / 2];
            Orbit orbit =
                ((reading.TleFile ?? rows.TleFile) is { } tle ? TleFile.Read(tle, reading.Satellite, near) : plan?.Orbit)
                ?? throw new BadFileException(
                    path, "it has no positions, which LVLH needs", $"Give {InputKeys.Telemetry} or {InputKeys.Tle}.");
            warnings.Add(
                "positions-from-orbit",
                $"Positions come from the orbit of {orbit.Name}. Each kilometre that it is off turns LVLH by 0.008°.");
            warnings.AddRange(orbit.StaleAt(near) is { } stale ? [stale] : []);
            rows.Positions.AddRange(times.Select(time => Sample(orbit, time)));
        }

        var telemetry = new Telemetry(rows.Positions, [.. rows.Attitudes, .. FromLvlh(rows)]);
        warnings.AddRange(telemetry.Warnings);
        return telemetry;
    }

    private static IEnumerable<AttitudeSample> FromLvlh(TelemetryRows rows)
    {
        Telemetry? positions = null;
        foreach ((Instant time, Rotation bodyToLvlh) in rows.LvlhAttitudes!)
        {
            if ((positions ??= new Telemetry(rows.Positions, [])).StateAt(time) is { } state)
            {
                yield return new AttitudeSample(time, Frames.LvlhToTeme(state) * bodyToLvlh);
            }
        }
    }

    private static PositionSample Sample(Orbit orbit, Instant time)
    {
        OrbitState state = orbit.StateAt(time);
        return new PositionSample(time, state.PositionTemeM, state.VelocityTemeMPerS);
    }
}
