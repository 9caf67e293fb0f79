using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats.NetCdf;

/// <summary>
/// The <c>pushbroom/</c> group of a product: all of a <see cref="CubeInfo"/> that HYPSO's layout has no place for. With it a
/// cropped, binned or corrected product opens with the geometry it was written with, and with its settings as captured.
/// </summary>
internal static class ProductRecord
{
    public const string GroupName = "pushbroom";
    public const int FormatVersion = 2;

    /// <summary>
    /// The lowest version whose readers get the product right. In 2 the settings may name other rows, rays may end at the height
    /// layer, lines may be bridged, and the camera may drift.
    /// </summary>
    public static int VersionOf(CubeInfo info) =>
        NtnuCompatibility.RenumbersRows(info)
        || info.Geolocation is SensorModel { Corrections.Drift: not null }
        || (info.Geolocation is { } places && (places.HasHeights || Enumerable.Range(0, places.Lines).Any(places.IsBridged)))
            ? 2
            : 1;

    public static MetadataGroup Write(CubeInfo info)
    {
        var record = new MetadataGroup();
        PixelGrid grid = info.SensorGrid;
        record.Attributes["format_version"] = new[] { VersionOf(info) };
        record.Attributes["quantity"] = info.Quantity.ToString().ToLowerInvariant();
        record.Attributes["dark_level"] = new[] { info.DarkLevel };
        record.Attributes["saturation_level"] = new[] { info.SaturationLevel ?? double.NaN };
        record.Attributes["sensor_shape"] = new[] { info.SensorShape.Lines, info.SensorShape.Samples, info.SensorShape.Bands };
        record.Attributes["samples"] = new[] { info.Shape.Samples };
        record.Attributes["first_sensor_pixel"] = new[] { grid.FirstLine, grid.FirstSample };
        record.Attributes["sensor_pixels_per_pixel"] = new[] { grid.LinesPerPixel, grid.SamplesPerPixel };
        record.Attributes["has_altered_bands"] = new[] { info.HasAlteredBands ? 1 : 0 };
        record.Attributes["is_resampled"] = new[] { info.IsResampled ? 1 : 0 };
        byte[] badFlags = [.. info.Bands.Select(band => (byte)(band.IsBad ? 1 : 0))];
        record.Variables["bad_bands"] = MetadataVariable.Vector("bands", badFlags);
        if (info.Bands.Any(band => band.Name is not null))
        {
            string[] names = [.. info.Bands.Select(band => band.Name ?? "")];
            record.Variables["band_names"] = MetadataVariable.Vector("bands", names);
        }

        // The fields are those of the cube as captured, but without a map that no longer places it.
        bool keepsMap = CarriedFields.Of(info).ContainsKey(MapInfo.Key);
        string[] keys = [.. info.HeaderFields.Keys.Where(key => keepsMap || !CarriedFields.AboutMap.Contains(key))];
        if (keys.Length > 0)
        {
            string[] values = Array.ConvertAll(keys, key => info.HeaderFields[key]);
            record.Variables["envi_keys"] = MetadataVariable.Vector("envi_fields", keys);
            record.Variables["envi_values"] = MetadataVariable.Vector("envi_fields", values);
        }

        if (MapGeolocation.Within(info.Geolocation) is { } map)
        {
            record.Attributes["map_transform"] = map.Frame.GeoTransform;
            record.Attributes["map_wkt"] = map.System.ToWkt();
        }

        if (((info.Geolocation as SensorModel)?.Clock ?? info.Clock) is { } clock)
        {
            record.Variables["line_time"] = MetadataVariable.Vector("lines", clock.UnixSeconds.ToArray());
            record.Variables["line_time"].Attributes["units"] = ProductLayout.UnixTimeUnits;
            record.Attributes["time_offset_s"] = new[] { clock.OffsetS };
        }

        if (info.Geolocation is SensorModel model)
        {
            WriteModel(record.Ensure("sensor_model"), model);
        }

        return record;
    }

    /// <summary>The shape as captured, after checking that this release can read the record.</summary>
    public static CubeShape SensorShape(string path, MetadataGroup record)
    {
        if (record.Attributes.Number("format_version") is > FormatVersion and var version)
        {
            throw BadFileException.NewerFormat(path, version, FormatVersion);
        }

        double[] shape = Required(path, record, "sensor_shape", 3);
        return CubeShape.Checked(path, (long)shape[0], (long)shape[1], (long)shape[2]);
    }

    public static CubeInfo Read(CubeInfo info, MetadataGroup record)
    {
        string path = info.Source;
        double[] first = Required(path, record, "first_sensor_pixel", 2);
        double[] perPixel = Required(path, record, "sensor_pixels_per_pixel", 2);
        double[]? bad = HypsoMetadata.Column(record, "bad_bands");
        double[]? times = HypsoMetadata.Column(record, "line_time");
        if (bad?.Length != info.Shape.Bands || (times?.Length ?? info.Shape.Lines) != info.Shape.Lines
            || (record.Attributes.Number("samples") ?? info.Shape.Samples) != info.Shape.Samples)
        {
            throw Mismatch(path);
        }

        CubeShape captured = SensorShape(path, record);
        if (first[0] < 0 || perPixel[0] < 1 || first[0] + perPixel[0] * info.Shape.Lines > captured.Lines)
        {
            throw Mismatch(path);
        }

        string[]? names = Strings(record, "band_names");
        LineClock? clock = times is null ? null : new LineClock(times) { OffsetS = TimeOffsetS(info, record) };

        // Release 0.1.0 kept an ENVI cube's values as stored, with the header's gains among its fields.
        var header = new EnviHeader(path, HeaderFields(record), []);
        ValueEncoding ofHeader = EnviPacking.Take(header, info.Encoding!, info.Shape.Bands);
        bool isKnown = Enum.TryParse(record.Attributes.Text("quantity"), ignoreCase: true, out Quantity quantity);
        return info with
        {
            Quantity = isKnown ? quantity : Quantity.Unknown,
            DarkLevel = record.Attributes.Number("dark_level") ?? 0,
            SaturationLevel = record.Attributes.Number("saturation_level"),
            SensorShape = captured,
            SensorGrid = new PixelGrid(
                info.Shape.Lines, info.Shape.Samples, (int)first[0], (int)first[1], (int)perPixel[0], (int)perPixel[1]),
            HasAlteredBands = record.Attributes.Number("has_altered_bands") == 1,
            IsResampled = record.Attributes.Number("is_resampled") == 1,
            Bands = [.. info.Bands.Select((band, i) => band with { IsBad = bad[i] != 0, Name = names?.ElementAtOrDefault(i) })],
            HeaderFields = header.Fields,
            Encoding = info.Encoding!.IsScaled ? info.Encoding : ofHeader,
            Clock = clock,
            Geolocation = clock is not null && record.Find("sensor_model") is { } model
                ? ReadModel(info, model, clock)
                : ReadMap(info.Shape, record),
        };
    }

    /// <summary>Release 0.1.0 recorded it only among the options.</summary>
    private static double TimeOffsetS(CubeInfo info, MetadataGroup record) => record.Attributes.Number("time_offset_s")
        ?? (info.Metadata?.Attributes.Text("processing_options") is ['{', ..] options
            ? JsonSource.Parse(options, info.Source, "Process the capture again.").Find("time_offset")?.Number()
            : null)
        ?? 0;

    private static void WriteModel(MetadataGroup group, SensorModel model)
    {
        Rotation mounting = model.Corrections.CameraToBody;
        group.Attributes["slit_tangents"] = new[] { model.Camera.FirstTangent, model.Camera.TangentPerSample };
        group.Attributes["camera_to_body"] = new[] { mounting.W, mounting.X, mounting.Y, mounting.Z };
        if (model.Corrections.Drift is var (epoch, rateRadPerS))
        {
            group.Attributes["drift_epoch"] = new[] { epoch.UnixSeconds };
            group.Attributes["drift_rad_s"] = new[] { rateRadPerS.X, rateRadPerS.Y, rateRadPerS.Z };
        }

        group.Attributes["ut1_minus_utc_s"] = new[] { model.Corrections.Ut1MinusUtcS };
        group.Attributes["ground_height_m"] = new[] { model.Corrections.GroundHeightM };
        HypsoMetadata.WriteRows(group.Ensure("positions"), "position_rows", model.Telemetry.Positions);
        HypsoMetadata.WriteRows(group.Ensure("attitudes"), "attitude_rows", model.Telemetry.Attitudes);
    }

    private static SensorModel ReadModel(CubeInfo info, MetadataGroup group, LineClock clock)
    {
        double[] tangents = Required(info.Source, group, "slit_tangents", 2);
        double[] mounting = Required(info.Source, group, "camera_to_body", 4);
        var telemetry = new Telemetry(
            HypsoMetadata.PositionRows(group.Find("positions")), HypsoMetadata.AttitudeRows(group.Find("attitudes")));
        var camera = new SlitCamera(info.Shape.Samples, tangents[0], tangents[1]);
        return new SensorModel(telemetry, clock, camera, new SensorCorrections
        {
            CameraToBody = new Rotation(mounting[0], mounting[1], mounting[2], mounting[3]),
            Drift = group.Attributes.Numbers("drift_rad_s") is [var x, var y, var z]
                ? new CameraDrift(new Instant(Required(info.Source, group, "drift_epoch", 1)[0]), new Vector3D(x, y, z))
                : null,
            Ut1MinusUtcS = Required(info.Source, group, "ut1_minus_utc_s", 1)[0],
            GroundHeightM = Required(info.Source, group, "ground_height_m", 1)[0],
        });
    }

    private static MapGeolocation? ReadMap(CubeShape shape, MetadataGroup record) =>
        MapFrame.FromGeoTransform(record.Attributes.Numbers("map_transform")) is { } frame
        && CoordinateSystem.FromWkt(record.Attributes.Text("map_wkt") ?? "") is { } system
            ? MapGeolocation.Of(frame, system, shape.Lines, shape.Samples)
            : null;

    private static OrderedDictionary<string, string> HeaderFields(MetadataGroup record)
    {
        var fields = new OrderedDictionary<string, string>();
        string[] keys = Strings(record, "envi_keys") ?? [];
        string[] values = Strings(record, "envi_values") ?? [];
        for (int i = 0; i < Math.Min(keys.Length, values.Length); i++)
        {
            fields[keys[i]] = values[i];
        }

        return fields;
    }

    private static string[]? Strings(MetadataGroup group, string name) =>
        group.Variables.GetValueOrDefault(name)?.Read() as string[];

    private static double[] Required(string path, MetadataGroup group, string name, int count) =>
        group.Attributes.Numbers(name) is { } values && values.Length == count ? values : throw Mismatch(path);

    private static BadFileException Mismatch(string path) => new(
        path,
        "its pushbroom group does not match its cube",
        "If another program changed the file, remove that group or process the capture again.");
}
