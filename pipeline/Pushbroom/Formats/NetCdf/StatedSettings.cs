using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats.NetCdf;

/// <summary>One account of a HYPSO capture's settings, and where it contradicts a cube.</summary>
/// <param name="path">The file.</param>
/// <param name="first">The settings that hold.</param>
/// <param name="second">Those that fill in what the first leave out.</param>
internal sealed class StatedSettings(
    string path, OrderedDictionary<string, object> first, OrderedDictionary<string, object> second)
{
    private const string Remedy = "Correct metadata/capture_config.";

    public double ExposureMs => Number("exposure") is > 0 and < 1e5 and var exposure
        ? exposure
        : throw new BadFileException(path, "its exposure is not a positive number of milliseconds", Remedy);

    public double? LinesPerSecond => Number("fps", "framerate") is > 0 and var rate ? rate : null;

    public int BinFactor => Whole(1, "bin_factor") ?? Hypso.NominalBinFactor;

    public int FirstColumn => Whole(0, "aoi_x") ?? Hypso.NominalFirstColumn;

    public int RowsPerSample => Whole(1, "sample_div", "sample_divisor") ?? 1;

    public int FirstRow(int samples) =>
        Whole(0, "aoi_y") ?? (samples * RowsPerSample == Hypso.WideSamples ? Hypso.WideFirstRow : Hypso.NominalFirstRow);

    /// <summary>Why the settings do not tell which sensor rows so many samples are; null if they do.</summary>
    public string? RowsFault(int samples)
    {
        (int step, int firstRow) = (RowsPerSample, FirstRow(samples));
        double? rows = Number("row_count");

        // Where rows are skipped, row_count may be counted before or after.
        if (rows is not null && rows != samples && Math.Abs(rows.Value - (double)samples * step) >= step)
        {
            return Invariant($"its settings row_count = {rows} and sample_div = {step} do not fit its {samples} samples");
        }

        if (Number("aoi_y") is null && samples * step is not (Hypso.NominalSamples or Hypso.WideSamples))
        {
            return Invariant($"its settings lack aoi_y, and {samples} samples are neither the nominal nor the wide mode");
        }

        return firstRow + (samples - 1L) * step >= Hypso.SensorRows
            ? Invariant($"its settings aoi_y = {firstRow} and sample_div = {step} put its {samples} samples beyond the sensor")
            : null;
    }

    /// <summary>Why the settings do not tell which sensor columns so many bands are; null if they do.</summary>
    public string? ColumnsFault(int bands)
    {
        double? stated = Number("column_count");
        double columns = stated ?? Hypso.Bands * Hypso.NominalBinFactor;
        if (Math.Floor(columns / BinFactor) != bands)
        {
            string count = stated is null ? "no column_count" : Invariant($"column_count = {stated}");
            return Invariant($"its settings, with {count} and bin_factor = {BinFactor}, do not fit its {bands} bands");
        }

        return FirstColumn + (long)bands * BinFactor > SensorArea.SensorColumns
            ? Invariant($"its setting aoi_x = {FirstColumn} puts its {bands} bands beyond the sensor")
            : null;
    }

    /// <summary>
    /// Another program that cuts a cube may lower the count in the attributes and forget the start. Null unless it seems so.
    /// </summary>
    public string? CutFault(string count, string start, string step)
    {
        bool IsUnchanged(string name) => second.Number(name) is not { } earlier || Number(name) == earlier;
        return Number(count) < second.Number(count) && IsUnchanged(start) && IsUnchanged(step)
            ? Invariant($"its setting {count} is {Number(count)} as an attribute and {second.Number(count)} in the stored text, ")
                + $"but {start} is the same in both, so it is not known which part was kept"
            : null;
    }

    /// <summary>An exposure cannot outlast a line. One that seems to, by far, is in another unit or of another capture.</summary>
    public string? ExposureFault(MetadataGroup root)
    {
        const double MostLines = 2;
        if (ExposureMs / 1000 * LinesPerSecond <= MostLines)
        {
            return null;
        }

        double[] stamps = HypsoMetadata.Column(root.Find("metadata/timing"), "timestamps_srv") ?? [];
        double[] stepsS = [.. stamps.Zip(stamps.Skip(1), (earlier, later) => later - earlier).Where(step => step > 0)];
        double? stepMs = 1000 * (stepsS.Length > 0 ? Statistics.Median(stepsS) : 1 / LinesPerSecond);
        return ExposureMs > MostLines * stepMs
            ? Invariant($"its setting exposure = {ExposureMs} ms is longer than the {stepMs:0.#} ms between its lines")
            : null;
    }

    private double? Number(params ReadOnlySpan<string> names) => first.Number(names) ?? second.Number(names);

    private int? Whole(int least, params ReadOnlySpan<string> names) => Number(names) switch
    {
        null => null,
        { } number when number >= least && number <= 4096 && double.IsInteger(number) => (int)number,
        var number => throw new BadFileException(path, Invariant($"its capture setting {names[0]} is {number}"), Remedy),
    };
}
