using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Pushbroom.Geometry;

namespace Pushbroom.Tests.Support;

/// <summary>GDAL's command-line tools, and PROJ through them, as the authority on GeoTIFF and map coordinates.</summary>
internal static class Gdal
{
    public static JsonNode Info(string path) => JsonNode.Parse(Run("gdalinfo", "", "-json", "-mdd", "all", path));

    public static double[] Transform(JsonNode info) => [.. info["geoTransform"].AsArray().Select(number => (double)number)];

    /// <summary>The stored values, interleaved by pixel.</summary>
    public static byte[] Bytes(string path, params string[] options)
    {
        string raw = path + ".raw";
        Run("gdal_translate", "", ["-q", "-of", "ENVI", "-co", "INTERLEAVE=BIP", .. options, path, raw]);
        return File.ReadAllBytes(raw);
    }

    public static float[] Values(string path) => MemoryMarshal.Cast<byte, float>(Bytes(path, "-ot", "Float32")).ToArray();

    /// <summary>Where places fall in a file, from the outer corner of its first pixel.</summary>
    public static (double Column, double Row)[] Locate(string path, IEnumerable<GeodeticPoint> places) =>
        Convert(places, "-i", "-t_srs", "EPSG:4326", path);

    public static (double X, double Y)[] Project(int epsgCode, IEnumerable<GeodeticPoint> places) =>
        Convert(places, "-s_srs", "EPSG:4326", "-t_srs", $"EPSG:{epsgCode}");

    public static string Run(string tool, string input, params string[] arguments)
    {
        string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        Repository.Require(folders.Any(folder => File.Exists(Path.Combine(folder, tool))), $"{tool} is not installed");
        var start = new ProcessStartInfo(tool, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start);
        (Task<string> output, Task<string> error) =
            (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0 && error.Result.Length == 0, $"{tool}: {error.Result}");
        return output.Result;
    }

    private static (double, double)[] Convert(IEnumerable<GeodeticPoint> places, params string[] arguments)
    {
        string input = string.Concat(
            places.Select(place => FormattableString.Invariant($"{place.LongitudeDeg} {place.LatitudeDeg}\n")));
        return [.. Run("gdaltransform", input, ["-output_xy", .. arguments])
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => Array.ConvertAll(line.Split(' '), word => double.Parse(word, CultureInfo.InvariantCulture)))
            .Select(numbers => (numbers[0], numbers[1]))];
    }
}
