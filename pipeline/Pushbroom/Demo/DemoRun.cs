using Pushbroom.Analysis;
using Pushbroom.Analysis.Gains;
using Pushbroom.Batch;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Mapping;
using Pushbroom.Planning;
using Pushbroom.Reports;
using Pushbroom.Simulation;
using Pushbroom.Stages;

namespace Pushbroom.Demo;

/// <summary>The whole loop. After the simulation, each step reads the captures from their files, as it would real ones.</summary>
internal sealed class DemoRun(string folder, int seed, Action<string> announce)
{
    public const int DefaultSeed = 1;

    private const double MapResolutionM = 100;

    // Three samples span about one point spread, and 10 bits round far below the noise. The products take a sixth of the disk.
    private static readonly IStage[] Shrinking = [new Bin(Samples: 3), new RoundMantissa(10)];

    private static readonly InputOptions OnCoast = new() { AlignOn = AlignmentResult.Coast };

    private readonly CalibrationFolder calibration = new(Path.Combine(folder, "calibration"));

    /// <summary>A quarter of the usual length, so as to be quick.</summary>
    public int BaselineLines { get; init; } = 240;

    private SimulationOptions Simulation => new() { Seed = seed, FollowsCoast = true };

    public DemoResult Run()
    {
        OwnFile.Page("index.html", DemoPage.Title).ThrowIfTaken(folder);
        announce("Planning a baseline, a slew, a multi-angle pair and a wide swath");
        var modes = new DemoPlans(BaselineLines);
        Plan[] plans = [modes.Baseline(), modes.Slew(), modes.MultiAngle(), modes.WideSwath()];
        OutputFile.WriteText(Path.Combine(folder, DemoPlans.TleName), DemoPlans.Tle);
        Parallelism.For(plans.Length, i => PlanFolder.Write(plans[i], Path.Combine(folder, "plans", plans[i].Mode.Name())));

        announce("Simulating six captures");
        Dictionary<string, EulerAngles> errors = Simulate(plans);

        announce("Calibrating them, and aligning them on the coast");
        BatchResult products = Process(plans);
        DemoAlignment[] alignments = [.. products.Captures.Select(capture =>
            DemoAlignment.Of(capture, Path.Combine(folder, "products"), errors[Path.GetFileName(capture.Input)]))];

        announce("Judging the attitude, and comparing the slew with the baseline");
        (DemoFlight baseline, DemoFlight slew) = (Judge(plans[0]), Judge(plans[1]));
        DemoGain gain = Compare(plans[0], plans[1]);

        announce("Stacking the two angles");
        DemoStack stack = Stack(plans[2]);

        announce("Mapping the wide swath");
        DemoMap map = Mosaic(plans[3]);

        var result = new DemoResult(folder, seed, products, alignments, baseline, slew, gain, stack, map);
        OutputFile.WriteText(result.Page, new DemoPage(result).Render());
        return result;
    }

    private string CapturePath(Plan plan, int scan = 0) =>
        Path.Combine(folder, "captures", $"{Simulator.NameOf(plan, scan)}-l1a.nc");

    /// <summary>Returns the knowledge error of each file, by its name.</summary>
    private Dictionary<string, EulerAngles> Simulate(Plan[] plans)
    {
        var errors = new Dictionary<string, EulerAngles>();
        Simulator.WriteCalibration(Path.Combine(folder, "calibration"));
        foreach (Plan plan in plans)
        {
            foreach ((int scan, SimulatedCapture capture) in Simulator.Fly(plan, Simulation).Index())
            {
                Simulator.WriteCapture(capture, CapturePath(plan, scan));
                errors[Path.GetFileName(CapturePath(plan, scan))] = capture.KnowledgeError;
            }
        }

        return errors;
    }

    private BatchResult Process(Plan[] plans)
    {
        BatchResult result = BatchProcessor.Process(
            plans.SelectMany(plan => plan.Scans.Select((_, scan) => CapturePath(plan, scan))),
            Path.Combine(folder, "products"),
            new ProcessOptions { Calibration = calibration, Stages = Shrinking, Input = OnCoast });
        return result.Captures.FirstOrDefault(capture => capture.Error is not null) is { Error: { } error }
            ? throw new PushbroomException(error)
            : result;
    }

    private DemoFlight Judge(Plan plan)
    {
        AttitudeResult flown = AttitudeJob.Measure(CapturePath(plan), new AttitudeOptions { Plan = plan });
        string page = AttitudeReport.Write(flown, Path.Combine(folder, "attitude", plan.Mode.Name()))[0];
        return new DemoFlight(plan, flown.Scans[0].Figures, page);
    }

    private DemoGain Compare(Plan baselinePlan, Plan slewPlan)
    {
        using Cube baseline = CubeFile.Open(CapturePath(baselinePlan));
        using Cube slew = CubeFile.Open(CapturePath(slewPlan));
        GainResult gain = Gain.Measure(baseline, slew, new GainOptions { Calibration = calibration.For });
        IReadOnlyList<string> files = GainReport.Write(gain, Path.Combine(folder, "gain"));

        GainScene plain = gain.BaselineScene!;
        string[] noise = [Path.Combine(folder, "gain", "baseline-noise.png"), Path.Combine(folder, "gain", "slew-noise.png")];
        OutputFile.WriteBytes(noise[0], NoisePicture.ToPng(plain, binLines: 1, plain));
        OutputFile.WriteBytes(noise[1], NoisePicture.ToPng(gain.CandidateScene!, gain.BinLines, plain));
        ImageFrame? frame = new Quicklook(plain.Cube.Info).Layout.Frame(gain.Baseline.Region);
        return new DemoGain(gain, files[0], files[1], frame, noise);
    }

    private DemoStack Stack(Plan plan)
    {
        using Cube ahead = CubeFile.Open(CapturePath(plan, 0));
        using Cube behind = CubeFile.Open(CapturePath(plan, 1));
        var options = new StackOptions { Calibration = calibration.For };
        StackResult stack = Stacking.Combine(ahead, [behind], options);
        IReadOnlyList<string> files = StackedProduct.Write(stack, Path.Combine(folder, "stack"));

        Cube truth = Simulator.Fly(plan, Simulation with { NoiseScale = 0 })[0].Finer(CloseUp.Factor);
        StackResult refined = Stacking.Combine(ahead, [behind], options with { Refine = CloseUp.Factor });
        var closeUp = new CloseUp(Radiance(ahead), refined, Radiance(truth));
        string stem = Path.Combine(folder, "stack", "close-up");
        CloseUpPicture[] noise = stack.Gain is { } gain ? closeUp.OfNoise(gain.Baseline.Region, $"{stem}-noise") : [];
        return new DemoStack(plan, stack, files[0], files[2], closeUp.OfDetail($"{stem}-detail"), noise);
    }

    private Cube Radiance(Cube counts) => counts.Then(new Calibrate(calibration.For(counts.Info)));

    private DemoMap Mosaic(Plan plan)
    {
        using Cube first = CubeFile.Open(CapturePath(plan, 0));
        using Cube second = CubeFile.Open(CapturePath(plan, 1));
        string tiff = Path.Combine(folder, "mosaic", "wide-swath.tif");
        string picture = Path.ChangeExtension(tiff, ".png");
        MosaicResult map = MosaicFile.Write([Radiance(first), Radiance(second)], tiff, new() { ResolutionM = MapResolutionM });
        OutputFile.WriteBytes(picture, MapPicture.ToPng(tiff));
        return new DemoMap(plan, map, tiff, picture);
    }
}
