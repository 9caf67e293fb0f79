using System.Runtime.InteropServices;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Kernels;
using Pushbroom.Planning;
using Pushbroom.Stages;

namespace Pushbroom.Simulation;

/// <summary>One scan of a plan, as raw counts with telemetry. A line is worked out when it is read.</summary>
public sealed class SimulatedCapture : Cube
{
    private readonly Flight flight;
    private readonly int scan;
    private readonly SensorWindow window;
    private readonly Optics optics;
    private readonly Lazy<Detector> detector;

    internal SimulatedCapture(Flight flight, int scan, IScene scene, SimulationOptions options)
        : base(Describe(flight, scan, options))
    {
        (this.flight, this.scan) = (flight, scan);
        window = SensorWindow.Of(flight.Scans[scan]);
        Calibration = options.Calibration?.For(Info) ?? MadeUpCalibration.For(window.Settings, Info.Shape.Samples);
        optics = new Optics(scene, window.Camera, flight.Plan.Culmination, options);
        detector = new Lazy<Detector>(() => new Detector(Info, Calibration, options.NoiseScale));
    }

    /// <summary>What turns its counts back into radiance.</summary>
    public CalibrationSet Calibration { get; }

    /// <summary>What the telemetry does not know. As <see cref="InputOptions.Boresight"/>, it puts the pixels right.</summary>
    public EulerAngles KnowledgeError => flight.KnowledgeError(scan).ToEuler();

    internal bool HasHypsoLens => window.HasHypsoLens;

    internal Telemetry Telemetry => flight.TelemetryAround(scan);

    /// <inheritdoc/>
    public override void Read(LineBlock block) => Expose(block, linesPerLine: 1);

    /// <summary>What the same flight would give with several lines for each of its own, starting with that one.</summary>
    internal Cube Finer(int factor)
    {
        CubeInfo info = window.Settings.DescribeCounts(Info.Source, Info.Shape with { Lines = Info.Shape.Lines * factor });
        return new DerivedCube(this, info, block => Expose(block, factor));
    }

    /// <summary>Writes an L1A file. One from another lens than HYPSO's also records its camera.</summary>
    internal void Write(string path, IEnumerable<string> inputs)
    {
        OutputFile.ThrowIfInput(path, inputs);
        new OwnFile(Path.GetFileName(path), (_, found) => IsSimulated(found)).ThrowIfTaken(Path.GetDirectoryName(path) ?? "");
        if (HasHypsoLens)
        {
            HypsoL1aFile.Write(this, path);
        }
        else
        {
            CubeFile.Write(this, path);
        }
    }

    private static bool IsSimulated(string path)
    {
        try
        {
            using Cube cube = CubeFile.Open(path);
            return cube.Info.IsSimulated;
        }
        catch (BadFileException)
        {
            return false;
        }
    }

    private static CubeInfo Describe(Flight flight, int scan, SimulationOptions options)
    {
        PlannedScan planned = flight.Scans[scan];
        SensorWindow window = SensorWindow.Of(planned);
        var model = new SensorModel(flight.TelemetryAround(scan), planned.Clock(), window.Camera);
        string name = Simulator.NameOf(flight.Plan, scan);
        var shape = new CubeShape(planned.Lines, window.Camera.Samples, Hypso.Bands);
        CubeInfo info = window.Settings.DescribeCounts(name, shape) with
        {
            Acquired = planned.Start,
            Clock = model.Clock,
            Geolocation = model,
        };
        MetadataGroup metadata = HypsoL1aFile.Metadata(info, model.Telemetry, Stamps(flight, scan));
        SimulationRecord.AddTo(metadata, flight, scan, options);
        return info with { Metadata = metadata };
    }

    /// <summary>The end of each exposure, as the payload's computer stamps it: up to a millisecond early or late.</summary>
    private static double[] Stamps(Flight flight, int scan)
    {
        PlannedScan planned = flight.Scans[scan];
        var random = new Random((int)Scramble.Key((long)flight.Key, scan));
        double[] middles = planned.Clock().UnixSeconds.ToArray();
        return Array.ConvertAll(middles, middle => middle + (planned.ExposureMs / 2 + 2 * random.NextDouble() - 1) / 1000);
    }

    private void Expose(LineBlock block, int linesPerLine)
    {
        using var amounts = new Scratch<float>(block.Samples * Spectra.Materials);
        block.Quality.Clear();
        for (int line = 0; line < block.Lines; line++)
        {
            optics.Gather(ExposureOf((double)(block.FirstLine + line) / linesPerLine), amounts.Span);
            detector.Value.Expose(amounts.Span, Scramble.Key((long)flight.Key, scan, block.FirstLine + line), block.Line(line));
            Span<byte> quality = MemoryMarshal.AsBytes(block.LineQuality(line));
            PixelFlags.Mark(block.Line(line), 0, block.Bands, (float)window.Settings.SaturationCounts, quality);
        }
    }

    private Exposure ExposureOf(double line)
    {
        Instant time = Info.Clock!.TimeAt(line);
        double halfS = window.Settings.ExposureMs / 2000;
        return new Exposure(
            time, flight.TruePose(scan, time - halfS), flight.TruePose(scan, time), flight.TruePose(scan, time + halfS));
    }
}
