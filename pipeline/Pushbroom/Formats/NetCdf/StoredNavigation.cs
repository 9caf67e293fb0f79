using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats.NetCdf;

internal static class StoredNavigation
{
    public static Geolocation? Find(NetCdfTree tree, CubeShape shape, bool isOwnProduct, List<string> warnings) =>
        tree is null && shape is null && isOwnProduct && warnings is null ? null : null;
}
