using System.Runtime.InteropServices;
using Pushbroom.Cubes;
using Pushbroom.Formats.Hdf5;

namespace Pushbroom.Formats.NetCdf;

/// <summary>A product's layer of water, land and cloud. It lies beside the quality flags, which keep their meaning.</summary>
internal static class ProductSurface
{
    private const string Path = "quality/surface";

    /// <summary>Call it once the cube has been run, when no line needs to be read again.</summary>
    public static void Write(Hdf5Writer writer, NetCdfLayout layout, Dimension[] pixelAxes, SurfaceLayer layer)
    {
        Hdf5Node variable = writer.AddVariable(layout.Place(Path), StoredType.UInt8, pixelAxes, null);
        variable.Attributes["long_name"] = "what the pixel shows; a binned one may show several kinds";
        variable.Attributes["flag_masks"] = new[] { (byte)Surface.Water, (byte)Surface.Land, (byte)Surface.Cloud };
        variable.Attributes["flag_meanings"] = "water land cloud";
        for (int line = 0; line < layer.Lines; line++)
        {
            variable.Numbers!.Write(line, MemoryMarshal.AsBytes(layer.Line(line)));
        }
    }

    /// <summary>The layer, if the product has one. Its lines are read as they are asked for.</summary>
    public static SurfaceLayer? Read(Hdf5File file, NetCdfTree product, CubeShape shape)
    {
        if (ProductLayout.Find(product, Path) is not { Type: StoredType.UInt8, Dimensions: [var lines, var samples] } variable
            || (lines.Length, samples.Length) != (shape.Lines, shape.Samples))
        {
            return null;
        }

        var store = new NetCdfStore(file, [variable], AxisOrder.ByPixel);
        return new SurfaceLayer(shape.Lines, shape.Samples, line =>
        {
            var surfaces = new Surface[shape.Samples];
            store.Read(new Region(line, line + 1, 0, shape.Samples), MemoryMarshal.AsBytes(surfaces.AsSpan()));
            return surfaces;
        });
    }
}
