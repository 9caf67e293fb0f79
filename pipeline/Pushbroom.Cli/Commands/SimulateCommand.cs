using System.Text.Json.Nodes;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Planning;
using Pushbroom.Simulation;

namespace Pushbroom.Cli.Commands;

internal sealed class SimulateCommand()
    : CliCommand("simulate", "Fly a plan over a made-up scene, and write L1A files with telemetry.")
{
    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        Func<string> planPath = syntax.Argument("PLAN", "A plan.json from 'pushbroom plan', or its folder.");
        Func<string> output =
            syntax.RequiredText("--output", "DIR", "The folder for a capture of each scan, and their calibration.");
        Func<string?> name =
            syntax.Text("--name", "NAME", "Write NAME-l1a.nc, or NAME-1-l1a.nc and so on. Default: the plan's mode.");
        Func<string?> calibration =
            syntax.Text("--calibration", "DIR", "Give the camera these HYPSO-1 matrices, not made-up ones.");
        Func<bool> downlink = syntax.Switch("--downlink", "Write raw folders with CCSDS-123 compressed cubes, not L1A files.");
        Func<SimulationOptions> read = DefineOptions(syntax);
        return terminal =>
        {
            SimulationOptions options =
                read() with { Calibration = calibration() is { } path ? new CalibrationFolder(path) : null };
            options.Validate();
            if (name() is { } stem && stem != Path.GetFileName(stem))
            {
                throw new OptionException($"--name takes a name without a folder, not '{stem}'. Give the folder with --output.");
            }

            Plan plan = PlanFile.Read(planPath());
            IReadOnlyList<SimulatedCapture> captures = Simulator.Fly(plan, options);
            Warning[] warnings = [.. Simulator.Warnings(plan)];
            terminal.Warn(warnings);
            string matrices = calibration() ?? Path.Combine(output(), "calibration");
            if (options.Calibration is null)
            {
                Simulator.WriteCalibration(matrices);
            }

            string StemOf(int scan) => Path.Combine(output(), Simulator.NameOf(plan, scan, name()));
            Written[] files = [.. captures.Select((capture, scan) => Write(capture, StemOf(scan), downlink(), planPath()))];
            var json = new JsonObject
            {
                ["simulated"] = true,
                ["seed"] = options.Seed,
                ["captures"] = Json.Array(files, file => file.ToJson()),
                ["calibration"] = matrices,
            }.WithWarnings(warnings);
            string[] header = ["Simulated capture", "Size", "Knowledge error (roll, pitch, yaw)"];
            return terminal.WithRows(json["captures"])
                .Result(json, [header, .. files.Select(file => file.ToRow())], [["Calibration", matrices]]);
        };
    }

    private static Written Write(SimulatedCapture capture, string stem, bool isDownlink, string planPath)
    {
        if (isDownlink)
        {
            SimulatedDownlink.Write(capture, stem);
            return new Written(capture, stem);
        }

        string path = $"{stem}-l1a.nc";
        capture.Write(path, [planPath]);
        return new Written(capture, path);
    }

    private static Func<SimulationOptions> DefineOptions(Syntax syntax)
    {
        var usual = new SimulationOptions();
        Func<double> Number(string name, string placeholder, string help, double fallback)
        {
            Func<double?> given = syntax.Number(name, placeholder, Invariant($"{help} Default: {fallback}."));
            return () => given() ?? fallback;
        }

        Func<int?> seed = syntax.Integer("--seed", "N", "Chooses the scene, the noise and the attitude errors. Default: 0.");
        Func<bool> coast = syntax.Switch("--coast", "Lay land and water along the real shoreline of the plan's place.");
        Func<double> clouds = Number("--clouds", "SHARE", "The cloud cover, from 0 to 1.", usual.CloudCover);
        Func<double[]?> psf = syntax.Numbers(
            "--psf",
            "M[,M]",
            Invariant($"The blur along track, and across it, from 500 km. Default: {usual.PsfAlongM},{usual.PsfAcrossM}."));
        Func<double> noise = Number("--noise", "X", "Multiplies photon and read noise.", usual.NoiseScale);
        Func<double> knowledge =
            Number("--knowledge-error", "DEG", "How far the telemetry is from the truth.", usual.KnowledgeErrorDeg);
        Func<double> control =
            Number("--control-error", "DEG", "The wobble about the command, RMS per axis.", usual.ControlErrorDeg);
        Func<double> settling = Number("--settling-time", "S", "How long the swing from a turn lasts.", usual.SettlingTimeS);
        Func<double> jitter = Number("--jitter", "DEG", "Fast vibration, RMS per axis.", usual.JitterDeg);
        return () => new SimulationOptions
        {
            Seed = seed() ?? usual.Seed,
            FollowsCoast = coast(),
            CloudCover = clouds(),
            PsfAlongM = psf()?[0] ?? usual.PsfAlongM,
            PsfAcrossM = psf() switch
            {
                null or [_] => usual.PsfAcrossM,
                [_, var acrossM] => acrossM,
                _ => throw new OptionException("--psf takes one number, or two with a comma between them."),
            },
            NoiseScale = noise(),
            KnowledgeErrorDeg = knowledge(),
            ControlErrorDeg = control(),
            SettlingTimeS = settling(),
            JitterDeg = jitter(),
        };
    }

    private sealed record Written(SimulatedCapture Capture, string Path)
    {
        private EulerAngles Error => Capture.KnowledgeError;

        private double[] AnglesDeg => [Error.RollDeg, Error.PitchDeg, Error.YawDeg];

        public string[] ToRow() =>
        [
            Path,
            Capture.Info.Shape.ToString(),
            string.Join(", ", AnglesDeg.Select(angle => Invariant($"{angle:0.0000;-0.0000;0.0000}°"))),
        ];

        public JsonObject ToJson() => new()
        {
            ["file"] = Path,
            ["lines"] = Capture.Info.Shape.Lines,
            ["samples"] = Capture.Info.Shape.Samples,
            ["bands"] = Capture.Info.Shape.Bands,
            ["knowledge_error_deg"] = Json.Numbers(AnglesDeg),
        };
    }
}
