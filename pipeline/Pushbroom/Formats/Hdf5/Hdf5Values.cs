using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;
using Pushbroom.Cubes;

namespace Pushbroom.Formats.Hdf5;

/// <summary>Reads attributes and small datasets for a <see cref="MetadataGroup"/>. PureHDF converts no types.</summary>
internal static class Hdf5Values
{
    public const int MostBytes = 256 << 20;

    public static StoredType? NumericType(IH5DataType type) => (type.Class, type.Size) switch
    {
        (H5DataTypeClass.FloatingPoint, 4) => StoredType.Float32,
        (H5DataTypeClass.FloatingPoint, 8) => StoredType.Float64,
        (H5DataTypeClass.FixedPoint, 1) => type.FixedPoint.IsSigned ? StoredType.Int8 : StoredType.UInt8,
        (H5DataTypeClass.FixedPoint, 2) => type.FixedPoint.IsSigned ? StoredType.Int16 : StoredType.UInt16,
        (H5DataTypeClass.FixedPoint, 4) => type.FixedPoint.IsSigned ? StoredType.Int32 : StoredType.UInt32,
        (H5DataTypeClass.FixedPoint, 8) => type.FixedPoint.IsSigned ? StoredType.Int64 : StoredType.UInt64,
        _ => null,
    };

    public static bool IsText(IH5DataType type) =>
        type.Class == H5DataTypeClass.String
        || (type.Class == H5DataTypeClass.VariableLength && PureHdfInternals.IsVariableString(type));

    /// <summary>The number of elements, as a double, since a damaged file can overflow any integer.</summary>
    public static double Count(IH5Dataspace space)
    {
        double count = space.Type == H5DataspaceType.Null ? 0 : 1;
        foreach (ulong length in space.Dimensions)
        {
            count *= length;
        }

        return count;
    }

    /// <summary>Null for a type that NetCDF's classic model lacks, such as a compound.</summary>
    public static object? Read(IH5Attribute attribute)
    {
        double count = Count(attribute.Space);
        if (IsText(attribute.Type))
        {
            return count switch
            {
                0 => "",
                1 => Clean(attribute.Read<string>()),
                _ => Array.ConvertAll(attribute.Read<string[]>(), Clean),
            };
        }

        if (NumericType(attribute.Type) is not { } type || count == 0)
        {
            return null;
        }

        ReadOnlySpan<byte> bytes = PureHdfInternals.RawBytes(attribute)[..((int)count * attribute.Type.Size)];
        return ToArray(type, bytes.ToArray(), PureHdfInternals.IsBigEndian(attribute.Type));
    }

    public static Array Read(Hdf5File file, NativeDataset dataset)
    {
        double count = Count(dataset.Space);
        if (count * dataset.Type.Size > MostBytes)
        {
            throw new BadFileException(
                file.Path, $"its variable '{dataset.Name}' is past the limit of 256 MB for metadata", "Remove it.");
        }

        T ThroughLibrary<T>(Func<T> read) => file.Guard(() =>
        {
            LibraryLimits.ThrowIfMisread(file, dataset);
            return read();
        });

        if (NumericType(dataset.Type) is not { } type)
        {
            return count == 0 ? Array.Empty<string>() : Array.ConvertAll(ThroughLibrary(() => dataset.Read<string[]>()), Clean);
        }

        if (count > 0 && dataset.Space.Rank is >= 1 and <= 3)
        {
            Array values = NumericArrays.Allocate(type, (int)count);
            var array = new Hdf5Array(file, dataset, streamAxis: 0);
            array.Read(array.Whole, NumericArrays.BytesOf(values));
            return values;
        }

        byte[] bytes = count > 0 ? ThroughLibrary(() => ReadRaw(dataset, null, null)) : [];
        return ToArray(type, bytes, PureHdfInternals.IsBigEndian(dataset.Type));
    }

    /// <summary>Null unless it lies in one deflated chunk, as the calibration matrices in HYPSO's captures do.</summary>
    public static DeflatedValues? ReadDeflated(Hdf5File file, NativeDataset dataset) =>
        dataset.Layout.Class == H5DataLayoutClass.Chunked
        && NumericType(dataset.Type) is { } type && !PureHdfInternals.IsBigEndian(dataset.Type)
        && dataset.Space.Rank is >= 1 and <= 3 && Count(dataset.Space) * dataset.Type.Size is > 0 and <= MostBytes
        && new Hdf5Array(file, dataset, streamAxis: 0).ReadSoleChunk() is { } stream
            ? new DeflatedValues(type, stream)
            : null;

    /// <summary>What a numeric dataset holds where nothing was written, if it says.</summary>
    public static double? FillValue(NativeDataset dataset) =>
        dataset.FillValue.Value is { } bytes && bytes.Length == dataset.Type.Size && NumericType(dataset.Type) is { } type
            ? NumericArrays.ToDoubles(ToArray(type, [.. bytes], PureHdfInternals.IsBigEndian(dataset.Type)))[0]
            : null;

    /// <summary>Stored bytes, in the file's byte order.</summary>
    public static byte[] ReadRaw(NativeDataset dataset, Selection? selection, IReadingChunkCache? cache) =>
        dataset.Read<byte[]>(new H5DatasetAccess(ChunkCache: cache), selection);

    private static string Clean(string? text) => text?.TrimEnd('\0') ?? "";

    private static Array ToArray(StoredType type, byte[] bytes, bool isBigEndian)
    {
        int width = ValueEncoding.BytesOf(type);
        StoredBytes.SwapOrder(bytes, isBigEndian ? width : 1);
        Array values = NumericArrays.Allocate(type, bytes.Length / width);
        Buffer.BlockCopy(bytes, 0, values, 0, bytes.Length);
        return values;
    }
}
