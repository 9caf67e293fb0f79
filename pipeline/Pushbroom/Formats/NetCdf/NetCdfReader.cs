using Pushbroom.Cubes;
using Pushbroom.Formats.Hdf5;

namespace Pushbroom.Formats.NetCdf;

/// <summary>Opens the cube of a NetCDF-4 or HDF5 file: HYPSO's of every generation, Pushbroom's own, or any other.</summary>
internal static class NetCdfReader
{
    public static StoredCube Open(string path, string? variable, AxisOrder? axes)
    {
        var file = new Hdf5File(path);
        try
        {
            var tree = new NetCdfTree(file);
            List<CubeVariables> arms = CubeVariables.Find(path, tree, variable);
            List<StoredCube> cubes = [.. arms.Select((arm, index) => Open(file, tree, arm, axes, needsPlaces: index == 0))];
            return cubes is [var only] && Missions.PrismaArm(arms[0].First) is null ? only : JoinedBands.Of(cubes);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private static StoredCube Open(Hdf5File file, NetCdfTree tree, CubeVariables cube, AxisOrder? axes, bool needsPlaces)
    {
        var warnings = new List<Warning>();
        cube.ThrowIfUneven(file.Path);
        AxisOrder order = cube.IsPerBand ? AxisOrder.ByPixel : axes ?? FindOrder(tree, cube, warnings);
        Dimension bands = cube.IsPerBand ? new Dimension("bands", cube.Parts.Count) : cube.First.Dimensions[order.Bands];
        var shape = CubeShape.Checked(file.Path, cube.First.Length(order.Lines), cube.First.Length(order.Samples), bands.Length);

        bool isProductCube = !cube.IsPerBand && cube.First == ProductLayout.Find(tree, $"products/{cube.Name}");
        MetadataGroup? record = isProductCube ? tree.Root.Find(ProductRecord.GroupName) : null;
        if (record is not null)
        {
            NtnuCompatibility.RestoreSettings(tree.Root);
        }

        CubeInfo info = Describe(file.Path, tree, cube, shape, record, warnings);
        info = Missions.PrismaArm(cube.First) is { } arm
            ? Missions.DescribePrisma(info, cube.First, arm, warnings)
            : info with
            {
                Bands = new NetCdfBands(tree, cube, bands).Read(info.Capture is null ? null : "nm", warnings)
                    ?? info.Bands
            };
        info = record is not null ? ProductRecord.Read(info, record) with { History = Stages(tree) } : info with
        {
            Clock = HypsoMetadata.Clock(tree.Root, info.Capture, shape.Lines, warnings)
                ?? (info.Capture is null ? StoredTimes.Clock(tree, cube.First, cube.First.Dimensions[order.Lines]) : null),
            HeaderFields = NetCdfPlaces.MapFields(tree),
        };
        info = HypsoSettings.Settle(info, warnings);
        info = info.Capture is null ? AvirisName.Describe(info, Path.GetFileName(file.Path)) : info;
        warnings.AddRange(tree.Skipped.Where(IsCarriedOver).Select(path =>
            new Warning("variable-not-carried", $"The variable {path} has a type that products cannot carry.")));
        info = WithLegendOfHeader(info) with { Acquired = info.Acquired ?? info.Clock?.TimeAt(0), TypedWarnings = warnings };
        info = needsPlaces ? NetCdfPlaces.Attach(info, tree, cube.First, order, isProduct: record is not null) : info;
        info = record is null ? info : info with { Surface = ProductSurface.Read(file, tree, shape) };

        NetCdfVariable? flags = record is null ? null : ProductLayout.Find(tree, ProductLayout.QualityPath);
        bool hasMask = flags is { Type: StoredType.UInt8, Dimensions: [var lines, var samples] }
            && (lines.Length, samples.Length) == (shape.Lines, shape.Samples);
        var values = new NetCdfStore(file, cube.Parts, order);
        info = file.LinkedPaths.Count > 0 ? info with { InputFiles = [.. info.InputFiles, .. file.LinkedPaths] } : info;
        return new StoredCube(info, values, hasMask ? new NetCdfStore(file, [flags!], AxisOrder.ByPixel) : null);
    }

    private static string[] Stages(NetCdfTree tree) =>
        Array.FindAll(tree.Root.Attributes.Texts(ProductLayout.StagesAttribute) ?? [], stage => stage.Length > 0);

    private static bool IsCarriedOver(string path) => path.StartsWith("metadata/", StringComparison.Ordinal);

    private static AxisOrder FindOrder(NetCdfTree tree, CubeVariables cube, List<Warning> warnings)
    {
        if (cube.First.Dimensions is [{ Name: "lines" }, { Name: "samples" }, { Name: "bands" }])
        {
            return AxisOrder.ByPixel;
        }

        AxisOrder? order = AxisOrder.Infer(AxisNames.Of(tree, cube.First), NetCdfBands.WavelengthCounts(tree, cube));
        if (order is null)
        {
            warnings.Add(
                "axes-assumed",
                $"Nothing names the axes of {cube.First.Path}; lines, samples, bands is assumed. See {InputKeys.Axes}.");
        }

        return order ?? AxisOrder.ByPixel;
    }

    private static CubeInfo Describe(
        string path, NetCdfTree tree, CubeVariables cube, CubeShape shape, MetadataGroup? record, List<Warning> warnings)
    {
        OrderedDictionary<string, object> own = cube.First.Content.Attributes;
        ValueEncoding encoding = BandScaling.EncodingOf(path, cube, shape.Bands);
        CubeShape captured = record is null ? shape : ProductRecord.SensorShape(path, record);
        CaptureSettings? capture = HypsoSettings.Read(path, tree.Root, captured, isProduct: record is not null, warnings);
        Quantity quantity =
            FindQuantity(tree.Root.Attributes.Text("processing_level"), cube, encoding, isHypso: capture is not null);
        CubeInfo info = capture?.DescribeCounts(path, shape) ?? new CubeInfo(path, shape);
        bool isRaw = capture is not null && quantity == Quantity.Counts;
        string? units = own.Text("units", "unit");
        info = info with
        {
            Quantity = quantity,
            Units = isRaw ? info.Units : units?.ToLowerInvariant() is "unitless" or "dimensionless" or "none" ? "1" : units,
            DarkLevel = isRaw ? info.DarkLevel : 0,
            SaturationLevel = isRaw ? info.SaturationLevel : null,
            Encoding = isRaw && encoding is { Type: StoredType.UInt16, NoData: null }
                ? encoding with { NoData = ushort.MaxValue }
                : encoding,
            IsResampled = capture is { IsHypso2: false } && !isRaw, // NTNU's HYPSO-1 radiance has been through the smile spline.
            Acquired = StoredTimes.Start(tree, cube.First),
            Metadata = tree.Root,
            InputFiles = [path],
        };
        info = NetCdfLegend.Read(info, own);
        return record is not null ? info with { Reflectance = KindOfProduct(cube.Name) } : Quantities.Infer(
            info, cube.Name, own.Text("standard_name"), own.Text("long_name"), own.Text("description"), cube.First.GroupPath);
    }

    private static ReflectanceKind KindOfProduct(string name) => name is "rhos" or "Rrs" ? Quantities.KindOf(name) : default;

    /// <summary>Release 0.1.0 kept a classification's legend among its header's fields.</summary>
    private static CubeInfo WithLegendOfHeader(CubeInfo info)
    {
        var header = new EnviHeader(info.Source, new(info.HeaderFields), []);
        return EnviLegend.Take(header, info) with { HeaderFields = header.Fields };
    }

    /// <summary>By HYPSO's names. Older L1A files call their counts Lt, so the level comes before the name.</summary>
    private static Quantity FindQuantity(string? level, CubeVariables cube, ValueEncoding encoding, bool isHypso)
    {
        bool looksRaw = isHypso && level is null && encoding is { IsInteger: true, IsScaled: false };
        return cube.Name switch
        {
            "dn" => Quantity.Counts,
            "Lt" when looksRaw || level?.Trim().ToUpperInvariant() is "L1A" or "1A" => Quantity.Counts,
            "rhorc" => Quantity.Rhorc,
            _ => Quantity.Unknown,
        };
    }
}
