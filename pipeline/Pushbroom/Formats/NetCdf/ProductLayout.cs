using Pushbroom.Cubes;
using Pushbroom.Formats.Hdf5;

namespace Pushbroom.Formats.NetCdf;

/// <summary>The names and CF attributes of a product.</summary>
internal static class ProductLayout
{
    public const string QualityPath = "quality/flags";
    public const string StagesAttribute = "processing_stages";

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

    public static string CubeName(CubeInfo info) => info.Quantity switch
    {
        Quantity.Radiance => "Lt",
        Quantity.Reflectance => "rhot",
        _ => "dn",
    };

    /// <summary>HYPSO's levels: A is counts, B radiance, C radiance with geolocation, D reflectance.</summary>
    public static string Level(CubeInfo info) => info.Quantity switch
    {
        Quantity.Radiance => info.Geolocation is null ? "L1B" : "L1C",
        Quantity.Reflectance => "L1D",
        _ => "L1A",
    };

    public static Layer[] NavigationLayers(CubeInfo info) => info.Geolocation switch
    {
        null => [],
        { HasAngles: true } => AllLayers,
        _ => AllLayers[..Geometry.NavigationLine.PlaceLayers],
    };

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
        attributes["Conventions"] = "CF-1.8";
        attributes["processing_level"] = Level(info);
        attributes["history"] = attributes.Text("history") is { } earlier ? $"{earlier}\n{step}" : step;
        attributes["software"] = software;
        attributes["pushbroom_format_version"] = new[] { ProductRecord.FormatVersion };
        attributes["input_files"] = string.Join('\n', info.InputFiles.Select(Path.GetFullPath));
        attributes[StagesAttribute] = string.Join('\n', info.History);
        attributes["processing_options"] = options.OptionsRecord ?? "";
        attributes["processing_warnings"] = string.Join('\n', info.Warnings);
    }

    public static void DescribeCube(Hdf5Node cube, CubeInfo info, ValueEncoding encoding)
    {
        OrderedDictionary<string, object> attributes = cube.Attributes;
        attributes["long_name"] = info.Quantity switch
        {
            Quantity.Radiance => "top-of-atmosphere radiance",
            Quantity.Reflectance => "reflectance",
            Quantity.Counts => "sensor counts",
            _ => "values as stored in the input",
        };
        if (info.Units == CubeInfo.RadianceUnits)
        {
            attributes["standard_name"] = "toa_outgoing_radiance_per_unit_wavelength";
        }

        attributes["units"] = info.Units ?? "1";
        if (info.WavelengthsNm is { } wavelengthsNm)
        {
            attributes["wavelengths"] = wavelengthsNm.ToArray();
            attributes["wavelength_units"] = "nm";
        }

        if (info.Bands.Any(band => band.FwhmNm is not null))
        {
            attributes["fwhm"] = info.Bands.Select(band => band.FwhmNm ?? double.NaN).ToArray();
        }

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

        attributes["ancillary_variables"] = "/" + QualityPath;
        if (info.Geolocation is not null)
        {
            attributes["coordinates"] = "/navigation/latitude /navigation/longitude";
        }
    }

    public static void DescribeLayer(Hdf5Node variable, Layer layer)
    {
        variable.Attributes["standard_name"] = layer.StandardName;
        variable.Attributes["units"] = layer.Units;
        variable.Attributes["_FillValue"] = new[] { float.NaN };
    }

    public static void DescribeQuality(Hdf5Node flags)
    {
        flags.Attributes["long_name"] = "what is wrong with the pixel, in any usable band";
        flags.Attributes["flag_masks"] = new[] { (byte)PixelQuality.Saturated, (byte)PixelQuality.Invalid };
        flags.Attributes["flag_meanings"] = "saturated invalid";
    }

    internal sealed record Layer(string Name, string StandardName, string Units);
}
