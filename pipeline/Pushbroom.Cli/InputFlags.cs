using Pushbroom.Batch;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Stages;

namespace Pushbroom.Cli;

/// <summary>The options of every command that reads a cube.</summary>
internal sealed class InputFlags
{
    public static readonly string InputHelp = $"The cube: {CubeFormats.Inputs}.";

    private readonly Syntax syntax;
    private readonly bool hasStages;

    /// <summary>With <paramref name="hasStages"/>, the command also takes the stages of <c>process</c>.</summary>
    public InputFlags(Syntax syntax, bool hasStages = false)
    {
        (this.syntax, this.hasStages) = (syntax, hasStages);
        syntax.Declare(hasStages ? [.. ProcessKeys.Stages, .. InputKeys.All] : InputKeys.All);
    }

    /// <summary>All that was given, checked.</summary>
    public ProcessOptions Given => field ??= ProcessKeys.Read(syntax.Values, []);

    public CalibrationFolder? Calibration => Given.Calibration;

    /// <summary>For an output that is not NetCDF, which alone can hold the layer that <c>--surface</c> asks for.</summary>
    public IEnumerable<Warning> SurfaceLeftOut => Given.Stages.OfType<FindSurface>().Take(1).Select(_ => new Warning(
        "surface-left-out",
        "--surface has no effect here: only a .nc product can hold its layer. To leave out cloud or land, give --mask."));

    public InputOptions Options() => Given.Input;

    /// <summary>The cube with its values as stored.</summary>
    public Cube Open(string path) => CubeFile.Open(path, Options());

    /// <summary>The cube as radiance if a calibration was given and applies, or else as stored; and after any stages.</summary>
    /// <remarks>A command with stages writes the values or a picture of them, so it tells of a forgotten calibration.</remarks>
    public Cube OpenCalibrated(string path) => Given.Open(path, warnsOfCounts: hasStages);
}
