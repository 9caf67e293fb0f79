using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Mapping;
using Pushbroom.Stages;

namespace Pushbroom.Batch;

/// <summary>What to make of each capture. Flags, recipes and C# all fill in this one record.</summary>
public sealed record ProcessOptions
{
    /// <summary>How to read and georeference it.</summary>
    public InputOptions Input { get; init; } = new();

    /// <summary>The pixels to keep. Nothing else is read.</summary>
    public Region? Crop { get; init; }

    /// <summary>The ground to keep, in place of <see cref="Crop"/>: each capture is cropped to the pixels around it.</summary>
    public GroundArea? CropArea { get; init; }

    /// <summary>Where the calibration lies. Without it the values stay as stored.</summary>
    public CalibrationFolder? Calibration { get; init; }

    /// <summary>Whether calibration corrects the smile.</summary>
    public bool CorrectsSmile { get; init; } = true;

    /// <summary>Whether calibration removes stripes.</summary>
    public bool Destripes { get; init; } = true;

    /// <summary>The stages that follow calibration, in order.</summary>
    public IReadOnlyList<IStage> Stages { get; init; } = [];

    /// <summary>Where to measure the SNR, in the input's pixels. Without it, the most uniform region is found.</summary>
    public Region? SnrRegion { get; init; }

    /// <summary>The ground on which to measure the SNR, in place of <see cref="SnrRegion"/>.</summary>
    public GroundArea? SnrArea { get; init; }

    /// <summary>The quicklook's red, green and blue. Without them it is in true colour.</summary>
    public IReadOnlyList<double>? QuicklookWavelengthsNm { get; init; }

    /// <summary>Whether the product's cube is deflated.</summary>
    public bool Compresses { get; init; } = true;

    /// <summary>Where the product's variables lie. In the flat layout, a HYPSO product is also named as NTNU names it.</summary>
    public NetCdfLayout Layout { get; init; }

    /// <summary>The map to write of each capture, if any. Its colours are the quicklook's unless it names others.</summary>
    public MosaicOptions? Map { get; init; }

    /// <summary>The flags and recipe that these came from, if they did, after which messages name the options.</summary>
    internal OptionValues? GivenAs { get; init; }

    /// <summary>Refuses, once and before any work, what would fail for every capture.</summary>
    internal void Validate(int captures)
    {
        Input.Validate();
        Map?.Validate();
        OptionException.ThrowIfOutside("The number of quicklook wavelengths", QuicklookWavelengthsNm?.Count ?? 3, 3, 3);
        foreach (IStage stage in Stages)
        {
            stage.Validate();
        }

        if (Input.ControlPointsFile is not null && captures > 1)
        {
            throw new OptionException(Invariant($"Control points belong to one capture, not {captures}"), "Name that one.");
        }

        _ = Calibration?.Files;
        _ = GroundAlignment.CheckedFiles(Input);
        if (Input.Files.FirstOrDefault(file => !Path.Exists(file)) is { } missing)
        {
            throw new BadFileException(missing, "there is no such file", "Check the name and the folder.");
        }
    }

    /// <summary>Opens a cube and crops it, calibrates it where the calibration applies, and runs the stages on it.</summary>
    internal Cube Open(string path, bool warnsOfCounts)
    {
        Cube cube = CubeFile.Open(path, Input);
        try
        {
            cube = Cropped(cube);
            var warnings = new List<Warning>(cube.Info.TypedWarnings);
            CalibrationSet? matrices =
                warnsOfCounts ? CalibrationFor(cube.Info, warnings) : Calibration?.IfApplicable(cube.Info, warnings);
            return Staged(cube.With(cube.Info with { TypedWarnings = warnings }), matrices);
        }
        catch
        {
            cube.Dispose();
            throw;
        }
    }

    /// <summary>For work whose result is taken for radiance, so that a forgotten calibration is worth a warning.</summary>
    internal CalibrationSet? CalibrationFor(CubeInfo info, List<Warning> warnings)
    {
        if (Calibration is null && info is { Quantity: Quantity.Counts, Capture: not null })
        {
            warnings.Add("uncalibrated", $"The values stay raw counts: no calibration was given with {InputKeys.Calibration}.");
        }

        return Calibration?.IfApplicable(info, warnings);
    }

    internal Cube Cropped(Cube input) => this switch
    {
        { CropArea: { } area } => input.Then(new CropToArea(area)),
        { Crop: { } region } => input.Then(new Crop(region)),
        _ => input,
    };

    /// <summary>A cube after its calibration, if it has one, and after the stages.</summary>
    internal Cube Staged(Cube cube, CalibrationSet? matrices)
    {
        if (matrices is not null)
        {
            cube = cube.Then(new Calibrate(matrices) { CorrectsSmile = CorrectsSmile, Destripes = Destripes });
        }

        return Stages.Aggregate(cube, (earlier, stage) => earlier.Then(stage));
    }
}
