namespace Pushbroom.Cubes;

/// <summary>The number types that cubes are stored in.</summary>
internal enum StoredType
{
    UInt8,
    Int8,
    UInt16,
    Int16,
    UInt32,
    Int32,
    UInt64,
    Int64,
    Float32,
    Float64,
}

/// <summary>
/// How a file stores values: value = stored × scale + offset, except where stored is <paramref name="NoData"/>.
/// </summary>
internal sealed record ValueEncoding(StoredType Type, double? NoData = null, double Scale = 1, double Offset = 0)
{
    public static ValueEncoding Float32 { get; } = new(StoredType.Float32);

    public bool IsScaled => Scale != 1 || Offset != 0;

    public bool IsInteger => Type is not (StoredType.Float32 or StoredType.Float64);

    public int BytesPerValue => Type switch
    {
        StoredType.UInt8 or StoredType.Int8 => 1,
        StoredType.UInt16 or StoredType.Int16 => 2,
        StoredType.UInt32 or StoredType.Int32 or StoredType.Float32 => 4,
        _ => 8,
    };
}
