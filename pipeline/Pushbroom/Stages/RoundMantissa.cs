using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Stages;

/// <summary>Rounds values so that they compress better. The relative error is at most 2^-(bits + 1).</summary>
/// <param name="KeepBits">The bits of mantissa to keep, of 23.</param>
public sealed record RoundMantissa(int KeepBits) : IStage
{
    private static readonly OptionKey Key = new(
        "keep_bits", "RoundMantissa.KeepBits", "N",
        "Round to N bits of mantissa, of 23, for smaller files. Default: no rounding.")
    {
        Range = (1, Mantissa.Bits),
    };

    /// <inheritdoc/>
    public string Description => Invariant($"round to {KeepBits} bits");

    internal static StageKind Kind => StageKind.Of(
        "round",
        "Round values, so that they compress better.",
        [Key],
        values => new RoundMantissa(values.Integer(Key) ?? throw values.Missing(Key)));

    /// <inheritdoc/>
    public void Validate() => Key.Check(KeepBits);

    /// <inheritdoc/>
    public Cube Apply(Cube input)
    {
        Validate();
        if (input.Info.Quantity == Quantity.Counts && input.Info.Encoding is { IsInteger: true })
        {
            return input.With(
                input.Info.WithWarning(
                "counts-not-rounded", "Raw counts are never rounded: bits are dropped only from calibrated or binned values."));
        }

        return KeepBits == Mantissa.Bits || input.Info.Quantity == Quantity.Classes
            ? input
            : DerivedCube.InPlace(this, input, input.Info, block => Mantissa.Round(block.Values, KeepBits));
    }
}
