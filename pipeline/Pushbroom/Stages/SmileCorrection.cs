using Pushbroom.Cubes;

namespace Pushbroom.Stages;

/// <summary>Resamples each sample's spectrum to the middle sample's wavelengths, by a not-a-knot cubic spline.</summary>
/// <param name="Calibration">The matrices.</param>
public sealed record SmileCorrection(CalibrationSet Calibration) : IStage
{
    /// <inheritdoc/>
    public string Description => "smile correction";

    /// <inheritdoc/>
    public Cube Apply(Cube input)
    {
        CubeInfo info = input.Info;
        if (Calibration.SampleWavelengthsNm is null || info.Quantity == Quantity.Counts)
        {
            throw info.Refusal(
                "smile correction needs radiance and a smile matrix", "Calibrate first, with a folder that holds one.");
        }

        int firstSample = CalibrationWindow.FirstSample(Calibration, info);
        return new DerivedCube(this, input, info with { IsResampled = true }, block =>
        {
            // Before reading, so that other threads inflate the first chunks meanwhile.
            Calibration.BeginSmileWeights();
            input.Read(block);
            Correct(block, firstSample);
        });
    }

    /// <summary>Fills missing values from their neighbours, so that the spline does not ring around them.</summary>
    private static void Bridge(Span<float> spectrum)
    {
        int known = -1;
        for (int band = 0; band <= spectrum.Length; band++)
        {
            if (band < spectrum.Length && float.IsNaN(spectrum[band]))
            {
                continue;
            }

            float after = band < spectrum.Length ? spectrum[band] : spectrum[Math.Max(known, 0)];
            float before = known >= 0 ? spectrum[known] : after;
            for (int gap = known + 1; gap < band; gap++)
            {
                spectrum[gap] = float.Lerp(before, after, (gap - known) / (float)(band - known));
            }

            known = band;
        }
    }

    private void Correct(LineBlock block, int firstSample)
    {
        var missing = new List<int>();
        Span<float> values = block.Values;
        Span<PixelQuality> quality = block.Quality;
        for (int pixel = 0; pixel < quality.Length; pixel++)
        {
            if ((quality[pixel] & PixelQuality.Invalid) != 0)
            {
                int start = pixel * block.Bands;
                for (int i = start; i < start + block.Bands; i++)
                {
                    if (float.IsNaN(values[i]))
                    {
                        missing.Add(i);
                    }
                }

                Bridge(values.Slice(start, block.Bands));
            }
        }

        Calibration.SmileWeights.Apply(values, firstSample, block.Samples);
        foreach (int index in missing)
        {
            values[index] = float.NaN;
        }
    }
}
