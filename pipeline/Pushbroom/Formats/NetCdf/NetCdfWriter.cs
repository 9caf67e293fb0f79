using System.Runtime.InteropServices;
using Pushbroom.Cubes;
using Pushbroom.Formats.Hdf5;
using Pushbroom.Formats.NetCdf;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>Writes a streamed cube as NetCDF-4 in HYPSO's layout. The file gets its name only on <see cref="Commit"/>.</summary>
public sealed class NetCdfWriter : IBlockSink, IDisposable
{
    private readonly CubeInfo info;
    private readonly OutputFile file;
    private readonly Hdf5Writer writer;
    private readonly ValueEncoding encoding;
    private readonly NetCdfLayout layout;
    private readonly Dimension[] pixelAxes;
    private readonly Hdf5Dataset values;
    private readonly Hdf5Dataset quality;
    private readonly Hdf5Dataset[] navigation;
    private readonly int[] navigationIndices;
    private readonly StoredType navigationType;
    private readonly ThreadLocal<NavigationLine> locatedLines;
    private readonly List<Action> lateLayers = [];
    private int linesWritten;

    /// <summary>Starts the file for a cube with this description. The cube must stay open until the commit.</summary>
    public NetCdfWriter(string path, CubeInfo info, NetCdfOptions? options = null)
        : this(path, info, options ?? new NetCdfOptions(), ValueCodec.ForWriting(info))
    {
    }

    private NetCdfWriter(string path, CubeInfo info, NetCdfOptions options, ValueEncoding encoding)
    {
        this.info = info;
        this.encoding = encoding;
        layout = options.Layout;
        file = new OutputFile(path, info.InputFiles);
        writer = new Hdf5Writer(file);
        pixelAxes = [new Dimension("lines", info.Shape.Lines), new Dimension("samples", info.Shape.Samples)];
        ProductLayout.DescribeFile(writer.Root, info, options);
        ExtentAttributes.Refresh(writer.Root.Attributes, info);
        Hdf5Node cube = writer.AddVariable(
            layout.Place($"products/{ProductLayout.CubeName(info)}"),
            encoding.Type,
            [.. pixelAxes, new Dimension("bands", info.Shape.Bands)],
            options.Compresses ? info.Shape.LinesPerBlock : null);
        ProductLayout.DescribeCube(cube, info, encoding, layout);
        values = cube.Numbers!;
        locatedLines = new(() => new NavigationLine(info.Shape.Samples));
        navigationType = ProductLayout.NavigationType(info);
        navigation = [.. ProductLayout.NavigationLayers(info).Select(AddNavigation)];
        navigationIndices = Array.ConvertAll(ProductLayout.NavigationLayers(info), layer => layer.IndexInLine);
        Hdf5Node flags = writer.AddVariable(layout.Place(ProductLayout.QualityPath), StoredType.UInt8, pixelAxes, null);
        ProductLayout.DescribeQuality(flags);
        quality = flags.Numbers!;
    }

    /// <inheritdoc/>
    public void Accept(LineBlock block)
    {
        if (encoding.Type == StoredType.Float32)
        {
            Write(block, MemoryMarshal.AsBytes(block.Values));
            return;
        }

        using var stored = new Scratch<byte>(block.Values.Length * encoding.BytesPerValue);
        ValueCodec.Encode(encoding, block.Values, stored.Span);
        Write(block, stored.Span);
    }

    /// <summary>Finishes the file, once the whole cube has been run, and gives it its name.</summary>
    public void Commit()
    {
        Finish();
        Publish();
    }

    /// <summary>Removes the file, unless it was committed.</summary>
    public void Dispose()
    {
        file.Dispose();
        locatedLines.Dispose();
    }

    /// <summary>Writes a whole cube. One that comes straight from a file keeps its type and every bit of its values.</summary>
    internal static void Write(Cube cube, string path, NetCdfOptions options)
    {
        // CF has one scale and offset for a whole variable.
        StoredCube? stored = cube is StoredCube { Encoding: { PerBand: null, AlphaBand: null } } packed ? packed : null;
        using var product = new NetCdfWriter(path, cube.Info, options, stored?.Encoding ?? ValueCodec.ForWriting(cube.Info));
        cube.Run(stored is null ? product : new ExactCopy(product, stored));
        product.Commit();
    }

    /// <summary>
    /// Adds a variable of one number per pixel, by its path in the grouped layout. It gets its coordinates like every other.
    /// The array may be filled at any time before the commit.
    /// </summary>
    internal void AddLayer(string path, Array pixels, string longName, string units) => lateLayers.Add(() =>
    {
        Hdf5Node layer = writer.AddVariable(layout.Place(path), pixelAxes, pixels);
        layer.Attributes["long_name"] = longName;
        layer.Attributes["units"] = units;
    });

    /// <summary>Sets an attribute of the group at a path: a string, or an array of numbers.</summary>
    internal void SetAttribute(string groupPath, string name, object value) =>
        (groupPath == "products" ? Group(groupPath) : writer.Group(groupPath)).Attributes[name] = value;

    /// <summary>The first half of <see cref="Commit"/>: the file is whole, under its temporary name.</summary>
    internal void Finish()
    {
        if (linesWritten != info.Shape.Lines)
        {
            throw new InvalidOperationException("Run the cube into the writer exactly once before committing it.");
        }

        lateLayers.ForEach(add => add());
        if (info.Surface is { } surface)
        {
            ProductSurface.Write(writer, layout, pixelAxes, surface);
        }

        ProductLayout.AddAxisVariables(writer, info, layout);
        ProductCoordinates.Attach(writer.Root, Group("products"), navigation.Length > 0 ? Group("navigation") : null);
        if (layout == NetCdfLayout.Grouped)
        {
            NtnuCompatibility.AddOtherNames(writer, info);
        }

        if (info.Metadata?.Find("metadata") is { } metadata)
        {
            writer.AddGroup("metadata", metadata);
        }

        if (info.Metadata?.Find("logfiles") is { } logs)
        {
            writer.AddGroup("logfiles", logs);
        }

        writer.AddGroup(ProductRecord.GroupName, ProductRecord.Write(info));
        NtnuCompatibility.Complete(writer, info);
        writer.Finish();
    }

    /// <summary>The second half of <see cref="Commit"/>.</summary>
    internal void Publish() => file.Commit();

    private Hdf5Node Group(string groupedPath) => layout == NetCdfLayout.Flat ? writer.Root : writer.Group(groupedPath);

    private Hdf5Dataset AddNavigation(ProductLayout.Layer layer)
    {
        Hdf5Node variable = writer.AddVariable(layout.Place($"navigation/{layer.Name}"), navigationType, pixelAxes, null);
        ProductLayout.DescribeLayer(variable, layer, navigationType);
        return variable.Numbers!;
    }

    private void Write(LineBlock block, ReadOnlySpan<byte> stored)
    {
        values.Write(block.FirstLine, stored);
        WriteQuality(block);
        if (info.Geolocation is { } geolocation)
        {
            WriteNavigation(geolocation, block);
        }

        Interlocked.Add(ref linesWritten, block.Lines);
    }

    private void WriteQuality(LineBlock block)
    {
        using var flags = new Scratch<byte>(block.Quality.Length);
        MemoryMarshal.AsBytes(block.Quality).CopyTo(flags.Span);
        for (int line = 0; line < block.Lines; line++)
        {
            if (info.Geolocation?.IsBridged(block.FirstLine + line) == true)
            {
                foreach (ref byte pixel in flags.Span.Slice(line * block.Samples, block.Samples))
                {
                    pixel |= ProductLayout.BridgedFlag;
                }
            }
        }

        quality.Write(block.FirstLine, flags.Span);
    }

    private void WriteNavigation(Geolocation geolocation, LineBlock block)
    {
        int rowBytes = block.Samples * ValueEncoding.BytesOf(navigationType);
        int layerBytes = block.Lines * rowBytes;
        using var layers = new Scratch<byte>(navigation.Length * layerBytes);
        NavigationLine located = locatedLines.Value!;
        for (int line = 0; line < block.Lines; line++)
        {
            block.Locate(geolocation, line, located);
            for (int layer = 0; layer < navigation.Length; layer++)
            {
                Span<byte> row = layers.Span.Slice(layer * layerBytes + line * rowBytes, rowBytes);
                if (navigationType == StoredType.Float64)
                {
                    located.Layer(navigationIndices[layer]).CopyTo(StoredBytes.As<double>(row));
                }
                else
                {
                    Kernels.Conversion.Narrow(located.Layer(navigationIndices[layer]), StoredBytes.As<float>(row));
                }
            }
        }

        for (int layer = 0; layer < navigation.Length; layer++)
        {
            navigation[layer].Write(block.FirstLine, layers.Span.Slice(layer * layerBytes, layerBytes));
        }
    }

    private sealed class ExactCopy(NetCdfWriter product, StoredCube source) : IBlockSink
    {
        public void Accept(LineBlock block)
        {
            using var stored = new Scratch<byte>(block.Values.Length * source.Encoding.BytesPerValue);
            source.ReadStored(block.FirstLine, block.Lines, stored.Span);
            product.Write(block, stored.Span);
        }
    }
}
