using System.Globalization;
using System.Text.RegularExpressions;
using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>Gives an ENVI cube its places, and makes location files: rasters of longitude, latitude and elevation.</summary>
internal static partial class EnviLocations
{
    private const string Description = "{The place of each pixel of the cube beside it, from Pushbroom.}";

    /// <summary>Places that cannot be had are a warning, since the cube is of use without them.</summary>
    public static CubeInfo Attach(CubeInfo info, string headerPath)
    {
        var faults = new List<Warning>();
        if (info.HeaderFields.TryGetValue(MapInfo.Key, out string? text) && EnviHeader.Unwrap(text).Length > 0)
        {
            if (MapInfo.Parse(text) is { } map && MapGeolocation.From(map, info.Shape.Lines, info.Shape.Samples) is { } mapped)
            {
                return info with { Geolocation = mapped };
            }

            faults.Add(
                "map-info-unused",
                "The header's 'map info' is kept, but gives no latitudes and longitudes: only UTM in metres and "
                    + "Geographic Lat/Lon, on WGS-84, do.");
        }

        foreach (string candidate in EnviFiles.LocationHeadersOf(headerPath))
        {
            try
            {
                using StoredCube file = EnviReader.OpenValues(candidate);
                info = info with { InputFiles = [.. info.InputFiles, .. file.Info.InputFiles] };
                return info with { Geolocation = Read(file, info.Shape) };
            }
            catch (BadFileException error)
            {
                faults.Add("location-file-unused", $"A location file is not used. {error.Message}");
            }
        }

        return info with { TypedWarnings = [.. info.TypedWarnings, .. faults] };
    }

    /// <summary>The location file of a geolocation, as a cube that is computed while it is written.</summary>
    public static StoredCube AsCube(Geolocation places, CubeInfo of)
    {
        double[]? elevationsM = (places as GridGeolocation)?.ElevationsM;
        string[] names = ["Longitude (WGS-84)", "Latitude (WGS-84)", "Elevation (m)"];
        int bands = elevationsM is null ? 2 : 3;
        var info = new CubeInfo(of.Source, new CubeShape(places.Lines, places.Samples, bands))
        {
            Encoding = new ValueEncoding(StoredType.Float64),
            HeaderFields = new Dictionary<string, string> { ["description"] = Description },
            Bands = Array.ConvertAll(names[..bands], name => new Band { Name = name }),
        };
        return new StoredCube(info, new PlaceStore(places, elevationsM));
    }

    /// <summary>
    /// Removes the location file written with a cube that is now replaced, since it would misplace the new one.
    /// </summary>
    public static void RemoveStale(string header, IReadOnlyList<string> inputs)
    {
        bool isInput = inputs.Select(Path.GetFullPath).Contains(Path.GetFullPath(header));
        if (!isInput && File.Exists(header) && File.ReadLines(header).Take(2).Contains($"description = {Description}"))
        {
            File.Delete(header);
            File.Delete(Path.ChangeExtension(header, ".img"));
        }
    }

    private static GridGeolocation Read(StoredCube file, CubeShape cube)
    {
        CubeInfo info = file.Info;
        (int lines, int samples, int bands) = info.Shape;
        if (lines != cube.Lines || samples != cube.Samples || bands < 2)
        {
            throw info.Refusal(
                Invariant($"it is {info.Shape}, where the cube needs {cube.Lines} x {cube.Samples} x 2 or 3"),
                "Check that the two belong together.");
        }

        if ((long)lines * samples > GridGeolocation.MostPixels)
        {
            throw info.Refusal(Invariant($"it is past the limit of {GridGeolocation.MostPixels} pixels"), "Split the cube.");
        }

        (int? east, int? north) = (BandNamed(info, "lon", "easting", "x map"), BandNamed(info, "lat", "northing", "y map"));
        if (east is null != north is null || (east is null && bands > 3) || (east is not null && east == north))
        {
            throw info.Refusal("its band names do not say which are longitude and latitude", "Name them so in its header.");
        }

        // Without names, the order is that of AVIRIS and of ENVI's input geometry files.
        int? up = east is null && bands == 3 ? 2 : BandNamed(info, "elev", "height", "alt");
        double[][] layers = ReadBands(file, up is null ? [east ?? 0, north ?? 1] : [east ?? 0, north ?? 1, up.Value]);
        UnprojectIfUtm(info, layers[0], layers[1]);
        var grid = new GridGeolocation(lines, samples, layers[1], layers[0]) { ElevationsM = layers.ElementAtOrDefault(2) };
        return grid.HasPlaces ? grid : throw info.Refusal(
            "its values are not longitudes and latitudes",
            "If they are UTM, write the zone in its description, as 'UTM zone 11 North'.");
    }

    private static int? BandNamed(CubeInfo info, params string[] words) => Enumerable.Range(0, info.Bands.Count).Cast<int?>()
        .FirstOrDefault(
            band => words.Any(word => info.Bands[band!.Value].Name?.Contains(word, StringComparison.OrdinalIgnoreCase) == true));

    private static double[][] ReadBands(StoredCube file, int[] wanted)
    {
        CubeShape shape = file.Info.Shape;
        double[][] layers = Array.ConvertAll(wanted, _ => new double[shape.Lines * shape.Samples]);
        using var stored = new Scratch<byte>(shape.ValuesPerLine * file.Encoding.BytesPerValue);
        using var values = new Scratch<double>(shape.ValuesPerLine);
        for (int line = 0; line < shape.Lines; line++)
        {
            file.ReadStored(line, 1, stored.Span);
            StoredBytes.ToDoubles(file.Encoding.Type, stored.Span, values.Span);
            values.Span.Replace(file.Encoding.NoData ?? double.NaN, double.NaN);
            for (int layer = 0; layer < wanted.Length; layer++)
            {
                for (int sample = 0; sample < shape.Samples; sample++)
                {
                    layers[layer][line * shape.Samples + sample] = values.Span[sample * shape.Bands + wanted[layer]];
                }
            }
        }

        return layers;
    }

    /// <summary>AVIRIS's input geometry files hold eastings and northings, and give the zone only in their description.</summary>
    private static void UnprojectIfUtm(CubeInfo info, double[] x, double[] y)
    {
        if (x.Any(value => value > 360)
            && UtmZone().Match(info.HeaderFields.GetValueOrDefault("description", "")) is { Success: true } zone)
        {
            var unproject = MapGeolocation.FromUtm(
                int.Parse(zone.Groups[1].Value, CultureInfo.InvariantCulture), zone.Groups[2].Value is "N" or "n");
            for (int pixel = 0; pixel < x.Length; pixel++)
            {
                (y[pixel], x[pixel], _) = (x[pixel] > 0 ? unproject((x[pixel], y[pixel])) : null)
                    ?? new GeodeticPoint(double.NaN, double.NaN);
            }
        }
    }

    [GeneratedRegex(@"UTM\s+zone\s+(60|[1-5][0-9]|0?[1-9])\s*([NS])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex UtmZone();

    private sealed class PlaceStore(Geolocation places, double[]? elevationsM) : IValueStore
    {
        public void Read(Region window, Span<byte> destination)
        {
            Span<double> values = StoredBytes.As<double>(destination);
            var located = new NavigationLine(places.Samples);
            for (int line = window.FirstLine, at = 0; line < window.EndLine; line++)
            {
                places.Locate(line, located);
                for (int sample = window.FirstSample; sample < window.EndSample; sample++)
                {
                    values[at++] = located.LongitudeDeg[sample];
                    values[at++] = located.LatitudeDeg[sample];
                    if (elevationsM is not null)
                    {
                        values[at++] = elevationsM[line * places.Samples + sample];
                    }
                }
            }
        }

        public void Dispose()
        {
        }
    }
}
