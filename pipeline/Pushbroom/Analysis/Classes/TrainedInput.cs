using Pushbroom.Cubes;

namespace Pushbroom.Analysis;

/// <summary>
/// The kind of cube a model was trained on. On any other kind its weights would give classes that only look right.
/// </summary>
internal sealed record TrainedInput(
    int Bands, IReadOnlyList<double>? WavelengthsNm, Quantity Quantity, string? Units, double? ExposureMs)
{
    private const double WavelengthToleranceNm = 0.25;
    private const string Retrain = "Train a model on a cube with these bands.";

    /// <summary>Whether it is from release 0.1.0, which left an ENVI header's gains and offsets unapplied.</summary>
    public bool IsOfStoredValues { get; init; }

    public static TrainedInput Of(CubeInfo info) => new(
        info.Shape.Bands, info.WavelengthsNm, info.Quantity, info.Units,
        info.Quantity == Quantity.Counts ? info.Capture?.ExposureMs : null);

    public static string NameOf(Quantity quantity) => quantity.ToString().ToLowerInvariant();

    /// <summary>Refuses a cube that is known to differ.</summary>
    public void ThrowIfUnlike(CubeInfo info, IEnumerable<int> usedBands)
    {
        if (info.Shape.Bands != Bands)
        {
            throw info.Refusal(Invariant($"it has {info.Shape.Bands} bands, but the model was trained on {Bands}"), Retrain);
        }

        if (info.Quantity != Quantity && info.Quantity != Quantity.Unknown && Quantity != Quantity.Unknown)
        {
            throw info.Refusal(
                $"it holds {NameOf(info.Quantity)}, but the model was trained on {NameOf(Quantity)}",
                $"Give {InputKeys.Calibration} to both training and applying or to neither, or train a model on this quantity.");
        }

        for (int band = 0; band < Bands && WavelengthsNm is not null; band++)
        {
            if (info.Bands[band].WavelengthNm is { } centreNm && Math.Abs(centreNm - WavelengthsNm[band]) > WavelengthToleranceNm)
            {
                string places = Invariant($"band {band} lies at {centreNm:F2} nm, not {WavelengthsNm[band]:F2} nm");
                throw info.Refusal($"it has other bands than the model was trained on: {places}", Retrain);
            }
        }

        if (usedBands.Where(band => info.Bands[band].IsBad).ToArray() is [var bad, ..])
        {
            throw info.Refusal(Invariant($"the model needs band {bad}, which is one of this cube's bad bands"), Retrain);
        }
    }

    /// <summary>What may differ, but cannot be known to.</summary>
    public IEnumerable<Warning> Doubts(CubeInfo info)
    {
        TrainedInput other = Of(info);
        if (WavelengthsNm is null != other.WavelengthsNm is null)
        {
            yield return new Warning(
                "model-bands-unchecked",
                "Only one of the model and the cube has wavelengths, so only the number of bands was compared.");
        }

        if (Quantity != other.Quantity)
        {
            yield return new Warning(
                "model-quantity-differs",
                $"The model was trained on {NameOf(Quantity)} values and the cube's are {NameOf(other.Quantity)}. "
                    + "Check that they are alike.");
        }
        else if (Units is not null && other.Units is not null && Units != other.Units)
        {
            yield return new Warning(
                "model-units-differ", $"The model was trained on values in '{Units}', but the cube's are in '{other.Units}'.");
        }

        if (other.ExposureMs / ExposureMs is < 0.98 or > 1.02)
        {
            yield return new Warning(
                "model-exposure-differs",
                Invariant($"The model was trained on counts of {ExposureMs:F1} ms, not {other.ExposureMs:F1} ms. ")
                    + $"Train on radiance ({InputKeys.Calibration}), which does not depend on the exposure.");
        }
    }
}
