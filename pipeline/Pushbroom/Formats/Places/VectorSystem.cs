using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>The coordinate systems that vector files may be in: longitude and latitude on WGS 84.</summary>
internal sealed class VectorSystem
{
    public Func<double, double, GeodeticPoint?> ToPlace { get; } = (x, y) => Math.Abs(y) <= 90 ? new GeodeticPoint(y, x) : null;

    public static VectorSystem? FromEpsg(int code) => code == 4326 ? new VectorSystem() : null;

    public static VectorSystem? FromWkt(string text) =>
        text.StartsWith("GEOGCS[\"GCS_WGS_1984\"", StringComparison.Ordinal) ? new VectorSystem() : null;
}
