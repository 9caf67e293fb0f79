using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>The part of a satellite's sensor that a capture used, and how its columns were binned.</summary>
internal sealed record SensorArea(
    bool IsHypso2, int FirstRow, int RowsPerSample, int Samples, int FirstColumn, int BinFactor, int Bands)
{
    public const int SensorColumns = 1936;

    public long LastRow => FirstRow + (Samples - 1L) * RowsPerSample;

    /// <summary>Where its bands begin among the 120 of a binned file; null if they are not among those.</summary>
    public int? FirstNominalBand =>
        Math.DivRem(FirstColumn - Hypso.NominalFirstColumn, Hypso.NominalBinFactor) is ( >= 0 and var band, 0)
        && BinFactor == Hypso.NominalBinFactor && band + Bands <= Hypso.Bands
            ? band
            : null;

    /// <summary>The smallest part that holds it.</summary>
    public SensorPart Mode =>
        IsIn(SensorPart.Nominal) ? SensorPart.Nominal : IsIn(SensorPart.Wide) ? SensorPart.Wide : SensorPart.Full;

    public static SensorArea Of(CubeInfo info) => info.Capture?.Trusted(info.Source) is { } capture
        ? new(
            capture.IsHypso2, capture.FirstRow, capture.RowsPerSample, info.SensorShape.Samples,
            capture.FirstColumn, capture.BinFactor, info.SensorShape.Bands)
        : throw info.Refusal(
            "it does not give a HYPSO capture's exposure and sensor window, which calibration needs",
            $"Give the L1A file or the raw capture folder, or leave out {InputKeys.Calibration}.");

    public static (int First, int Count) RowsOf(SensorPart part) => part switch
    {
        SensorPart.Nominal => (Hypso.NominalFirstRow, Hypso.NominalSamples),
        SensorPart.Wide => (Hypso.WideFirstRow, Hypso.WideSamples),
        _ => (0, Hypso.SensorRows),
    };

    public bool IsIn(SensorPart part) =>
        HasColumnsIn(part) && RowsOf(part) is var (first, count)
            && RowsPerSample > 0 && FirstRow >= first && LastRow < first + count;

    public bool HasColumnsIn(SensorPart part) => part == SensorPart.Full
        ? FirstColumn >= 0 && BinFactor > 0 && FirstColumn + (long)Bands * BinFactor <= SensorColumns
        : FirstNominalBand is not null;

    public override string ToString() => Invariant(
        $"sensor rows {FirstRow} to {LastRow} and {Bands} bands of {BinFactor} columns from column {FirstColumn}");
}
