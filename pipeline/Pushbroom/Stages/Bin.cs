using Pushbroom.Cubes;

namespace Pushbroom.Stages;

/// <summary>
/// Averages neighbouring lines, samples and bands. No-data is left out of a mean; an incomplete last bin is dropped.
/// Of classes, a bin takes the commonest.
/// </summary>
/// <param name="Lines">Lines per bin.</param>
/// <param name="Samples">Samples per bin.</param>
/// <param name="Bands">Bands per bin.</param>
public sealed record Bin(int Lines = 1, int Samples = 1, int Bands = 1) : IStage
{
    private static readonly OptionKey LinesKey = Key("lines", "Bin.Lines", CubeShape.MostLines);
    private static readonly OptionKey SamplesKey = Key("samples", "Bin.Samples", CubeShape.MostSamples);
    private static readonly OptionKey BandsKey = Key("bands", "Bin.Bands", CubeShape.MostBands);

    /// <inheritdoc/>
    public string Description => Invariant($"bin {Lines} lines x {Samples} samples x {Bands} bands");

    internal static StageKind Kind => StageKind.Of(
        "bin",
        "Average neighbouring lines, samples or bands.",
        [LinesKey, SamplesKey, BandsKey],
        values => new Bin(values.Integer(LinesKey) ?? 1, values.Integer(SamplesKey) ?? 1, values.Integer(BandsKey) ?? 1));

    /// <inheritdoc/>
    public void Validate()
    {
        LinesKey.Check(Lines);
        SamplesKey.Check(Samples);
        BandsKey.Check(Bands);
    }

    /// <inheritdoc/>
    public Cube Apply(Cube input)
    {
        Validate();
        CubeInfo info = input.Info;
        CubeShape shape = info.Shape;
        info = CheckAxis(info, "lines", shape.Lines, Lines);
        info = CheckAxis(info, "samples", shape.Samples, Samples);
        info = CheckAxis(info, "bands", shape.Bands, Bands);
        if (Lines == 1 && Samples == 1 && Bands == 1)
        {
            return input;
        }

        info = info.WithPixels(Region.Whole(shape), Lines, Samples);
        if (Bands > 1)
        {
            info.ThrowIfLabels("binned in bands");
            info = info.WithBands([.. info.Bands.Chunk(Bands).Take(shape.Bands / Bands).Select(Merge)]);
        }

        Action<LineBlock> fill =
            info.Quantity == Quantity.Classes ? new LabelBinner(this, input).Fill : new Binner(this, input, info).Fill;
        return new DerivedCube(this, input, info, fill);
    }

    private static OptionKey Key(string axis, string argument, int most) =>
        new($"bin_{axis}", argument, "N", $"Average every N {axis}.") { NameInStage = axis, Range = (1, most) };

    private static CubeInfo CheckAxis(CubeInfo info, string axis, int size, int perBin)
    {
        if (perBin > size)
        {
            throw info.Refusal(Invariant($"its {size} {axis} do not fill one bin of {perBin}"), "Use a smaller bin.");
        }

        return size % perBin == 0
            ? info
            : info.WithWarning(
                "bin-remainder",
                Invariant($"Dropped the last {size % perBin} of {size} {axis}, too few to fill a bin of {perBin}."));
    }

    private static Band Merge(Band[] members)
    {
        bool isBad = members.All(band => band.IsBad);
        Band[] used = isBad ? members : Array.FindAll(members, band => !band.IsBad);
        double? spanNm = used.Max(band => band.WavelengthNm) - used.Min(band => band.WavelengthNm);
        double? spacingNm = used.Length > 1 ? spanNm / (used.Length - 1) : 0;
        double? ownWidthNm = used.Average(band => band.FwhmNm);

        // Wide members add in variance, like Gaussians; narrow ones make a box as wide as the bin.
        double? spreadNm = Math.Sqrt(used.Length * used.Length - 1) * spacingNm;
        return new Band
        {
            WavelengthNm = used.Average(band => band.WavelengthNm),
            FwhmNm = ownWidthNm is { } own && spreadNm is { } spread ? Math.Max(spread, double.Hypot(own, 0.68 * spread)) : null,
            IsBad = isBad,
        };
    }
}
