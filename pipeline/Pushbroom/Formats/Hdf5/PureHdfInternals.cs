using System.Globalization;
using System.Reflection;
using PureHDF;
using PureHDF.Filters;
using PureHDF.VOL.Native;

namespace Pushbroom.Formats.Hdf5;

/// <summary>
/// What PureHDF has parsed but does not publish: byte order, where a dataset's bytes lie, and its filters. With these the
/// chunks are inflated on all cores into reused buffers. The package's version is pinned, and the reader's tests cover each use.
/// </summary>
internal static class PureHdfInternals
{
    private const BindingFlags AnyInstance = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    public static bool IsBigEndian(IH5DataType type) => Name(Get(type, "_dataType", "BitField", "ByteOrder")) == "BigEndian";

    public static bool IsVariableString(IH5DataType type) => Name(Get(type, "_dataType", "BitField", "Type")) == "String";

    public static ReadOnlySpan<byte> RawBytes(IH5Attribute attribute) =>
        ((Memory<byte>)Get(attribute, "Message", "InputData")!).Span;

    /// <summary>Where an object's header lies, which is what a reference to it holds.</summary>
    public static ulong AddressOf(IH5Object item) => (ulong)Get(item, "Reference", "Value")!;

    /// <summary>Whether the chunks have one of the indexes that came with HDF5 1.10.</summary>
    public static bool HasNewChunkIndex(NativeDataset dataset) => dataset.Layout.Class == H5DataLayoutClass.Chunked
        && Get(dataset, "InternalDataLayout")!.GetType().Name == "DataLayoutMessage4";

    /// <summary>The address of contiguous data or of a version-1 B-tree of chunks; -1 if unwritten; else null.</summary>
    public static long? StorageAddress(NativeDataset dataset)
    {
        object layout = Get(dataset, "InternalDataLayout")!;
        bool isPlain = dataset.Layout.Class switch
        {
            H5DataLayoutClass.Contiguous => Get(dataset, "InternalExternalFileList") is null,
            H5DataLayoutClass.Chunked => layout.GetType().Name == "DataLayoutMessage3",
            _ => false,
        };
        return isPlain && layout.GetType().Name != "DataLayoutMessage12"
            ? unchecked((long)(ulong)Get(layout, "Properties", "Address")!)
            : null;
    }

    /// <summary>The global heap, and the object in it, that list a virtual dataset's parts; -1 if it has none.</summary>
    public static (long HeapAddress, int Index) VirtualMappingsAt(NativeDataset dataset)
    {
        object storage = Get(dataset, "InternalDataLayout", "Properties")!;
        return (unchecked((long)(ulong)Get(storage, "Address")!), Number(Get(storage, "Index")));
    }

    /// <summary>The dataset's filters, in the order they were applied.</summary>
    public static ChunkFilter[] Filters(NativeDataset dataset)
    {
        var filters = new List<ChunkFilter>();
        if (Get(dataset, "InternalFilterPipeline") is { } pipeline)
        {
            foreach (object filter in (System.Collections.IEnumerable)Get(pipeline, "FilterDescriptions")!)
            {
                filters.Add(new ChunkFilter(Number(Get(filter, "Identifier")), (uint[]?)Get(filter, "ClientData") ?? []));
            }
        }

        return [.. filters];
    }

    /// <summary>Whether the chunks that reach past the dataset's edges skipped all filters.</summary>
    public static bool LeavesEdgeChunksUnfiltered(NativeDataset dataset) =>
        HasNewChunkIndex(dataset) && (Number(Get(dataset, "InternalDataLayout", "Properties", "Flags")) & 1) != 0;

    /// <summary>PureHDF's search of any index of chunks, by a chunk's number. One that was never written lies at -1.</summary>
    public static Func<ulong, (long Address, ulong Bytes, uint SkippedFilters)> ChunkLocator(NativeDataset dataset)
    {
        Type type = typeof(NativeDataset).Assembly.GetType("PureHDF.VOL.Native.H5D_Chunk", throwOnError: true)!;
        MethodInfo create = type.GetMethod("Create")!, find = type.GetMethod("GetReadChunkInfo", AnyInstance)!;
        string[] parts = ["Dataspace", "DataType", "DataLayout", "FillValue", "FilterPipeline", "ExternalFileList"];
        object?[] messages = Array.ConvertAll(parts, part => Get(dataset, $"Internal{part}"));
        object? description = Activator.CreateInstance(create.GetParameters()[2].ParameterType, messages);
        object index = create.Invoke(
            null, [Get(dataset, "Context"), null, description, default(H5DatasetAccess), default(H5DatasetCreation)])!;
        type.GetMethod("Initialize")!.Invoke(index, null);
        if ((bool)Get(index, "_readingChunkIndexAddressIsUndefined")!)
        {
            return _ => (-1, 0, 0);
        }

        return number =>
        {
            object chunk = find.Invoke(index, [number])!;
            return (unchecked((long)(ulong)Get(chunk, "Address")!), (ulong)Get(chunk, "Size")!, (uint)Get(chunk, "FilterMask")!);
        };
    }

    /// <summary>The filter that PureHDF now uses for an HDF5 number, anywhere in the process.</summary>
    public static IH5Filter RegisteredFilter(ushort id)
    {
        PropertyInfo list = typeof(H5Filter).GetProperty("Registrations", BindingFlags.Static | BindingFlags.NonPublic)!;
        return ((System.Collections.IDictionary)list.GetValue(null)!).Values.Cast<IH5Filter>().First(one => one.FilterId == id);
    }

    private static string? Name(object? enumValue) => enumValue is null ? null : Enum.GetName(enumValue.GetType(), enumValue);

    private static int Number(object? value) => Convert.ToInt32(value, CultureInfo.InvariantCulture);

    private static object? Get(object start, params ReadOnlySpan<string> path)
    {
        object? current = start;
        foreach (string name in path)
        {
            current = FindField(current!.GetType(), name).GetValue(current);
        }

        return current;
    }

    // Fields, since calling a property's getter a second time makes the runtime compile a stub for it.
    private static FieldInfo FindField(Type? type, string name) => type is null
        ? throw new NotSupportedException($"this version of PureHDF has no member {name}")
        : type.GetField(name, AnyInstance)
            ?? type.GetField($"<{name}>k__BackingField", AnyInstance)
            ?? FindField(type.BaseType, name);
}
