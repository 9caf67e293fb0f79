using Pushbroom.Cubes;
using Pushbroom.Formats.Hdf5;
using Pushbroom.Geometry;

namespace Pushbroom.Formats.NetCdf;

/// <summary>Chooses among the latitude and longitude arrays that a file holds. Control points beat telemetry, which beats the rest.</summary>
internal static class StoredNavigation
{
    /// <summary>Null if there are none, or if the file's telemetry is the better source.</summary>
    public static Geolocation? Find(NetCdfTree tree, CubeShape shape, bool isOwnProduct, List<string> warnings)
    {
        var layers = new Layers(tree, shape);
        if (layers.Find("latitude_indirect") is not null && layers.Places("_indirect") is { } indirect)
        {
            warnings.Add("The places are the file's own, from control points (latitude_indirect).");
            return layers.WithAngles(indirect);
        }

        bool hasTelemetry = !isOwnProduct && tree.Find("metadata/adcs/position_x") is not null && tree.Root.Find("metadata/timing") is not null;
        if (layers.Read("latitude_direct") is { } direct && layers.Read("latitude") is { } best && !direct.AsSpan().SequenceEqual(best)
            && layers.Places("") is { } corrected)
        {
            warnings.Add("The places are the file's own, from control points (latitude, which differs from latitude_direct).");
            return layers.WithAngles(corrected);
        }

        return !hasTelemetry && (layers.Places("") ?? layers.Places("_direct")) is { } stored ? layers.WithAngles(stored) : null;
    }

    private sealed class Layers(NetCdfTree tree, CubeShape shape)
    {
        public NetCdfVariable? Find(params string[] names) => tree.Variables.Find(variable =>
            variable is { Type: not null, Dimensions: [var lines, var samples] }
            && (lines.Length, samples.Length) == (shape.Lines, shape.Samples)
            && (long)shape.Lines * shape.Samples * variable.Dataset.Type.Size <= Hdf5Values.MostBytes
            && names.Contains(variable.Name, StringComparer.OrdinalIgnoreCase));

        public double[]? Read(params string[] names)
        {
            if (Find(names) is not { } variable)
            {
                return null;
            }

            ValueEncoding encoding = NetCdfReader.ReadEncoding(variable);
            double[] values = NumericArrays.ToDoubles(variable.Content.Read());
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = values[i] == encoding.NoData ? double.NaN : values[i] * encoding.Scale + encoding.Offset;
            }

            return values;
        }

        public GridGeolocation? Places(string suffix) =>
            Read("latitude" + suffix, "latitudes" + suffix, "lat" + suffix) is { } latitudes
            && Read("longitude" + suffix, "longitudes" + suffix, "lon" + suffix) is { } longitudes
            && new GridGeolocation(shape.Lines, shape.Samples, latitudes, longitudes) is { HasPlaces: true } grid
                ? grid
                : null;

        public Geolocation WithAngles(Geolocation places)
        {
            string[] names = [.. ProductLayout.AllLayers[NavigationLine.PlaceLayers..].Select(layer => layer.Name)];
            return Array.TrueForAll(names, name => Find(name) is not null)
                ? new AngledGeolocation(places, new Lazy<double[][]>(() => Array.ConvertAll(names, name => Read(name)!)))
                : places;
        }
    }
}
