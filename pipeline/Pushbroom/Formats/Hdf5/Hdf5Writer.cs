using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Formats.Hdf5;

/// <summary>A group or variable of a file being written.</summary>
internal sealed class Hdf5Node
{
    public OrderedDictionary<string, object> Attributes { get; } = [];

    /// <summary>A variable may be the child of several groups. It is then stored once, with a hard link from each.</summary>
    public OrderedDictionary<string, Hdf5Node> Children { get; } = [];

    /// <summary>Null for a group.</summary>
    public IReadOnlyList<Dimension>? Dimensions { get; init; }

    public Hdf5Dataset? Numbers { get; init; }

    public string[]? Strings { get; init; }
}

/// <summary>
/// Writes the subset of HDF5 that NetCDF-4 needs. Values go to the file as they come; the tree that describes them follows
/// at the end, then the superblock and the <see cref="Seal"/>. PureHDF's writer cannot make valid NetCDF-4, and does not stream.
/// </summary>
internal sealed class Hdf5Writer(OutputFile file)
{
    private const int SuperblockBytes = 48;
    private const int SmallestCompressedBytes = 1 << 16;
    private const int ChunkBytes = 1 << 20;

    private readonly WriteQueue writes = new(file);
    private readonly List<Seal.Stretch> written = [];
    private long end = SuperblockBytes;

    public Hdf5Node Root { get; } = new();

    /// <summary>The group at a path such as <c>metadata/adcs</c>, made if it is not there.</summary>
    public Hdf5Node Group(string path)
    {
        Hdf5Node group = Root;
        foreach (string name in path.Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            group.Children.TryAdd(name, new Hdf5Node());
            group = group.Children[name];
        }

        return group;
    }

    /// <summary>A variable whose rows the caller then writes through <see cref="Hdf5Node.Numbers"/>.</summary>
    public Hdf5Node AddVariable(string path, StoredType type, IReadOnlyList<Dimension> dimensions, int? rowsPerChunk) =>
        Place(path, new Hdf5Node { Dimensions = dimensions, Numbers = new Hdf5Dataset(this, type, dimensions, rowsPerChunk) });

    /// <summary>A variable with all its values. A large one is compressed.</summary>
    public Hdf5Node AddVariable(string path, IReadOnlyList<Dimension> dimensions, Array values)
    {
        if (values is string[] strings)
        {
            return Place(path, new Hdf5Node { Dimensions = dimensions, Strings = strings });
        }

        ReadOnlySpan<byte> bytes = NumericArrays.BytesOf(values);
        int rows = dimensions.Count > 0 ? dimensions[0].Length : 1;
        int rowBytes = bytes.Length / Math.Max(1, rows);
        int? rowsPerChunk = bytes.Length < SmallestCompressedBytes ? null : Math.Clamp(ChunkBytes / rowBytes, 1, rows);
        Hdf5Node variable = AddVariable(path, NumericArrays.TypeOf(values), dimensions, rowsPerChunk);
        for (int row = 0, step = rowsPerChunk ?? rows; row < rows && rowBytes > 0; row += step)
        {
            variable.Numbers!.Write(row, bytes.Slice(row * rowBytes, Math.Min(step, rows - row) * rowBytes));
        }

        return variable;
    }

    /// <summary>A whole tree, merged into the group at a path.</summary>
    public void AddGroup(string path, MetadataGroup group)
    {
        CopyAttributes(group.Attributes, Group(path));
        foreach ((string name, MetadataVariable variable) in group.Variables)
        {
            CopyAttributes(variable.Attributes, Copy($"{path}/{name}", variable));
        }

        foreach ((string name, MetadataGroup child) in group.Groups)
        {
            AddGroup($"{path}/{name}", child);
        }
    }

    public void Finish()
    {
        var tree = new Hdf5TreeEncoder(Root);
        (byte[] bytes, long rootAddress) = tree.Encode(Allocate(0));
        Write(Allocate(bytes.Length), bytes);
        ByteWriter superblock = new ByteWriter().Bytes(Hdf5File.Signature).Bytes(2, 8, 8, 0);
        Write(0, superblock.Long(0).Long(ByteWriter.Undefined).Long(end).Long(rootAddress).Checksum().Written);
        writes.Write(end, Seal.Encode(written));
        writes.Flush();
    }

    internal long Allocate(long bytes) => Interlocked.Add(ref end, bytes) - bytes;

    /// <inheritdoc cref="WriteQueue.Write"/>
    internal void Write(long address, ReadOnlySpan<byte> bytes, PooledBuffer? holder = null)
    {
        var stretch = new Seal.Stretch(address, bytes.Length, Adler32.Of(bytes));
        lock (written)
        {
            written.Add(stretch);
        }

        writes.Write(address, bytes, holder);
    }

    private static void CopyAttributes(OrderedDictionary<string, object> attributes, Hdf5Node node)
    {
        foreach ((string name, object value) in attributes)
        {
            node.Attributes[name] = value;
        }
    }

    private Hdf5Node Copy(string path, MetadataVariable source)
    {
        if (source.ReadDeflated?.Invoke() is not { } deflated)
        {
            return AddVariable(path, source.Dimensions, source.Read());
        }

        Hdf5Node variable = AddVariable(path, deflated.Type, source.Dimensions, rowsPerChunk: source.Dimensions[0].Length);
        variable.Numbers!.WriteDeflated(deflated.Stream);
        return variable;
    }

    private Hdf5Node Place(string path, Hdf5Node variable)
    {
        int slash = path.LastIndexOf('/');
        Group(path[..Math.Max(0, slash)]).Children[path[(slash + 1)..]] = variable;
        return variable;
    }
}
