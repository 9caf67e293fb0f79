using Pushbroom.Cubes;

namespace Pushbroom.Formats;

/// <summary>Header keys of our own, for what a cube knows and ENVI has no key for. Other readers pass over them.</summary>
internal static class EnviExtras
{
    private const int FormatVersion = 1;
    private const string VersionKey = "pushbroom format version";
    private const string QuantityKey = "pushbroom quantity";
    private const string ReflectanceKey = "pushbroom reflectance";
    private const string DarkKey = "pushbroom dark level";
    private const string SaturationKey = "pushbroom saturation level";
    private const string ResampledKey = "pushbroom resampled";
    private const string HistoryKey = "pushbroom history";
    private const string UnitsKey = "data units";

    public static void ThrowIfNewer(EnviHeader header)
    {
        if (header.WholeNumber(VersionKey) is > FormatVersion and long version)
        {
            throw BadFileException.NewerFormat(header.Path, version, FormatVersion);
        }
    }

    /// <summary>Moves these keys from the header into the description.</summary>
    public static CubeInfo Take(EnviHeader header, CubeInfo info)
    {
        info = info with
        {
            Quantity = Quantities.Named<Quantity>(header.Text(QuantityKey)),
            Reflectance = Quantities.Named<ReflectanceKind>(header.Text(ReflectanceKey)),
            Units = header.Text(UnitsKey),
            DarkLevel = header.Number(DarkKey) ?? 0,
            SaturationLevel = info.Encoding is { IsScaled: true } ? null : header.Number(SaturationKey),
            IsResampled = header.WholeNumber(ResampledKey) > 0,
            History = EnviHeader.Items(header.Fields.GetValueOrDefault(HistoryKey, "")),
        };
        foreach ((string key, _) in Of(info))
        {
            header.Fields.Remove(key);
        }

        return EnviLegend.Take(header, info);
    }

    /// <summary>The keys to write, with null for those that have nothing to say.</summary>
    public static (string Key, string? Value)[] Of(CubeInfo info) =>
    [
        (UnitsKey, info.Units),
        (VersionKey, Invariant($"{FormatVersion}")),
        (QuantityKey, info.Quantity == Quantity.Unknown ? null : info.Quantity.ToString().ToLowerInvariant()),
        (ReflectanceKey, Quantities.KindText(info)),
        (DarkKey, info.DarkLevel == 0 ? null : Invariant($"{info.DarkLevel}")),
        (SaturationKey, info.SaturationLevel is { } level ? Invariant($"{level}") : null),
        (ResampledKey, info.IsResampled ? "1" : null),
        (HistoryKey, info.History.Count > 0 ? EnviHeader.List(info.History) : null),
    ];
}
