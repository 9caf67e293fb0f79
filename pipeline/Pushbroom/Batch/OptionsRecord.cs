using System.Text.Json.Nodes;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Mapping;

namespace Pushbroom.Batch;

/// <summary>The options as products record them. A capture is done again when its record differs.</summary>
internal static class OptionsRecord
{
    /// <summary>Options that are not set are left out, so that a new option does not make old products stale.</summary>
    public static JsonObject Of(ProcessOptions options)
    {
        var record = new JsonObject();

        void Add(string key, JsonNode? value)
        {
            if (value is not (null or JsonArray { Count: 0 }))
            {
                record[key] = value;
            }
        }

        AddInput(options.Input, Add);
        Add("crop", options.CropArea?.ToString() ?? options.Crop?.ToString());
        Add("calibration", Located(options.Calibration?.Location));
        Add("calibration_set", options.Calibration?.SetName);
        Add("smile", options.Calibration is null ? null : options.CorrectsSmile);
        Add("destripe", options.Calibration is null ? null : options.Destripes);
        Add("stages", Json.Strings(options.Stages.Select(stage => stage.Description)));
        Add("region", options.SnrArea?.ToString() ?? options.SnrRegion?.ToString());
        Add("rgb", Json.Numbers(options.QuicklookWavelengthsNm ?? []));
        Add("compress", options.Compresses ? "deflate" : "none");
        Add("layout", options.Layout == NetCdfLayout.Flat ? "flat" : null);
        if (options.Map is { } map)
        {
            Add("map_grid", map.Coordinates == MapCoordinates.LatLon ? "latlon" : "utm");
            Add("map_resolution", Json.Number(map.ResolutionM));
            Add("map_bands", map.Bands is null ? map.NamedBands?.ToString() : string.Join(',', map.Bands));
            Add("map_rgb", Json.Numbers(map.RgbWavelengthsNm ?? []));
        }

        return record;
    }

    private static void AddInput(InputOptions input, Action<string, JsonNode?> add)
    {
        add("variable", input.Variable);
        add("axes", input.Axes);
        add("no_data", Json.Number(input.NoData));
        add("ccsds", input.CcsdsParameters);
        add("keep_whole_lines", input.KeepsWholeLines ? true : null);
        add("telemetry", Json.Strings(input.TelemetryFiles.Select(FileStamp.Locate)));
        add("telemetry_frame", input.TelemetryFormat.Frame?.ToString().ToLowerInvariant());
        add("telemetry_units", input.TelemetryFormat.Units?.ToString().ToLowerInvariant());
        add("quaternion_order", input.TelemetryFormat.QuaternionOrder?.ToString().ToLowerInvariant());
        add("tle", Located(input.TleFile));
        add("satellite", input.Satellite);
        add("camera", Located(input.CameraFile));
        add("time_offset", input is { TimeOffsetS: 0, ClearsTimeOffset: false } ? null : input.TimeOffsetS);
        add("boresight", input.Boresight is (var roll, var pitch, var yaw) ? Json.Numbers(roll, pitch, yaw) : null);
        add("ut1_utc", Json.Number(input.Ut1MinusUtcS));
        add("height", Json.Number(input.GroundHeightM));
        add("dem", Located(input.HeightModel));
        add("dem_heights", input.HeightModelDatum?.ToString().ToLowerInvariant());
        add("align", input.AlignOn == AlignmentResult.Coast ? input.AlignOn : Located(input.AlignOn));
        add("gcps", Located(input.ControlPointsFile));
        add("gcps_direction", input.ControlPointsDirection?.ToString().ToLowerInvariant());
    }

    private static string? Located(string? path) => path is null ? null : FileStamp.Locate(path);
}
