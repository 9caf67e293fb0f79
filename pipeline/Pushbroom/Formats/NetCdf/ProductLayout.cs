using Pushbroom.Cubes;
using Pushbroom.Formats.Hdf5;
using Pushbroom.Stages;

namespace Pushbroom.Formats.NetCdf;

/// <summary>The names and CF attributes of a product.</summary>
internal static class ProductLayout
{
    public const string QualityPath = "quality/flags";

    /// <summary>Of the place and not of the values, so it is in the file but in no block's <see cref="PixelQuality"/>.</summary>
    public const byte BridgedFlag = 4;

    public const string StagesAttribute = "processing_stages";
    public const string UnixTimeUnits = "seconds since 1970-01-01 00:00:00";

    private const string GasFlags = "gas_absorption";
    private const string FlatAttribute = "product_format_version";

    public static readonly string[] Levels = ["L1A", "L1B", "L1C", "L1D", "L2A", "L2B"];

    /// <summary>In the order of <see cref="Geometry.NavigationLine"/>.</summary>
    public static readonly Layer[] AllLayers =
    [
        new("latitude", "latitude", "degrees_north"),
        new("longitude", "longitude", "degrees_east"),
        new("solar_zenith", "solar_zenith_angle", "degree"),
        new("solar_azimuth", "solar_azimuth_angle", "degree"),
        new("sensor_zenith", "sensor_zenith_angle", "degree"),
        new("sensor_azimuth", "sensor_azimuth_angle", "degree"),
    ];

    public static readonly Layer Height = new("height", "surface_altitude", "m");

    /// <summary>Where a variable lies, given its path in the grouped layout.</summary>
    public static string Place(this NetCdfLayout layout, string groupedPath) =>
        layout == NetCdfLayout.Flat ? groupedPath[(groupedPath.LastIndexOf('/') + 1)..] : groupedPath;

    public static NetCdfLayout LayoutOf(NetCdfTree product) =>
        product.Root.Groups.ContainsKey("products") ? NetCdfLayout.Grouped : NetCdfLayout.Flat;

    /// <summary>A variable of a product in either layout, by its path in the grouped one.</summary>
    public static NetCdfVariable? Find(NetCdfTree product, string groupedPath) =>
        product.Find(LayoutOf(product).Place(groupedPath));

    public static string CubeName(CubeInfo info) => info.Quantity switch
    {
        Quantity.Radiance => "Lt",
        Quantity.Reflectance when info.Reflectance == ReflectanceKind.Surface => "rhos",
        Quantity.Reflectance when info.Reflectance == ReflectanceKind.RemoteSensing => "Rrs",
        Quantity.Reflectance => "rhot",
        Quantity.Rhorc => "rhorc",
        Quantity.Index => "index",
        Quantity.Classes => "classes",
        _ => "dn",
    };

    /// <summary>
    /// HYPSO's levels: 1A is counts, 1B radiance, 1C with places, 1D reflectance, 2A corrected, 2B derived.
    /// </summary>
    public static string Level(CubeInfo info) => info.Quantity switch
    {
        Quantity.Radiance => info.Geolocation is null ? "L1B" : "L1C",
        Quantity.Reflectance when info.Reflectance == ReflectanceKind.TopOfAtmosphere => "L1D",
        Quantity.Reflectance or Quantity.Rhorc => "L2A",
        Quantity.Index or Quantity.Classes => "L2B",
        _ => "L1A",
    };

    public static Layer[] NavigationLayers(CubeInfo info)
    {
        Layer[] layers = info.Geolocation switch
        {
            null => [],
            { HasAngles: true } => AllLayers,
            _ => AllLayers[..Geometry.NavigationLine.PlaceLayers],
        };
        return info.Geolocation is { HasHeights: true } ? [.. layers, Height] : layers;
    }

    /// <summary>Degrees in 32 bits are rounded by up to a metre, which pixels of under 25 m would show.</summary>
    public static StoredType NavigationType(CubeInfo info) => info.Geolocation is { } places
        && Geometry.GroundSampling.Of(places) is { } sampling && Math.Max(sampling.AlongM, sampling.AcrossM) < 25
            ? StoredType.Float64
            : StoredType.Float32;

    /// <summary>No time of writing is recorded, so the same job always gives the same bytes.</summary>
    public static void DescribeFile(Hdf5Node root, CubeInfo info, NetCdfOptions options)
    {
        OrderedDictionary<string, object> attributes = root.Attributes;
        foreach ((string name, object value) in info.Metadata?.Attributes ?? [])
        {
            attributes[name] = value;
        }

        if (info.Capture is { } capture)
        {
            attributes.TryAdd("instrument", $"{capture.Instrument} Hyperspectral Imager");
        }

        if (info.Acquired is { } acquired)
        {
            attributes["time_coverage_start"] = acquired.ToString();
        }

        string software = $"Pushbroom {ProductVersion.Text}";
        string step = $"{software}: read {info.Name}";
        attributes["Conventions"] = "CF-1.9"; // The first to allow unsigned and 64-bit integers.
        attributes.Remove(FlatAttribute);
        if (options.Layout == NetCdfLayout.Flat)
        {
            attributes[FlatAttribute] = "2.0";
        }

        attributes["processing_level"] = Level(info);
        attributes["history"] = attributes.Text("history") is { } earlier ? $"{earlier}\n{step}" : step;
        attributes["software"] = software;
        attributes["pushbroom_format_version"] = new[] { ProductRecord.VersionOf(info) };
        attributes["input_files"] = string.Join('\n', info.InputFiles.Select(Path.GetFullPath));
        attributes[StagesAttribute] = string.Join('\n', info.History);
        attributes["processing_options"] = options.OptionsRecord ?? "";
        attributes["processing_warnings"] = string.Join('\n', info.Warnings);
    }

    public static void DescribeCube(Hdf5Node cube, CubeInfo info, ValueEncoding encoding, NetCdfLayout layout)
    {
        OrderedDictionary<string, object> attributes = cube.Attributes;
        attributes["long_name"] = info.Quantity switch
        {
            Quantity.Radiance => "top-of-atmosphere radiance",
            Quantity.Reflectance when info.Reflectance == ReflectanceKind.Surface => "surface reflectance",
            Quantity.Reflectance when info.Reflectance == ReflectanceKind.RemoteSensing => "remote-sensing reflectance",
            Quantity.Reflectance => "reflectance",
            Quantity.Rhorc => "Rayleigh-corrected reflectance; aerosol, oxygen and water vapour are not removed",
            Quantity.Index or Quantity.Classes => info.Bands[0].Name ?? CubeName(info),
            Quantity.Counts => "sensor counts",
            _ => "values as stored in the input",
        };
        if (info is { Units: CubeInfo.RadianceUnits, Quantity: not Quantity.Index })
        {
            attributes["standard_name"] = "toa_outgoing_radiance_per_unit_wavelength";
        }

        // A formula such as a product of bands has a unit, though not one that can be named.
        if (info is not { Quantity: Quantity.Index, Units: null })
        {
            attributes["units"] = info.Units ?? "1";
        }

        if (info.WavelengthsNm is { } wavelengthsNm)
        {
            attributes["wavelengths"] = wavelengthsNm.ToArray();
            attributes["wavelength_units"] = "nm";
        }

        if (info.Bands.Any(band => band.FwhmNm is not null))
        {
            attributes["fwhm"] = info.Bands.Select(band => band.FwhmNm ?? double.NaN).ToArray();
        }

        NetCdfLegend.Describe(attributes, info.Legend, encoding.Type);
        double? noData = encoding.NoData ?? (encoding.IsInteger ? null : double.NaN);
        if (noData is not null && NumericArrays.One(encoding.Type, noData.Value) is { } fill)
        {
            attributes["_FillValue"] = fill;
        }

        if (encoding.IsScaled)
        {
            attributes["scale_factor"] = new[] { encoding.Scale };
            attributes["add_offset"] = new[] { encoding.Offset };
        }

        string flags = (layout == NetCdfLayout.Flat ? "" : "/") + layout.Place(QualityPath);
        attributes["ancillary_variables"] = info.Quantity == Quantity.Rhorc ? $"{flags} {GasFlags}" : flags;
    }

    /// <summary>What is known of each band and of each line.</summary>
    public static void AddAxisVariables(Hdf5Writer writer, CubeInfo info, NetCdfLayout layout)
    {
        void Add(string path, string axis, double[] values, string standardName, string units)
        {
            Hdf5Node variable = writer.AddVariable(layout.Place(path), [new Dimension(axis, values.Length)], values);
            variable.Attributes["standard_name"] = standardName;
            variable.Attributes["units"] = units;
        }

        if (info.WavelengthsNm is { } wavelengthsNm)
        {
            Add($"products/{ProductCoordinates.Wavelength}", "bands", [.. wavelengthsNm], "radiation_wavelength", "nm");
        }

        if (((info.Geolocation as Geometry.SensorModel)?.Clock ?? info.Clock) is { } clock)
        {
            Add("navigation/unixtime", "lines", clock.UnixSeconds.ToArray(), "time", UnixTimeUnits);
        }

        if (info.Quantity == Quantity.Rhorc)
        {
            byte[] gases = [.. info.Bands.Select(band => (byte)Gases.In(band))];
            Hdf5Node flags = writer.AddVariable(layout.Place($"products/{GasFlags}"), [new("bands", gases.Length)], gases);
            flags.Attributes["long_name"] = "gases that darken the band and are not removed";
            flags.Attributes["flag_masks"] = new[] { (byte)Absorbers.Oxygen, (byte)Absorbers.WaterVapour };
            flags.Attributes["flag_meanings"] = "oxygen water_vapour";
        }
    }

    public static void DescribeLayer(Hdf5Node variable, Layer layer, StoredType type)
    {
        variable.Attributes["standard_name"] = layer.StandardName;
        variable.Attributes["units"] = layer.Units;
        variable.Attributes["_FillValue"] = NumericArrays.One(type, double.NaN)!;
    }

    public static void DescribeQuality(Hdf5Node flags)
    {
        flags.Attributes["long_name"] = "what is wrong with the pixel, in any usable band, or with its place";
        flags.Attributes["flag_masks"] = new[] { (byte)PixelQuality.Saturated, (byte)PixelQuality.Invalid, BridgedFlag };
        flags.Attributes["flag_meanings"] = "saturated invalid attitude_bridged";
    }

    internal sealed record Layer(string Name, string StandardName, string Units)
    {
        public int IndexInLine => this == Height ? Geometry.NavigationLine.HeightLayer : Array.IndexOf(AllLayers, this);
    }
}
