using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Stages;

/// <summary>Rounds values so that they compress better. The relative error is at most 2^-(bits + 1).</summary>
/// <param name="KeepBits">The bits of mantissa to keep, of 23.</param>
public sealed record RoundMantissa(int KeepBits) : IStage
{
    /// <inheritdoc/>
    public string Description => Invariant($"round to {KeepBits} bits");

    /// <inheritdoc/>
    public Cube Apply(Cube input)
    {
        OptionException.ThrowIfOutside("The number of bits to keep", KeepBits, 1, Mantissa.Bits);
        if (input.Info.Quantity == Quantity.Counts && input.Info.Encoding is { IsInteger: true })
        {
            return input.With(
                input.Info.WithWarning(
                "counts-not-rounded", "Raw counts are never rounded: bits are dropped only from calibrated or binned values."));
        }

        return KeepBits == Mantissa.Bits
            ? input
            : DerivedCube.InPlace(this, input, input.Info, block => Mantissa.Round(block.Values, KeepBits));
    }
}
