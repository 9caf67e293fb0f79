using System.Text.Json.Nodes;
using Pushbroom.Analysis.Gains;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Formats.NetCdf;
using Pushbroom.Geometry;
using Pushbroom.Planning;
using Pushbroom.Reports;

namespace Pushbroom.Batch;

/// <summary>The parts of a summary that follow from the product's description.</summary>
internal static class CaptureSummary
{
    private const int OutlinePointsPerSide = 6;
    private const int OutlineDecimals = 4; // 11 m

    public static JsonObject Start(CaptureFiles files, string inputPath, CubeInfo product)
    {
        JsonObject summary = CaptureRecord.NewSummary(files, inputPath);
        summary["level"] = ProductLayout.Level(product);
        summary["simulated"] = product.IsSimulated;
        foreach ((string key, JsonNode? value) in product.ToJson())
        {
            summary[key] = value?.DeepClone();
        }

        Footprint? footprint = product.Geolocation is { } places ? Footprint.Of(places, OutlinePointsPerSide) : null;
        summary["outline"] = footprint is null ? null : Outline(footprint);
        var viewing = Viewing.Of(product);
        summary["maneuver"] = viewing?.Maneuver.Name();
        summary["view_angle_deg"] = Json.Number(viewing?.ViewAngleDeg);
        return summary;
    }

    public static JsonObject Picture(QuicklookLayout layout, Region? snrRegion, CubeInfo input, CubeInfo product) => new()
    {
        ["width"] = layout.Width,
        ["height"] = layout.Height,
        ["snr_frame"] = snrRegion is not null && FrameOf(snrRegion, input.SensorGrid, product.SensorGrid, layout) is { } frame
            ? Json.Numbers(frame.Left, frame.Top, frame.Width, frame.Height)
            : null,
    };

    private static JsonArray Outline(Footprint footprint)
    {
        var outline = new JsonArray();
        foreach ((double latitudeDeg, double longitudeDeg, _) in footprint.Ring)
        {
            JsonNode point = Json.Numbers(Math.Round(longitudeDeg, OutlineDecimals), Math.Round(latitudeDeg, OutlineDecimals));
            outline.Add(point);
        }

        return outline;
    }

    /// <summary>The region is in the input's pixels and the picture in the product's; both lie on the sensor's.</summary>
    private static ImageFrame? FrameOf(Region region, PixelGrid input, PixelGrid product, QuicklookLayout layout)
    {
        PixelPosition Corner(int line, int sample) =>
            product.FromParent(new PixelPosition(input.ParentLine(line - 0.5), input.ParentSample(sample - 0.5)));

        PixelPosition first = Corner(region.FirstLine, region.FirstSample);
        PixelPosition end = Corner(region.EndLine, region.EndSample);
        return layout.Frame(first.Line + 0.5, end.Line + 0.5, first.Sample + 0.5, end.Sample + 0.5);
    }
}
