using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Kernels;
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

    /// <summary>The quicklook's red, green and blue. Without them it is in true colour.</summary>
    public IReadOnlyList<double>? QuicklookWavelengthsNm { get; init; }

    /// <summary>Whether the product's cube is deflated.</summary>
    public bool Compresses { get; init; } = true;

    /// <summary>The map to write of each capture, if any. Its colours are the quicklook's unless it names others.</summary>
    public MosaicOptions? Map { get; init; }

    /// <summary>Refuses, once and before any work, what would fail for every capture.</summary>
    internal void Validate(int captures)
    {
        ValidateValues();
        if (Input.ControlPointsFile is not null && captures > 1)
        {
            throw new OptionException(Invariant($"Control points belong to one capture, not {captures}. Name that one."));
        }

        _ = Calibration?.Files;
        if (Input.Files.FirstOrDefault(file => !Path.Exists(file)) is { } missing)
        {
            throw new BadFileException(missing, "there is no such file", "Check the name and the folder.");
        }
    }

    internal void ValidateValues()
    {
        Input.Validate();
        Map?.Validate();
        OptionException.ThrowIfOutside("The number of quicklook wavelengths", QuicklookWavelengthsNm?.Count ?? 3, 3, 3);
        foreach (IStage stage in Stages)
        {
            if (stage is Bin bin)
            {
                OptionException.ThrowIfOutside("The number of lines in a bin", bin.Lines, 1, CubeShape.MostLines);
                OptionException.ThrowIfOutside("The number of samples in a bin", bin.Samples, 1, CubeShape.MostSamples);
                OptionException.ThrowIfOutside("The number of bands in a bin", bin.Bands, 1, CubeShape.MostBands);
            }

            if (stage is RoundMantissa rounding)
            {
                OptionException.ThrowIfOutside("The number of bits to keep", rounding.KeepBits, 1, Mantissa.Bits);
            }

            (stage as Reflectance)?.Validate();
            (stage as Restore)?.Validate();
        }
    }
}
