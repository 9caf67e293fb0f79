using System.Text;
using Pushbroom.Cubes;
using static Pushbroom.Formats.Hdf5.Hdf5Messages;

namespace Pushbroom.Formats.Hdf5;

/// <summary>Encodes groups, variables and attributes by NetCDF-4's conventions. All dimensions lie in the root group.</summary>
internal sealed class Hdf5TreeEncoder
{
    private const string PureDimension = "This is a netCDF dimension but not a netCDF variable.";

    private readonly Hdf5Node root;
    private readonly List<Placed> objects = [];
    private readonly Dictionary<Hdf5Node, Placed> byNode = [];
    private readonly List<Scale> scales = [];
    private GlobalHeap heap = new(0);
    private ByteWriter stringData = new();
    private long stringDataAddress;

    /// <summary>Also finishes the variables' storage, which may write to the file.</summary>
    public Hdf5TreeEncoder(Hdf5Node root)
    {
        this.root = root;
        Collect(root);
    }

    /// <summary>The headers, string pointers and heap, to be placed at an address.</summary>
    public (byte[] Bytes, long RootAddress) Encode(long address)
    {
        // Objects point at one another, but no size depends on an address: one pass finds the places, the next uses them.
        var bytes = new ByteWriter();
        long heapAddress = 0;
        for (int pass = 0; pass < 2; pass++)
        {
            (bytes, stringData, heap) = (new ByteWriter(), new ByteWriter(), new GlobalHeap(heapAddress));
            foreach (Placed placed in objects)
            {
                placed.Address = address + bytes.Length;
                bytes.Bytes(placed.Encode());
            }

            stringDataAddress = address + bytes.Length;
            heapAddress = stringDataAddress + stringData.Length;
            bytes.Bytes(stringData.Written).Bytes(heap.Finish());
        }

        return (bytes.ToArray(), byNode[root].Address);
    }

    private static void AddText(ObjectHeader header, string name, string text)
    {
        // An empty text has one byte and no extent, as NetCDF writes it.
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        byte[] space = bytes.Length > 0 ? Dataspace() : NullDataspace;
        header.AddAttribute(name, FixedStringType(Math.Max(1, bytes.Length)), space, bytes);
    }

    private static void AddNumbers(ObjectHeader header, string name, Array numbers) => header.AddAttribute(
        name, NumberType(NumericArrays.TypeOf(numbers)), Dataspace(numbers.Length), NumericArrays.BytesOf(numbers));

    private void Collect(Hdf5Node node)
    {
        if (byNode.TryGetValue(node, out Placed? linked))
        {
            linked.Links++;
            return;
        }

        if (node.Dimensions is null)
        {
            objects.Add(byNode[node] = new Placed(() => EncodeGroup(node)));
            foreach (Hdf5Node child in node.Children.Values)
            {
                Collect(child);
            }

            return;
        }

        // NetCDF refuses a fill value of another type than its variable's.
        Array? fill = node.Attributes.GetValueOrDefault("_FillValue") as Array;
        if (fill is null or string[] || fill.Length != 1 || NumericArrays.TypeOf(fill) != node.Numbers?.Type)
        {
            node.Attributes.Remove("_FillValue");
            fill = null;
        }

        Action<ObjectHeader>? storage = node.Numbers?.Finish(fill is null ? null : NumericArrays.BytesOf(fill).ToArray());
        Scale[] axes = [.. node.Dimensions.Select(FindScale)];
        objects.Add(byNode[node] = new Placed(() => EncodeVariable(node, axes, storage)));
        for (int axis = 0; axis < axes.Length; axis++)
        {
            axes[axis].Uses.Add(new Use(byNode[node], axis));
        }
    }

    private Scale FindScale(Dimension dimension)
    {
        if (scales.Find(scale => scale.Dimension == dimension) is { } known)
        {
            return known;
        }

        bool isTaken = root.Children.ContainsKey(dimension.Name) || scales.Exists(scale => scale.Name == dimension.Name);
        string name = isTaken ? Invariant($"{dimension.Name}_{dimension.Length}") : dimension.Name;
        var added = new Scale(dimension, name, scales.Count);
        objects.Add(added.Place = new Placed(() => EncodeScale(added)));
        scales.Add(added);
        return added;
    }

    private byte[] EncodeGroup(Hdf5Node group)
    {
        List<Scale> dimensions = group == root ? scales : [];
        ObjectHeader header = new ObjectHeader()
            .Add(MessageType.LinkInfo, LinkInfo(dimensions.Count + group.Children.Count))
            .Add(MessageType.GroupInfo, [0, 0]);
        int order = 0;
        foreach (Scale scale in dimensions)
        {
            header.Add(MessageType.Link, Link(scale.Name, order++, scale.Place!.Address));
        }

        foreach ((string name, Hdf5Node child) in group.Children)
        {
            header.Add(MessageType.Link, Link(name, order++, byNode[child].Address));
        }

        AddAttributes(header, group);
        return header.Finish();
    }

    private byte[] EncodeVariable(Hdf5Node variable, Scale[] axes, Action<ObjectHeader>? storage)
    {
        ObjectHeader header = new ObjectHeader()
            .Add(MessageType.Dataspace, Dataspace(Array.ConvertAll(axes, scale => scale.Dimension.Length)))
            .Add(MessageType.Datatype, variable.Numbers is { } numbers ? NumberType(numbers.Type) : VariableStringType);
        storage?.Invoke(header);
        if (byNode[variable].Links is > 1 and var links)
        {
            header.Add(MessageType.ReferenceCount, new ByteWriter().Bytes(0).Int(links).ToArray());
        }

        if (variable.Strings is { } strings)
        {
            long address = strings.Length > 0 ? stringDataAddress + stringData.Length : ByteWriter.Undefined;
            header.Add(MessageType.FillValue, FillValue(null, isChunked: false));
            header.Add(MessageType.Layout, ContiguousLayout(address, (long)strings.Length * HeapPointerBytes));
            stringData.Bytes(StorePointers(strings));
        }

        if (axes.Length > 0)
        {
            var pointers = new ByteWriter();
            foreach (Scale scale in axes)
            {
                heap.Add(new ByteWriter().Long(scale.Place!.Address).Written, 1, pointers);
            }

            AddNumbers(header, "_Netcdf4Coordinates", Array.ConvertAll(axes, scale => scale.Id));
            header.AddAttribute("DIMENSION_LIST", ReferenceListType, Dataspace(axes.Length), pointers.Written);
        }

        AddAttributes(header, variable);
        return header.Finish();
    }

    private static byte[] EncodeScale(Scale scale)
    {
        int length = scale.Dimension.Length;
        ObjectHeader header = new ObjectHeader()
            .Add(MessageType.Dataspace, Dataspace(length))
            .Add(MessageType.Datatype, NumberType(StoredType.Float32))
            .Add(MessageType.FillValue, FillValue(null, isChunked: false))
            .Add(MessageType.Layout, ContiguousLayout(ByteWriter.Undefined, (long)length * sizeof(float)));
        AddText(header, "CLASS", "DIMENSION_SCALE\0");
        AddText(header, "NAME", Invariant($"{PureDimension}{length,10}\0"));
        header.AddAttribute("_Netcdf4Dimid", NumberType(StoredType.Int32), Dataspace(), new ByteWriter().Int(scale.Id).Written);

        // Readers go from variable to dimension, so cutting this list short where it would not fit loses nothing.
        var uses = new ByteWriter();
        foreach (Use use in scale.Uses.Take(ObjectHeader.MostAttributeBytes / BackReferenceBytes))
        {
            uses.Long(use.Variable.Address).Long(use.Axis);
        }

        header.AddAttribute("REFERENCE_LIST", BackReferenceType, Dataspace(uses.Length / BackReferenceBytes), uses.Written);
        return header.Finish();
    }

    private void AddAttributes(ObjectHeader header, Hdf5Node node)
    {
        foreach ((string name, object value) in node.Attributes)
        {
            switch (value)
            {
                case string text when Encoding.UTF8.GetByteCount(text) <= ObjectHeader.MostAttributeBytes:
                    AddText(header, name, text);
                    break;
                case string[] texts when texts.Length * HeapPointerBytes <= ObjectHeader.MostAttributeBytes:
                    header.AddAttribute(name, VariableStringType, Dataspace(texts.Length), StorePointers(texts));
                    break;
                case Array numbers and not string[] when Buffer.ByteLength(numbers) <= ObjectHeader.MostAttributeBytes:
                    AddNumbers(header, name, numbers);
                    break;
                default:
                    // Too long for a header: it goes to the heap, as one string with a line per value.
                    string joined = value as string
                        ?? string.Join('\n', ((Array)value).Cast<object>().Select(item => Invariant($"{item}")));
                    header.AddAttribute(name, VariableStringType, Dataspace(1), StorePointers([joined]));
                    break;
            }
        }
    }

    private byte[] StorePointers(string[] texts)
    {
        var pointers = new ByteWriter();
        foreach (byte[] bytes in texts.Select(Encoding.UTF8.GetBytes))
        {
            heap.Add(bytes, bytes.Length, pointers);
        }

        return pointers.ToArray();
    }

    private sealed class Placed(Func<byte[]> encode)
    {
        public Func<byte[]> Encode => encode;

        public long Address { get; set; }

        public int Links { get; set; } = 1;
    }

    private sealed record Use(Placed Variable, int Axis);

    private sealed record Scale(Dimension Dimension, string Name, int Id)
    {
        public Placed? Place { get; set; }

        public List<Use> Uses { get; } = [];
    }
}
