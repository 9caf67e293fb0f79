using Pushbroom.Analysis;
using Pushbroom.Cubes;

namespace Pushbroom.Mapping.Maps;

/// <summary>What a map's cells hold, as far as that is told by its captures.</summary>
internal static class MapContent
{
    /// <summary>The classes of all the captures. A number must mean the same in each.</summary>
    public static PixelClass[] Legend(IReadOnlyList<CubeInfo> captures)
    {
        var classes = new SortedDictionary<int, PixelClass>();
        foreach ((CubeInfo info, PixelClass own) in captures.SelectMany(info => info.Legend.Select(own => (info, own))))
        {
            if (!classes.TryAdd(own.Number, own) && own.Number > 0 && classes[own.Number].Name != own.Name)
            {
                throw info.Refusal(
                    Invariant($"its class {own.Number} is '{own.Name}', but in another capture '{classes[own.Number].Name}'"),
                    "Classify the captures with one model.");
            }
        }

        return [.. classes.Values];
    }

    /// <summary>The smallest type that holds the classes, with its highest number for no-data, since 0 may be a class.</summary>
    public static ValueEncoding EncodingOfClasses(IReadOnlyList<CubeInfo> captures) =>
        captures.All(info => info.Legend is [.., { Number: < byte.MaxValue }] && info.Encoding is not { BytesPerValue: > 1 })
            ? new ValueEncoding(StoredType.UInt8, byte.MaxValue)
            : new ValueEncoding(StoredType.UInt16, ushort.MaxValue);

    /// <summary>For a band that was asked for, from a sample of its values.</summary>
    public static Warning? Doubt(CubeInfo info, int band, float[] sample)
    {
        bool isBad = info.Bands[band].IsBad;
        string subject = Invariant($"Band {band} of {info.Name}");
        return Array.TrueForAll(sample, value => float.IsNaN(value) || (isBad && value == 0))
            ? new Warning("empty-band-mapped", $"{subject} is empty in the pixels looked at, so it adds little or nothing.")
            : isBad ? new Warning("bad-band-mapped", $"{subject} is mapped, though it is a bad band.") : null;
    }
}
