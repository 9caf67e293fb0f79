using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Cli.Commands;

/// <summary>
/// The options that say how the camera is run. Each takes one value for all scans, or a comma list with one for each.
/// </summary>
internal sealed class CameraFlags(Syntax syntax)
{
    private readonly Func<string?> camera = Mode(syntax);
    private readonly Func<double[]?> fieldOfView =
        syntax.Numbers("--fov", "DEG", "Another camera's field of view; give --samples too.");
    private readonly Func<string?> samples = syntax.Text("--samples", "N", "That camera's samples along the slit.");
    private readonly Func<string?> lines = syntax.Text(
        "--lines", "N[,N]", "Lines in each scan. Default: 956, 598 if wide, and for a trace as many as its curve needs.");

    private readonly Func<double[]?> fps = syntax.Numbers("--fps", "N[,N]", "Frames a second. Default: 22, or 12 if wide.");
    private readonly Func<double[]?> exposure =
        syntax.Numbers("--exposure", "MS", "The exposure. Default: 30 ms, or a frame if shorter.");

    public ScanSettings[] Read()
    {
        SlitCamera[] cameras = Cameras();
        int[]? lineCounts = Integers("--lines", lines());
        int count = ((int?[])[cameras.Length, lineCounts?.Length, fps()?.Length, exposure()?.Length]).Max() ?? 1;
        return
        [
            .. Enumerable.Range(0, count).Select(scan => new ScanSettings
            {
                Camera = Pick("--camera-mode", cameras, scan, count),
                Lines = lineCounts is null ? null : Pick("--lines", lineCounts, scan, count),
                FramesPerSecond = fps() is { } rates ? Pick("--fps", rates, scan, count) : null,
                ExposureMs = exposure() is { } times ? Pick("--exposure", times, scan, count) : null,
            }),
        ];
    }

    private static Func<string?> Mode(Syntax syntax)
    {
        Func<string?> mode = syntax.Text("--camera-mode", "nominal|wide", "HYPSO's 684 or 1092 samples. Default: nominal.");
        syntax.Alias("--camera-mode", "--camera");
        return mode;
    }

    private static T Pick<T>(string name, T[] values, int scan, int count) => values.Length == 1 || values.Length == count
        ? values[scan % values.Length]
        : throw new OptionException(
            Invariant($"{name} has {values.Length} values where another option has {count}. Give 1 or {count}."));

    private static int[]? Integers(string name, string? text) =>
        text is null ? null : Array.ConvertAll(text.Split(','), part => Syntax.ParseInteger(name, part));

    private static SlitCamera Named(string name) => name.Trim().ToUpperInvariant() switch
    {
        "NOMINAL" => Hypso.NominalCamera,
        "WIDE" => Hypso.WideCamera,
        _ => throw new OptionException($"--camera-mode is nominal or wide, not '{name}'."),
    };

    /// <summary>The field of view runs from edge to edge of the outer samples.</summary>
    private static SlitCamera Custom(double fieldOfViewDeg, int samples)
    {
        OptionException.ThrowIfOutside("--fov", fieldOfViewDeg, 0.01, 120);
        OptionException.ThrowIfOutside("--samples", samples, 2, 500_000);
        return SlitCamera.FromSensor(fieldOfViewDeg, sensorRows: samples + 1, firstRow: 0.5, rowsPerSample: 1, samples);
    }

    private SlitCamera[] Cameras()
    {
        switch (camera(), fieldOfView(), Integers("--samples", samples()))
        {
            case (var names, null, null):
                return Array.ConvertAll((names ?? "nominal").Split(','), Named);
            case (null, { } angles, { } counts):
                int count = Math.Max(angles.Length, counts.Length);
                SlitCamera Of(int scan) => Custom(Pick("--fov", angles, scan, count), Pick("--samples", counts, scan, count));
                return [.. Enumerable.Range(0, count).Select(Of)];
            default:
                throw new OptionException("Give the camera either with --camera-mode, or with both --fov and --samples.");
        }
    }
}
