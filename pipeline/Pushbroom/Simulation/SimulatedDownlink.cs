using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;

namespace Pushbroom.Simulation;

/// <summary>Writes a simulated capture as a raw folder: the compressed cube, its sidecars and its telemetry.</summary>
internal static class SimulatedDownlink
{
    private const string Mark = "simulated = true";
    private const int MostLines = 1 << 16; // What the stream's header can state.

    public static void Write(SimulatedCapture capture, string folder)
    {
        string sidecars = Path.Combine(folder, "hsi0"), config = Path.Combine(sidecars, CaptureConfig.FileName);
        if (!capture.HasHypsoLens || capture.Info.Shape.Lines > MostLines)
        {
            throw PushbroomException.Because(
                Invariant($"A raw folder can hold only HYPSO's own camera, and up to {MostLines} lines"),
                "Simulate L1A files instead.");
        }

        bool isOurs = File.Exists(config) && File.ReadLines(config).Contains(Mark);
        if (!isOurs && Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any())
        {
            throw new BadFileException(folder, "it holds files that were not simulated", "Choose another output or name.");
        }

        MetadataGroup metadata = capture.Info.Metadata!;
        WriteLines(config, [Mark, $"satellite = {capture.Info.Capture!.Instrument}", .. Settings(metadata)]);
        var stamps = (double[])metadata.Find("metadata/timing")!.Variables["timestamps_srv"].Read();
        WriteLines(
            Path.Combine(sidecars, "timestamps_services.txt"), stamps.Select((stamp, line) => Invariant($"{line}, {stamp:F6}")));
        WriteTelemetry(capture.Telemetry, Path.Combine(folder, "adcs"));
        WriteCube(capture, Path.Combine(sidecars, "compressed_cube.bip.cmpr"));
    }

    private static IEnumerable<string> Settings(MetadataGroup metadata) =>
        metadata.Find("metadata/capture_config")!.Attributes
            .Select(setting => Invariant($"{setting.Key} = {((Array)setting.Value).GetValue(0)}"));

    private static void WriteTelemetry(Telemetry telemetry, string folder)
    {
        static string Cells(Vector3D? vector) => Invariant($"{vector?.X},{vector?.Y},{vector?.Z}");
        static string Parts(Rotation turn) => Invariant($"{turn.W},{turn.X},{turn.Y},{turn.Z}");

        WriteLines(Path.Combine(folder, "position.csv"),
        [
            "timestamp,eci x [m],eci y [m],eci z [m],vel x [m/s],vel y [m/s],vel z [m/s]",
            .. telemetry.Positions.Select(row =>
                Invariant($"{row.Time.UnixSeconds:F6},{Cells(row.PositionTemeM)},{Cells(row.VelocityTemeMPerS)}")),
        ]);
        WriteLines(Path.Combine(folder, "quaternion.csv"),
        [
            "timestamp,quat_0,quat_1,quat_2,quat_3,rate x [rad/s],rate y [rad/s],rate z [rad/s]",
            .. telemetry.Attitudes.Select(row =>
                Invariant($"{row.Time.UnixSeconds:F6},{Parts(row.BodyToTeme)},{Cells(row.RateBodyRadPerS)}")),
        ]);
    }

    private static void WriteCube(Cube counts, string path)
    {
        using var file = new OutputFile(path);
        using var bytes = new MemoryStream();
        var compressor = new OnboardCompressor(counts.Info.Shape, bytes);
        long written = 0;
        void Drain()
        {
            file.Write(written, bytes.GetBuffer().AsSpan(0, (int)bytes.Length));
            written += bytes.Length;
            bytes.SetLength(0);
        }

        counts.ReadInPieces(0, counts.Info.Shape.Lines, (block, _) =>
        {
            for (int line = 0; line < block.Lines; line++)
            {
                compressor.Add(block.Line(line));
                Drain();
            }
        });
        compressor.Finish();
        Drain();
        file.Commit();
    }

    private static void WriteLines(string path, IEnumerable<string> lines) =>
        OutputFile.WriteText(path, string.Concat(lines.Select(line => line + "\n")));
}
