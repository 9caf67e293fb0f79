using Pushbroom.Cubes;

namespace Pushbroom.Stages;

/// <summary>
/// The whole calibration: <see cref="Radiometry"/>, then <see cref="SmileCorrection"/> and <see cref="Destriping"/>.
/// </summary>
/// <param name="Calibration">The matrices. A step whose matrix it lacks is left out.</param>
public sealed record Calibrate(CalibrationSet Calibration) : IStage
{
    internal static readonly OptionKey SmileKey = new(
        "smile", nameof(CorrectsSmile), placeholder: null, "Calibrate without correcting the smile.")
    {
        IsOnByDefault = true,
    };

    internal static readonly OptionKey DestripeKey = new(
        "destripe", nameof(Destripes), placeholder: null, "Calibrate without removing stripes.")
    {
        IsOnByDefault = true,
    };

    /// <summary>Whether to correct the smile. Turn it off to measure noise, which the spline would smooth.</summary>
    public bool CorrectsSmile { get; init; } = true;

    /// <summary>Whether to remove stripes.</summary>
    public bool Destripes { get; init; } = true;

    /// <inheritdoc/>
    public string Description => string.Join(", ", Steps().Select(step => step.Description));

    /// <inheritdoc/>
    public Cube Apply(Cube input) => Steps().Aggregate(input, (cube, step) => cube.Then(step));

    private IEnumerable<IStage> Steps()
    {
        yield return new Radiometry(Calibration);
        if (CorrectsSmile && Calibration.SampleWavelengthsNm is not null)
        {
            yield return new SmileCorrection(Calibration);
        }

        if (Destripes && Calibration.DestripingFactors is not null)
        {
            yield return new Destriping(Calibration);
        }
    }
}
