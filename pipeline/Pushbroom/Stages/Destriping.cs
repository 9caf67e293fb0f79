using Pushbroom.Cubes;

namespace Pushbroom.Stages;

/// <summary>Multiplies radiance by a factor for each sample and band, which evens out stripes along the scan.</summary>
/// <param name="Calibration">The matrices.</param>
public sealed record Destriping(CalibrationSet Calibration) : IStage
{
    /// <inheritdoc/>
    public string Description => "destriping";

    /// <inheritdoc/>
    public Cube Apply(Cube input)
    {
        CubeInfo info = input.Info;
        if (Calibration.DestripingFactors is not { } matrix || info.Quantity == Quantity.Counts)
        {
            throw info.Refusal(
                "destriping needs radiance and a destriping matrix", "Calibrate first, with a folder that holds one.");
        }

        float[] factors = CalibrationWindow.Factors(Calibration, info, matrix, 1);
        return DerivedCube.InPlace(this, input, info, CalibrationWindow.Multiplier(info, 0, factors));
    }
}
