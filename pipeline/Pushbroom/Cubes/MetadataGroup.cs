namespace Pushbroom.Cubes;

/// <summary>
/// A group of a NetCDF file's small data. Values are a string, a string array, or an array of one numeric type.
/// </summary>
internal sealed class MetadataGroup
{
    public OrderedDictionary<string, object> Attributes { get; } = [];

    public OrderedDictionary<string, MetadataVariable> Variables { get; } = [];

    public OrderedDictionary<string, MetadataGroup> Groups { get; } = [];

    /// <summary>The group at a path such as <c>metadata/adcs</c>, or null.</summary>
    public MetadataGroup? Find(string path) =>
        path.Split('/').Aggregate((MetadataGroup?)this, (group, name) => group?.Groups.GetValueOrDefault(name));

    /// <summary>The group at a path, made if it is not there.</summary>
    public MetadataGroup Ensure(string path)
    {
        MetadataGroup group = this;
        foreach (string name in path.Split('/'))
        {
            group.Groups.TryAdd(name, new MetadataGroup());
            group = group.Groups[name];
        }

        return group;
    }
}

/// <summary>A named axis of a NetCDF variable.</summary>
internal sealed record Dimension(string Name, int Length);

/// <summary>
/// A variable whose values, flattened row by row, are read when they are asked for. No dimensions make a scalar.
/// </summary>
internal sealed record MetadataVariable(IReadOnlyList<Dimension> Dimensions, Func<Array> Read)
{
    public OrderedDictionary<string, object> Attributes { get; init; } = [];

    /// <summary>The same values as their file holds them, if they can be copied so.</summary>
    public Func<DeflatedValues?>? ReadDeflated { get; init; }

    public static MetadataVariable Vector(string dimension, Array values) =>
        new([new Dimension(dimension, values.Length)], () => values);
}

/// <summary>Little-endian numbers, shuffled into byte planes, as one zlib stream.</summary>
internal sealed record DeflatedValues(StoredType Type, byte[] Stream);
