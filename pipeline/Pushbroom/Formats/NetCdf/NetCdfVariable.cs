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

    /// <summary>The axis of length 1, usually time, without which a variable of four axes is a cube.</summary>
    public int? SpareAxis => Content.Dimensions.Count == 4 ? AxisOrder.SpareAxis(Content.Dimensions) : null;

    /// <summary>Without the <see cref="SpareAxis"/>.</summary>
    public IReadOnlyList<Dimension> Dimensions =>
        SpareAxis is { } spare ? [.. Content.Dimensions.Where((_, axis) => axis != spare)] : Content.Dimensions;

    public StoredType? Type => Hdf5Values.NumericType(Dataset.Type);

    /// <summary>Its unit in metres; null unless that is one of length.</summary>
    public double? UnitM => TextColumn.KeyOf(Content.Attributes.Text("units", "unit") ?? "").TrimEnd('s') switch
    {
        "m" or "meter" or "metre" => 1,
        "km" or "kilometer" or "kilometre" => 1000,
        "cm" or "centimeter" or "centimetre" => 0.01,
        "mm" or "millimeter" or "millimetre" => 0.001,
        "ft" or "foot" or "feet" => 0.3048,
        "ussurveyfoot" or "ussurveyfeet" => 1200.0 / 3937,
        _ => null,
    };

    /// <summary>The length of one of <see cref="Dimensions"/> as the file states it, however large.</summary>
    public long Length(int axis) => (long)Math.Min(Dataset.Space.Dimensions[axis >= SpareAxis ? axis + 1 : axis], long.MaxValue);

    /// <summary>The scale for all bands, or one for each.</summary>
    public double[] Scales() =>
        HasSeveral(ScaleNames) ? Array.ConvertAll(Content.Attributes.Numbers(ScaleNames)!, AsFactor) : [ReadEncoding().Scale];

    /// <summary>The offset for all bands, or one for each.</summary>
    public double[] Offsets() => HasSeveral(OffsetNames) ? Content.Attributes.Numbers(OffsetNames)! : [ReadEncoding().Offset];

    /// <summary>All its physical values in full precision, with NaN for no-data.</summary>
    public double[] ReadValues()
    {
        ValueEncoding encoding = ReadEncoding();
        double[] values = NumericArrays.ToDoubles(Content.Read());
        for (int index = 0; index < values.Length; index++)
        {
            bool isFill = values[index] == encoding.NoData || values[index] == encoding.OtherNoData;
            values[index] = isFill ? double.NaN : values[index] * encoding.Scale + encoding.Offset;
        }

        return values;
    }

    /// <summary>The type, fill value, scale and offset of a numeric variable.</summary>
    public ValueEncoding ReadEncoding()
    {
        OrderedDictionary<string, object> attributes = Content.Attributes;
        double scale = attributes.Number(ScaleNames) is { } given and not 0 ? given : 1;
        double offset = attributes.Number(OffsetNames) ?? 0;
        var encoding = new ValueEncoding(Type!.Value, StatedFill() ?? DefaultFill(), AsFactor(scale), offset);
        encoding = attributes.Number("missing_value") is { } missing && missing != encoding.NoData
            ? encoding with { OtherNoData = missing }
            : encoding;
        return string.Equals(attributes.Text("_Unsigned"), "true", StringComparison.OrdinalIgnoreCase)
            ? Unsigned(encoding)
            : encoding;
    }

    /// <summary>CF's limits, as stored values. Floats on packed integers are limits on the physical values.</summary>
    public ValidRange? ReadValidRange()
    {
        OrderedDictionary<string, object> attributes = Content.Attributes;
        ValueEncoding encoding = ReadEncoding();
        (double least, double most) = attributes.Numbers("valid_range") is [var low, var high]
            ? (low, high)
            : (attributes.Number("valid_min") ?? double.NegativeInfinity,
                attributes.Number("valid_max") ?? double.PositiveInfinity);
        bool isPhysical = encoding.IsInteger && attributes.Value("valid_range", "valid_min", "valid_max") is float[] or double[];
        if (isPhysical && (HasSeveral(ScaleNames) || HasSeveral(OffsetNames)))
        {
            return null;
        }

        double Stored(double limit) =>
            isPhysical ? Math.Round((limit - encoding.Offset) / encoding.Scale)
            : encoding.Type != Type ? AsUnsigned(limit, encoding)
            : limit;
        (least, most) = (Stored(least), Stored(most));
        return least < most && (double.IsFinite(least) || double.IsFinite(most)) ? new ValidRange(least, most) : null;
    }

    /// <summary>Files that began as NetCDF-3, which has no unsigned types, keep unsigned values in signed ones.</summary>
    private static ValueEncoding Unsigned(ValueEncoding signed)
    {
        StoredType type = signed.Type switch
        {
            StoredType.Int8 => StoredType.UInt8,
            StoredType.Int16 => StoredType.UInt16,
            StoredType.Int32 => StoredType.UInt32,
            _ => signed.Type,
        };
        double? Fill(double? stated) => stated is { } number && type != signed.Type ? AsUnsigned(number, signed) : stated;
        return signed with { Type = type, NoData = Fill(signed.NoData), OtherNoData = Fill(signed.OtherNoData) };
    }

    private static double AsUnsigned(double number, ValueEncoding encoding) =>
        number < 0 ? number + Math.Pow(256, encoding.BytesPerValue) : number;

    private bool HasSeveral(string[] names) => Content.Attributes.Numbers(names)?.Distinct().Count() > 1;

    /// <summary>NEON's Scale_Factor, so spelled, divides; CF's scale_factor multiplies.</summary>
    private double AsFactor(double scale) => Content.Attributes.ContainsKey("Scale_Factor") && scale > 1 ? 1 / scale : scale;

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
