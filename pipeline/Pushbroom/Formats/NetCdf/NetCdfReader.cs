using Pushbroom.Cubes;
using Pushbroom.Formats.Hdf5;
using Pushbroom.Geometry;

namespace Pushbroom.Formats.NetCdf;

/// <summary>Opens the cube of a NetCDF-4 or HDF5 file: HYPSO's of every generation, Pushbroom's own, or any other.</summary>
internal static class NetCdfReader
{
    public static StoredCube Open(string path, string? variable, AxisOrder? axes)
    {
        var file = new Hdf5File(path);
        try
        {
            return Open(file, variable, axes);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private static StoredCube Open(Hdf5File file, string? variable, AxisOrder? axes)
    {
        var warnings = new List<Warning>();
        var tree = new NetCdfTree(file);
        CubeVariables cube = CubeVariables.Find(file.Path, tree, variable);
        cube.ThrowIfUneven(file.Path);
        AxisOrder order = cube.IsPerBand ? AxisOrder.ByPixel : axes ?? FindOrder(tree, cube, warnings);
        IReadOnlyList<Dimension> dimensions = cube.First.Dimensions;
        int bands = cube.IsPerBand ? cube.Parts.Count : dimensions[order.Bands].Length;
        CubeShape shape = CubeShape.Checked(file.Path, cube.First.Length(order.Lines), cube.First.Length(order.Samples), bands);

        bool isProductCube = !cube.IsPerBand && cube.First == ProductLayout.Find(tree, $"products/{cube.Name}");
        MetadataGroup? record = isProductCube ? tree.Root.Find(ProductRecord.GroupName) : null;
        if (record is not null)
        {
            NtnuCompatibility.RestoreSettings(tree.Root);
        }

        BandScaling? scaling = BandScaling.Find(file.Path, cube, shape.Bands);
        ValueEncoding encoding = scaling is null ? cube.First.ReadEncoding() : ValueEncoding.Float32;
        CubeInfo info = Describe(file.Path, tree, cube, shape, encoding, record, warnings);
        info = record is null
            ? info with
            {
                Clock = HypsoMetadata.Clock(tree.Root, info.Capture, shape.Lines, warnings),
                HeaderFields = MapFields(tree),
            }
            : ProductRecord.Read(info, record) with { History = Stages(tree) };
        warnings.AddRange(tree.Skipped.Where(IsCarriedOver).Select(path =>
            new Warning("variable-not-carried", $"The variable {path} has a type that products cannot carry.")));
        var navigation = new StoredNavigation(tree, dimensions[order.Lines], dimensions[order.Samples]);
        info = info with
        {
            Geolocation = info.Geolocation ?? navigation.Choose(record is null ? info.Clock : null, warnings) ?? OnMap(info),
            Acquired = info.Acquired ?? info.Clock?.TimeAt(0),
            TypedWarnings = warnings,
        };

        NetCdfVariable? flags = record is null ? null : ProductLayout.Find(tree, ProductLayout.QualityPath);
        bool hasMask = flags is { Type: StoredType.UInt8, Dimensions: [var lines, var samples] }
            && (lines.Length, samples.Length) == (shape.Lines, shape.Samples);
        var store = new NetCdfStore(file, cube.Parts, order);
        return new StoredCube(
            info, scaling?.Apply(store) ?? store, hasMask ? new NetCdfStore(file, [flags!], AxisOrder.ByPixel) : null);
    }

    private static string[] Stages(NetCdfTree tree) =>
        Array.FindAll(tree.Root.Attributes.Texts(ProductLayout.StagesAttribute) ?? [], stage => stage.Length > 0);

    private static MapGeolocation? OnMap(CubeInfo info) =>
        info.HeaderFields.GetValueOrDefault(MapInfo.Key) is { } text && MapInfo.Parse(text) is { } map
            ? MapGeolocation.From(map, info.Shape.Lines, info.Shape.Samples)
            : null;

    private static bool IsCarriedOver(string path) => path.StartsWith("metadata/", StringComparison.Ordinal);

    private static AxisOrder FindOrder(NetCdfTree tree, CubeVariables cube, List<Warning> warnings)
    {
        if (cube.First.Dimensions is [{ Name: "lines" }, { Name: "samples" }, { Name: "bands" }])
        {
            return AxisOrder.ByPixel;
        }

        AxisOrder? order = AxisOrder.Infer(cube.First.Dimensions, NetCdfBands.WavelengthCounts(tree, cube));
        if (order is null)
        {
            warnings.Add(
                "axes-assumed",
                $"Nothing names the axes of {cube.First.Path}; lines, samples, bands is assumed. --axes gives another.");
        }

        return order ?? AxisOrder.ByPixel;
    }

    private static CubeInfo Describe(
        string path, NetCdfTree tree, CubeVariables cube, CubeShape shape, ValueEncoding encoding, MetadataGroup? record,
        List<Warning> warnings)
    {
        OrderedDictionary<string, object> global = tree.Root.Attributes;
        int sensorSamples = record is null ? shape.Samples : ProductRecord.SensorShape(path, record).Samples;
        CaptureSettings? capture = HypsoMetadata.Settings(path, tree.Root, sensorSamples, warnings);
        Quantity quantity = FindQuantity(global.Text("processing_level"), cube, encoding, isHypso: capture is not null);
        CubeInfo info = capture?.DescribeCounts(path, shape) ?? new CubeInfo(path, shape);
        bool isRaw = capture is not null && quantity == Quantity.Counts;
        string? date = global.Text("date_aquired", "date_acquired", "timestamp_acquired", "time_coverage_start");
        return info with
        {
            Quantity = quantity,
            Units = isRaw ? info.Units : cube.First.Content.Attributes.Text("units"),
            DarkLevel = isRaw ? info.DarkLevel : 0,
            SaturationLevel = isRaw ? info.SaturationLevel : null,
            Encoding = isRaw && encoding is { Type: StoredType.UInt16, NoData: null }
                ? encoding with { NoData = ushort.MaxValue }
                : encoding,
            Bands = NetCdfBands.Read(tree, cube, shape.Bands, warnings) ?? info.Bands,
            IsResampled = capture is { IsHypso2: false } && !isRaw, // NTNU's HYPSO-1 radiance has been through the smile spline.
            Acquired = date is not null && Instant.TryParse(date, out Instant acquired) ? acquired : null,
            Metadata = tree.Root,
            InputFiles = [path],
        };
    }

    /// <summary>Older L1A files call their counts Lt, so the level comes before the name.</summary>
    private static Quantity FindQuantity(string? level, CubeVariables cube, ValueEncoding encoding, bool isHypso)
    {
        bool Mentions(string word) => cube.Name.Contains(word, StringComparison.OrdinalIgnoreCase);
        bool looksRaw = isHypso && level is null && encoding is { IsInteger: true, IsScaled: false };
        if (cube.Name == "dn" || (cube.Name == "Lt" && (looksRaw || level?.Trim().ToUpperInvariant() is "L1A" or "1A")))
        {
            return Quantity.Counts;
        }

        if (cube.Name == "rhorc")
        {
            return Quantity.Rhorc;
        }

        if (cube.Name == "Lt" || Mentions("radiance"))
        {
            return Quantity.Radiance;
        }

        return cube.Name is "rhot" or "rhos" || Mentions("reflectance") ? Quantity.Reflectance : Quantity.Unknown;
    }

    /// <summary>NEON's files hold an ENVI map info as a string variable.</summary>
    private static Dictionary<string, string> MapFields(NetCdfTree tree) =>
        tree.Variables.Find(variable => variable.Name == "Map_Info")?.Content.Read() is string[] and [var mapInfo]
            ? new Dictionary<string, string> { [MapInfo.Key] = $"{{{mapInfo.Trim('{', '}', ' ')}}}" }
            : [];
}
