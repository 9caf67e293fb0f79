using System.Globalization;
using System.Text.RegularExpressions;
using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>Gives an ENVI cube its places, and makes location files: rasters of longitude, latitude and elevation.</summary>
internal static partial class EnviLocations
{
    public const string Description = "{The place of each pixel of the cube beside it, from Pushbroom.}";
    private const string NameTheMap =
        "If they are on a map, give its header a 'coordinate system string', or a description such as 'UTM zone 11 North'.";

    /// <summary>Places that cannot be had are a warning, since the cube is of use without them.</summary>
    public static CubeInfo Attach(CubeInfo info, string headerPath)
    {
        info = EnviMap.Attach(info, info.HeaderFields);
        if (info.Geolocation is not null)
        {
            return info;
        }

        var faults = new List<Warning>();
        foreach (string candidate in EnviFiles.LocationHeadersOf(headerPath))
        {
            try
            {
                using StoredCube file = EnviReader.OpenValues(candidate);
                info = info with { InputFiles = [.. info.InputFiles, .. file.Info.InputFiles] };
                return info with { Geolocation = Read(file, info.Shape), WhyUnplaced = null };
            }
            catch (BadFileException error)
            {
                faults.Add("location-file-unused", $"A location file is not used. {error.Message}");
                info = info with { WhyUnplaced = $"its location file, {Path.GetFileName(candidate)}, is not used" };
            }
        }

        return info with { TypedWarnings = [.. info.TypedWarnings, .. faults] };
    }

    /// <summary>The location file of a geolocation, as a cube that is computed while it is written.</summary>
    public static StoredCube AsCube(Geolocation places, CubeInfo of)
    {
        double[]? elevationsM = (places as GridGeolocation)?.ElevationsM;
        string[] names = ["Longitude (WGS-84)", "Latitude (WGS-84)", "Elevation (m)"];
        int bands = elevationsM is not null || places.HasHeights ? 3 : 2;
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
        ToDegrees(info, info.Bands[east ?? 0].Name ?? "", layers[0], layers[1]);
        var grid = new GridGeolocation(lines, samples, layers[1], layers[0]) { ElevationsM = layers.ElementAtOrDefault(2) };
        return grid.HasPlaces ? grid : throw info.Refusal("its values are not longitudes and latitudes", NameTheMap);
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

    /// <summary>Coordinates on a map become degrees. Those in metres on no map are refused, however small they are.</summary>
    private static void ToDegrees(CubeInfo info, string eastName, double[] x, double[] y)
    {
        // Unnamed coordinates that step by more than this from pixel to pixel count metres or pixels.
        const double MostStepDeg = 0.04;
        IEnumerable<double> steps = Enumerable.Range(1, info.Shape.Samples - 1)
            .Select(sample => info.Shape.Lines / 2 * info.Shape.Samples + sample)
            .Select(pixel => double.Hypot(x[pixel] - x[pixel - 1], y[pixel] - y[pixel - 1]));
        string units = $"{eastName} {info.Units}";
        bool saysDegrees = SaysDegrees().IsMatch(units) && !SaysLength().IsMatch(units);
        CoordinateSystem? system = SystemOf(info);
        if (system is { Rule: not null } && (x.Any(value => Math.Abs(value) > 360) || SaysLength().IsMatch(units)))
        {
            for (int pixel = 0; pixel < x.Length; pixel++)
            {
                bool isFill = system.Rule.UtmZone is not null && !(x[pixel] > 0);
                (y[pixel], x[pixel], _) = (isFill ? null : system.ToPlace(x[pixel], y[pixel])) ?? new(double.NaN, double.NaN);
            }
        }
        else if (!saysDegrees
            && (SaysLength().IsMatch(units) || steps.Count(step => step > MostStepDeg) * 2 > info.Shape.Samples))
        {
            throw info.Refusal("its coordinates are local ones, not longitudes and latitudes", NameTheMap);
        }
    }

    /// <summary>AVIRIS's input geometry files give their zone only in their description.</summary>
    private static CoordinateSystem? SystemOf(CubeInfo info) =>
        CoordinateSystem.FromWkt(EnviHeader.Unwrap(info.HeaderFields.GetValueOrDefault(EnviMap.WktKey, "")))
        ?? (UtmZone().Match(info.HeaderFields.GetValueOrDefault("description", "")) is { Success: true, Groups: var zone }
            ? CoordinateSystem.Utm(int.Parse(zone[1].Value, CultureInfo.InvariantCulture), zone[2].Value is "N" or "n")
            : null);

    [GeneratedRegex("lon|deg", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SaysDegrees();

    [GeneratedRegex(
        @"easting(?!.*deg)|\b([kcm]?m|met(er|re)s?|ft|feet)\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SaysLength();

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
                    if (elevationsM is not null || places.HasHeights)
                    {
                        values[at++] = elevationsM?[line * places.Samples + sample] ?? located.HeightM[sample];
                    }
                }
            }
        }

        public void Dispose()
        {
        }
    }
}
