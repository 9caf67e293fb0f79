using System.IO.Compression;

namespace Pushbroom.Tests.Formats;

/// <summary>A small ENVI cube, laid out by the format's definition and not by the code under test.</summary>
internal static class EnviSample
{
    public const int Lines = 3, Samples = 5, Bands = 11;

    public static double Value(int line, int sample, int band) => 1 + 70 * line + 12 * sample + band;

    public static string Header(string extra = "", int type = 12, string interleave = "bip") =>
        $"ENVI\nsamples = {Samples}\nlines = {Lines}\nbands = {Bands}\ndata type = {type}\ninterleave = {interleave}\n{extra}\n";

    public static byte[] Binary(int type = 12, string interleave = "bip", bool isBigEndian = false)
    {
        IEnumerable<(int Line, int Sample, int Band)> all =
            from line in Enumerable.Range(0, Lines)
            from sample in Enumerable.Range(0, Samples)
            from band in Enumerable.Range(0, Bands)
            select (line, sample, band);
        return [.. all
            .OrderBy(at => interleave switch { "bil" => (at.Line, at.Band), "bsq" => (at.Band, at.Line), _ => (0, 0) })
            .Select(at => Bytes(type, Value(at.Line, at.Sample, at.Band)))
            .SelectMany(bytes => isBigEndian ? Enumerable.Reverse(bytes) : bytes)];
    }

    public static string Write(TemporaryFolder folder, string extra = "", string name = "cube")
    {
        folder.Write(name + ".img", Binary());
        return folder.Write(name + ".hdr", Header(extra));
    }

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    public static void AssertValues(Pushbroom.Cubes.Cube cube) => Assert.Equal(
        Binary(type: 1).Select(value => (float)value), cube.ToArray().Cast<float>());

    private static byte[] Bytes(int type, double value) => type switch
    {
        1 => [(byte)value],
        2 or 12 => BitConverter.GetBytes((short)value),
        3 or 13 => BitConverter.GetBytes((int)value),
        4 => BitConverter.GetBytes((float)value),
        5 => BitConverter.GetBytes(value),
        _ => BitConverter.GetBytes((long)value),
    };
}
