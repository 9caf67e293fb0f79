using PureHDF.VOL.Native;
using Pushbroom.Cubes;
using Pushbroom.Formats.Hdf5;

namespace Pushbroom.Formats.NetCdf;

/// <summary>A variable of a file being read, by its path from the root.</summary>
internal sealed record NetCdfVariable(string Path, NativeDataset Dataset, MetadataVariable Content)
{
    private static readonly string[] ScaleNames = ["scale_factor", "slope"];
    private static readonly string[] OffsetNames = ["add_offset", "intercept"];

    public string Name => Path[(Path.LastIndexOf('/') + 1)..];

    public string GroupPath => Path[..Math.Max(0, Path.LastIndexOf('/'))];

    public IReadOnlyList<Dimension> Dimensions => Content.Dimensions;

    public StoredType? Type => Hdf5Values.NumericType(Dataset.Type);

    /// <summary>Whether the scale or the offset is a list of different numbers, as where each band has its own.</summary>
    public bool HasSeveralScales =>
        ScaleNames.Concat(OffsetNames).Any(name => Content.Attributes.Numbers(name)?.Distinct().Count() > 1);

    /// <summary>The length of an axis as the file states it, however large.</summary>
    public long Length(int axis) => (long)Math.Min(Dataset.Space.Dimensions[axis], long.MaxValue);

    /// <summary>The type, fill value, scale and offset of a numeric variable.</summary>
    public ValueEncoding ReadEncoding()
    {
        OrderedDictionary<string, object> attributes = Content.Attributes;
        double scale = attributes.Number(ScaleNames) is { } given and not 0 ? given : 1;

        // NEON's Scale_Factor, so spelled, divides; CF's scale_factor multiplies.
        bool divides = attributes.ContainsKey("Scale_Factor") && scale > 1;
        double offset = attributes.Number(OffsetNames) ?? 0;
        var encoding = new ValueEncoding(Type!.Value, StatedFill() ?? DefaultFill(), divides ? 1 / scale : scale, offset);
        return string.Equals(attributes.Text("_Unsigned"), "true", StringComparison.OrdinalIgnoreCase)
            ? Unsigned(encoding)
            : encoding;
    }

    /// <summary>Files that began as NetCDF-3, which has no unsigned types, keep unsigned values in signed ones.</summary>
    private static ValueEncoding Unsigned(ValueEncoding signed) => signed with
    {
        Type = signed.Type switch
        {
            StoredType.Int8 => StoredType.UInt8,
            StoredType.Int16 => StoredType.UInt16,
            StoredType.Int32 => StoredType.UInt32,
            _ => signed.Type,
        },
        NoData = signed is { NoData: < 0, Type: StoredType.Int8 or StoredType.Int16 or StoredType.Int32 }
            ? signed.NoData + Math.Pow(256, signed.BytesPerValue)
            : signed.NoData,
    };

    /// <summary>xarray gives floats a fill of NaN, which must not hide a missing_value beside it.</summary>
    private double? StatedFill() => Content.Attributes.Number("_FillValue")
        ?? Content.Attributes.Number("missing_value", "Data_Ignore_Value", "data ignore value", "nodata");

    /// <summary>What the NetCDF library leaves in values that were never written, if the variable is set to that.</summary>
    private double? DefaultFill()
    {
        double? usual = Type switch
        {
            StoredType.Int16 => -32767,
            StoredType.UInt16 => ushort.MaxValue,
            StoredType.Int32 => -int.MaxValue,
            StoredType.UInt32 => uint.MaxValue,
            StoredType.Float32 or StoredType.Float64 => 9.969209968386869e36,
            _ => null,
        };
        return usual is not null && Hdf5Values.FillValue(Dataset) == usual ? usual : null;
    }
}
