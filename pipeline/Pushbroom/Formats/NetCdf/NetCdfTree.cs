using System.Runtime.CompilerServices;
using PureHDF;
using PureHDF.VOL.Native;
using Pushbroom.Cubes;
using Pushbroom.Formats.Hdf5;

namespace Pushbroom.Formats.NetCdf;

/// <summary>
/// The groups, attributes and variables of an HDF5 file, as NetCDF sees them. Variables' values stay in the file.
/// </summary>
internal sealed class NetCdfTree
{
    private const int DeepestGroup = 24;
    private const int MostObjects = 100_000;

    private readonly Hdf5File file;
    private readonly Dictionary<int, string> dimensionNames = [];
    private readonly Dictionary<ulong, string> namesByAddress = [];
    private readonly List<Action> namings = [];
    private int objects;

    public NetCdfTree(Hdf5File file)
    {
        this.file = file;
        Root = file.Guard(() =>
        {
            namesByAddress[PureHdfInternals.AddressOf(file.Root)] = "";
            MetadataGroup root = ReadGroup(file.Root, "", 0);
            namings.ForEach(name => name());
            return root;
        });
    }

    public MetadataGroup Root { get; }

    /// <summary>Whether the file is as we wrote it.</summary>
    public bool IsSealed => file.Seal is not null;

    public List<NetCdfVariable> Variables { get; } = [];

    /// <summary>The paths of variables whose types cannot be carried into a product.</summary>
    public List<string> Skipped { get; } = [];

    public NetCdfVariable? Find(string path) => Variables.Find(variable => variable.Path == path.TrimStart('/'));

    /// <summary>All variables, those that share most of their path with one first.</summary>
    public IEnumerable<NetCdfVariable> Near(NetCdfVariable one) => Variables.OrderByDescending(variable =>
        variable.GroupPath.Split('/').Zip(one.GroupPath.Split('/')).TakeWhile(pair => pair.First == pair.Second).Count());

    private static bool IsBookkeeping(string attribute) => attribute
        is "CLASS" or "NAME" or "DIMENSION_LIST" or "DIMENSION_LABELS" or "REFERENCE_LIST"
        or "_Netcdf4Dimid" or "_Netcdf4Coordinates" or "_NCProperties" or "_nc3_strict";

    /// <summary>Copies the user's attributes, and returns the bookkeeping ones unread.</summary>
    private static Dictionary<string, IH5Attribute> ReadAttributes(IH5Object source, OrderedDictionary<string, object> target)
    {
        var bookkeeping = new Dictionary<string, IH5Attribute>();
        foreach (IH5Attribute attribute in source.Attributes())
        {
            if (IsBookkeeping(attribute.Name))
            {
                bookkeeping[attribute.Name] = attribute;
            }
            else if (Hdf5Values.Read(attribute) is { } value)
            {
                target[attribute.Name] = value;
            }
        }

        return bookkeeping;
    }

    private MetadataGroup ReadGroup(IH5Group source, string prefix, int depth)
    {
        var group = new MetadataGroup();
        ReadAttributes(source, group.Attributes);
        foreach (IH5Object child in source.Children())
        {
            if (++objects > MostObjects || depth > DeepestGroup)
            {
                string cause = Invariant($"it is past the limit of {MostObjects} variables, or of groups {DeepestGroup} deep");
                throw new BadFileException(file.Path, cause, "Copy the cube to a file of its own.");
            }

            // Links may lead back to a group that is already read.
            bool isNew = child is NativeObject && namesByAddress.TryAdd(PureHdfInternals.AddressOf(child), child.Name);
            if (child is IH5Group subgroup && isNew)
            {
                group.Groups[child.Name] = ReadGroup(subgroup, $"{prefix}{child.Name}/", depth + 1);
            }
            else if (child is NativeDataset dataset)
            {
                ReadDataset(dataset, prefix + child.Name, group);
            }
        }

        return group;
    }

    private void ReadDataset(NativeDataset dataset, string path, MetadataGroup group)
    {
        int[] lengths = Array.ConvertAll(dataset.Space.Dimensions, length => (int)Math.Min(length, int.MaxValue));
        var dimensions = new Dimension[lengths.Length];
        var content = new MetadataVariable(dimensions, () => Hdf5Values.Read(file, dataset))
        {
            ReadDeflated = () => Hdf5Values.ReadDeflated(file, dataset),
        };
        Dictionary<string, IH5Attribute> bookkeeping = ReadAttributes(dataset, content.Attributes);
        object? Kept(string name) =>
            bookkeeping.TryGetValue(name, out IH5Attribute? attribute) ? Hdf5Values.Read(attribute) : null;

        if (Kept("_Netcdf4Dimid") is int[] and [var id] && bookkeeping.ContainsKey("CLASS"))
        {
            dimensionNames[id] = dataset.Name;
        }

        if (Kept("NAME") is string name && name.StartsWith("This is a netCDF dimension but not", StringComparison.Ordinal))
        {
            return;
        }

        if (dataset.Space.Type == H5DataspaceType.Null
            || (Hdf5Values.NumericType(dataset.Type) is null && !Hdf5Values.IsText(dataset.Type)))
        {
            Skipped.Add(path);
            return;
        }

        group.Variables[dataset.Name] = content;
        Variables.Add(new NetCdfVariable(path, dataset, content));

        // A dimension may be listed after the variables that use it.
        namings.Add(() =>
        {
            string?[] names = Kept("_Netcdf4Coordinates") is int[] ids
                ? Array.ConvertAll(ids, dimensionNames.GetValueOrDefault)
                : Kept("CLASS") is "DIMENSION_SCALE" ? [dataset.Name]
                : AttachedNames(bookkeeping, Kept("DIMENSION_LABELS") as string[]);
            for (int axis = 0; axis < lengths.Length; axis++)
            {
                bool isNamed = axis < names.Length && !string.IsNullOrEmpty(names[axis]);
                dimensions[axis] = new Dimension(isNamed ? names[axis]! : Invariant($"dim_{lengths[axis]}"), lengths[axis]);
            }
        });
    }

    /// <summary>Older NetCDF files and plain HDF5 ones name their axes by references to scales, or by labels.</summary>
    private string?[] AttachedNames(Dictionary<string, IH5Attribute> bookkeeping, string[]? labels)
    {
        if (labels is not null || !bookkeeping.TryGetValue("DIMENSION_LIST", out IH5Attribute? list))
        {
            return labels ?? [];
        }

        return Array.ConvertAll(list.Read<NativeObjectReference1[]?[]>(), scales =>
            scales is [var first, ..]
                ? namesByAddress.GetValueOrDefault(Unsafe.BitCast<NativeObjectReference1, ulong>(first))
                : null);
    }
}
