using Pushbroom.Cubes;
using Pushbroom.Formats.Hdf5;

namespace Pushbroom.Formats.NetCdf;

/// <summary>
/// Gives every variable of a product its coordinates. xarray and GDAL look for them only in the variable's own group, so each
/// group gets links to them: further names for the same stored values.
/// </summary>
internal static class ProductCoordinates
{
    public const string Wavelength = "wavelength";

    /// <summary>Call it once all layers are in the tree, and before the metadata is.</summary>
    public static void Attach(Hdf5Node root, Hdf5Node cubeGroup, Hdf5Node? navigation)
    {
        List<(string Name, Hdf5Node Variable)> coordinates = [];
        foreach ((string name, Hdf5Node? group) in (ReadOnlySpan<(string, Hdf5Node?)>)
            [("longitude", navigation), ("latitude", navigation), (Wavelength, cubeGroup)])
        {
            if (group?.Children.GetValueOrDefault(name) is { } variable)
            {
                coordinates.Add((name, variable));
            }
        }

        Attach(root, coordinates);
    }

    private static void Attach(Hdf5Node group, List<(string Name, Hdf5Node Variable)> coordinates)
    {
        foreach (Hdf5Node child in group.Children.Values.ToArray())
        {
            if (child.Dimensions is not { } axes)
            {
                Attach(child, coordinates);
            }
            else if (!coordinates.Exists(coordinate => coordinate.Variable == child))
            {
                Attach(group, child, coordinates.FindAll(coordinate => Spans(axes, coordinate.Variable)));
            }
        }
    }

    private static void Attach(Hdf5Node group, Hdf5Node variable, List<(string Name, Hdf5Node Variable)> coordinates)
    {
        foreach ((string name, Hdf5Node coordinate) in coordinates)
        {
            group.Children[name] = coordinate;
        }

        if (coordinates.Count > 0)
        {
            variable.Attributes["coordinates"] = string.Join(' ', coordinates.Select(coordinate => coordinate.Name));
        }
    }

    private static bool Spans(IReadOnlyList<Dimension> axes, Hdf5Node coordinate) => coordinate.Dimensions!.All(axes.Contains);
}
