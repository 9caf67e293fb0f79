using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Stages;

namespace Pushbroom.Analysis.Gains;

/// <summary>A caller's cube, with the calibration and binning it is compared under. Nothing made from it is disposed.</summary>
internal sealed class ComparedCapture(Cube stored, CalibrationSet? calibration)
{
    private Cube? calibrated;
    private Cube? unsmoothed;

    public Cube Stored => stored;

    public CalibrationSet? Calibration => calibration;

    public Bin Binning { get; private init; } = new();

    public bool CorrectsSmile { get; init; } = true;

    public bool Destripes { get; init; } = true;

    public string Name => Stored.Info.Name;

    /// <summary>What opening it had to say, under its name.</summary>
    public IEnumerable<Warning> Warnings => Stored.Info.TypedWarnings.About(Name);

    public ComparedCapture BinnedBy(Bin binning) =>
        new(stored, calibration) { Binning = binning, CorrectsSmile = CorrectsSmile, Destripes = Destripes };

    /// <summary>With the whole calibration, as for a product.</summary>
    public Cube Calibrated() => calibrated ??= Prepare(Stored, CorrectsSmile);

    /// <summary>With the smile left in, since its spline would smooth the noise.</summary>
    public Cube Unsmoothed() => unsmoothed ??= Prepare(Stored, correctsSmile: false);

    /// <summary>An unsmoothed region, given in the stored pixels.</summary>
    public Patch Cut(Region region) => new(Prepare(Stored.Then(new Crop(region)), correctsSmile: false), region);

    private Cube Prepare(Cube cube, bool correctsSmile) => Calibration is null
        ? cube.Then(Binning)
        : cube.Then(new Calibrate(Calibration) { CorrectsSmile = correctsSmile, Destripes = Destripes }).Then(Binning);
}

/// <summary>One side of a comparison, as its report shows it: the whole capture and the part that was measured.</summary>
internal sealed record GainScene(Cube Cube, Patch Patch)
{
    public string Name => Cube.Info.Name;

    public double? LineSpacingM => Cube.Info.Geolocation is { } geolocation ? GroundSampling.Of(geolocation)?.AlongM : null;
}
