using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Formats;

/// <summary>Plans as JSON files, which are the same document that <c>pushbroom plan --json</c> prints.</summary>
public static class PlanFile
{
    /// <summary>The name of the plan in a folder of a plan's products.</summary>
    internal const string NameInFolder = "plan.json";

    private const string Remedy = "Make it again with 'pushbroom plan'.";
    private const int MostScans = 50;

    /// <summary>Writes a plan, unless that would replace one of <paramref name="inputs"/>.</summary>
    public static void Write(Plan plan, string path, IEnumerable<string>? inputs = null) =>
        OutputFile.WriteText(path, Json.Format(PlanJson.Of(plan)), inputs);

    /// <summary>
    /// Reads a plan, or the plan.json in a folder. What follows from its orbit, scans and attitudes (footprints, GSD, broken
    /// limits) is worked out again.
    /// </summary>
    /// <exception cref="BadFileException">It is no plan, is damaged, or comes from a newer version.</exception>
    public static Plan Read(string path)
    {
        path = Directory.Exists(path) ? Path.Combine(path, NameInFolder) : path;
        JsonSource root = JsonSource.Parse(TextFile.Read(path), path, Remedy);
        if (root.Find("format")?.Text() != "pushbroom-plan")
        {
            throw root.Fault("is not a plan");
        }

        if (root["format_version"].Integer() is var version and not PlanJson.FormatVersion)
        {
            throw BadFileException.NewerFormat(path, version, PlanJson.FormatVersion);
        }

        try
        {
            return ReadPlan(root);
        }
        catch (PushbroomException error) when (error is not BadFileException)
        {
            throw new BadFileException(path, $"it is not a valid plan ({error.Cause})", Remedy, error);
        }
    }

    private static Plan ReadPlan(JsonSource root)
    {
        int mode = CaptureModes.Names.ToList().IndexOf(root["mode"].Text());
        (JsonSource limits, JsonSource figures) = (root["limits"], root["figures"]);
        AttitudeSequence sequence = ReadSequence(root["sequence"]);
        var plan = new Plan
        {
            Mode = mode >= 0 ? (CaptureMode)mode : throw root["mode"].Fault("is not a known mode"),
            Orbit = ReadOrbit(root["orbit"]),
            Culmination = root["culmination"].Time(),
            Targets = root["targets"].Items(ReadPlace),
            TargetNames = root["targets"].Items(target => target.Find("name")?.Text()).Index()
                .Where(name => name.Item is not null)
                .ToDictionary(name => name.Index, name => name.Item!),
            Path = root["path"].Items(ReadPlace),
            Scans = ReadScans(root["scans"], sequence),
            Sequence = sequence,
            Limits = new PlanLimits
            {
                RateDegPerS = limits["rate_deg_s"].Number(),
                AccelerationDegPerS2 = limits["acceleration_deg_s2"].Number(),
                OffNadirDeg = limits["off_nadir_deg"].Number(),
            }.Validated(),
            Timeline = root["timeline"].Items(step => new PlanEvent(step["time"].Time(), step["event"].Text())),
            Figures = figures.Keys().ToDictionary(key => key, key => figures.Find(key)?.Number() ?? double.NaN),
            Notes = [.. root.Warnings().Skip(root["violations"].Items(item => item).Count)],
        };
        return plan.Verified();
    }

    private static Orbit ReadOrbit(JsonSource orbit) => orbit.Find("kepler") is { } kepler
        ? new KeplerOrbit(new KeplerElements(
            kepler["epoch"].Time(),
            kepler["semi_major_axis_km"].Number(),
            kepler["eccentricity"].Number(),
            kepler["inclination_deg"].Number(),
            kepler["ascending_node_deg"].Number(),
            kepler["argument_of_perigee_deg"].Number(),
            kepler["mean_anomaly_deg"].Number()))
        : new Sgp4Orbit(OmmJson.Read(orbit["sgp4"]));

    private static GeodeticPoint ReadPlace(JsonSource json)
    {
        var place = new GeodeticPoint(json["lat"].Number(), json["lon"].Number(), json.Find("height_m")?.Number() ?? 0);
        Passes.Validate(place);
        return place;
    }

    private static List<PlannedScan> ReadScans(JsonSource list, AttitudeSequence sequence)
    {
        Instant free = sequence.Start;
        List<PlannedScan> scans = list.Items(json =>
        {
            JsonSource camera = json["camera"];
            PlannedScan scan = new PlannedScan(
                json["start"].Time(),
                json["lines"].Integer(),
                json["fps"].Number(),
                json["exposure_ms"].Number(),
                new SlitCamera(
                    camera["samples"].Integer(), camera["first_tangent"].Number(), camera["tangent_per_sample"].Number()))
                .Validated();
            bool fits = scan.Start >= free - 0.002 && scan.End <= sequence.End + 0.002;
            free = scan.End;
            return fits ? scan : throw json.Fault("overlaps the scan before it or lies outside the sequence");
        });
        return scans.Count is > 0 and <= MostScans ? scans : throw list.Fault(Invariant($"does not hold 1 to {MostScans} scans"));
    }

    private static AttitudeSequence ReadSequence(JsonSource list)
    {
        Instant? start = null;
        int count = 0;
        List<Rotation> steps = list.Items(step =>
        {
            Instant time = step["time"].Time();
            start ??= time;
            return Math.Abs(time - start.Value - count++ * AttitudeSequence.StepS) < 1e-4
                ? ReadQuaternion(step["quaternion"])
                : throw step.Fault("is not a quarter of a second after the step before it");
        });
        return count >= 2 ? new AttitudeSequence(start!.Value, [.. steps]) : throw list.Fault("has fewer than two steps");
    }

    private static Rotation ReadQuaternion(JsonSource json)
    {
        Rotation rotation = json.Items(part => part.Number()) is [var w, var x, var y, var z]
            ? new Rotation(w, x, y, z)
            : default;

        // One written in full is left as it is, so that a plan reads back bit for bit.
        return Math.Abs(rotation.Norm - 1) switch
        {
            < 1e-12 => rotation,
            < 1e-3 => rotation.Normalized(),
            _ => throw json.Fault("is not a unit quaternion"),
        };
    }
}
