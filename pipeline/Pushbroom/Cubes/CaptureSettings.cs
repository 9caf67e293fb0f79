using Pushbroom.Geometry;

namespace Pushbroom.Cubes;

/// <summary>How a HYPSO capture was taken: what calibration and the camera model need.</summary>
/// <param name="ExposureMs">The exposure of one line.</param>
/// <param name="LinesPerSecond">The commanded frame rate.</param>
internal sealed record CaptureSettings(double ExposureMs, double? LinesPerSecond)
{
    public const string FaultRemedy =
        "If another program cut the cube, correct metadata/capture_config, or start from the original.";

    public bool IsHypso2 { get; init; }

    /// <summary>Sensor columns summed into a band.</summary>
    public int BinFactor { get; init; } = Hypso.NominalBinFactor;

    /// <summary>HYPSO's <c>aoi_x</c>.</summary>
    public int FirstColumn { get; init; } = Hypso.NominalFirstColumn;

    /// <summary>HYPSO's <c>aoi_y</c>.</summary>
    public int FirstRow { get; init; } = Hypso.NominalFirstRow;

    /// <summary>HYPSO's <c>sample_div</c>.</summary>
    public int RowsPerSample { get; init; } = 1;

    /// <summary>Why it is not known which sensor rows the samples are, as a clause that names the settings.</summary>
    public string? RowsFault { get; init; }

    /// <summary>The same for the columns that the bands are.</summary>
    public string? ColumnsFault { get; init; }

    /// <summary>The same for the exposure.</summary>
    public string? ExposureFault { get; init; }

    public string Instrument => IsHypso2 ? "HYPSO-2" : "HYPSO-1";

    public double DarkCounts => Hypso.DarkCountsPerColumn * BinFactor;

    public double SaturationCounts => Math.Min((double)Hypso.FullCountsPerColumn * BinFactor, ushort.MaxValue - 1);

    /// <summary>The description of a cube of raw counts taken with these settings.</summary>
    public CubeInfo DescribeCounts(string source, CubeShape shape) => new(source, shape)
    {
        Capture = this,
        Quantity = Quantity.Counts,
        Units = "counts",
        DarkLevel = DarkCounts,
        SaturationLevel = SaturationCounts,
        Encoding = new ValueEncoding(StoredType.UInt16, NoData: ushort.MaxValue),
        Bands = [.. Enumerable.Range(0, shape.Bands).Select(band => new Band
        {
            WavelengthNm = ColumnsFault is null ? Hypso.WavelengthNm(IsHypso2, band, FirstColumn, BinFactor) : null,
            FwhmNm = ColumnsFault is null ? Hypso.BandWidthNm : null,
        })],
    };

    /// <summary>The settings, if they are fit to calibrate with.</summary>
    public CaptureSettings Trusted(string source) =>
        (RowsFault ?? ColumnsFault ?? ExposureFault) is { } fault ? throw new BadFileException(source, fault, FaultRemedy) : this;
}
