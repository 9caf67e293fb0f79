using System.Formats.Tar;
using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using Pushbroom.Formats;
using Pushbroom.Tests.Formats;
using Pushbroom.Tests.Formats.Ccsds123;

namespace Pushbroom.Fuzz;

/// <summary>The sound inputs that each target starts from: the project's own samples, and some made here.</summary>
internal static class Seeds
{
    private static readonly (string Target, string Folder, string Pattern)[] Samples =
    [
        ("hdf5", "seeds", "*.h5"), ("hdf5", "netcdf", "neon.h5"), ("hdf5", "netcdf", "l1a-*.nc"),
        ("hdf5", "formats/v1", "ramp*.nc"),
        ("envi", "formats/v1", "*.hdr"), ("envi", "analysis", "*.hdr"),
        ("geotiff", ".", "*.tif"),
        ("npz", "inputs", "*.npz"),
        ("tle", "planning", "example*"),
        ("telemetry", "inputs", "pass.*"),
        ("table", "planning", "path.csv"), ("table", "planning", "targets.csv"), ("table", "maps", "*"),
    ];

    public static void Write(string testData, string folder)
    {
        foreach ((int index, (string target, byte[] bytes)) in Copied(testData).Concat(Made(testData, folder)).Index())
        {
            Directory.CreateDirectory(Path.Combine(folder, target));
            File.WriteAllBytes(Path.Combine(folder, target, $"{index}"), bytes);
        }
    }

    private static IEnumerable<(string, byte[])> Copied(string testData) =>
        from sample in Samples
        let folder = Path.Combine(testData, sample.Folder)
        from file in Directory.GetFiles(folder, sample.Pattern, SearchOption.AllDirectories).Order()
        where new FileInfo(file).Length < 64_000
        select (sample.Target, File.ReadAllBytes(file));

    private static IEnumerable<(string, byte[])> Made(string testData, string folder)
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            Compression compression = Compression.Draw(random, isPlainLossless: seed % 2 == 0) with { Lines = 1 + seed % 4 };
            if (compression is { U: null, Samples: < 24 })
            {
                yield return ("ccsds", new StandardEncoder(compression, compression.Scene(random, extremes: 0.02)).Stream());
            }
        }

        foreach (string text in OtherElementForms(File.ReadAllText(Path.Combine(testData, "planning/example-omm.json"))))
        {
            yield return ("tle", Encoding.UTF8.GetBytes(text));
        }

        byte[] ramps = [.. Enumerable.Range(0, FuzzTargets.InflatedBytes).Select(i => (byte)(i * i / 999 % (3 + i / 64)))];
        foreach (ZLibCompressionStrategy strategy in Enum.GetValues<ZLibCompressionStrategy>())
        {
            var options = new ZLibCompressionOptions { CompressionStrategy = strategy };
            yield return ("inflate", Written(bytes => new ZLibStream(bytes, options), into => into.Write(ramps)));
        }

        var small = new Compression(3, 5, 11);
        var encoder = new StandardEncoder(small, small.Scene(new Random(0)));
        yield return ("ccsds", encoder.Stream());
        yield return ("ccsds", encoder.Stream(hasHeader: false));
        foreach (byte[] archive in Archives(Path.Combine(folder, ".capture"), encoder.Stream()))
        {
            yield return ("archive", archive);
        }

        // The archive's checksum would hide the array's own parser.
        string matrix = Path.Combine(folder, ".matrix.npz");
        NpzFile.Write(matrix, [1, 2, 3, 4, 5, 6.5], 2, 3);
        using ZipArchive npz = ZipFile.OpenRead(matrix);
        yield return ("npz", Written(bytes => bytes, npz.Entries[0].Open().CopyTo));
    }

    /// <summary>OMM as CSV and as keywords.</summary>
    private static string[] OtherElementForms(string json)
    {
        JsonObject fields = JsonNode.Parse(json)![0]!.AsObject();
        return
        [
            $"{string.Join(',', fields.Select(field => field.Key))}\n{string.Join(',', fields.Select(field => field.Value))}\n",
            string.Concat(fields.Select(field => $"{field.Key} = {field.Value}\n")),
        ];
    }

    private static IEnumerable<byte[]> Archives(string capture, byte[] stream)
    {
        Directory.CreateDirectory(Path.Combine(capture, "hsi0"));
        File.WriteAllText(Path.Combine(capture, "hsi0", CaptureConfig.FileName), FuzzTargets.CaptureSettings);
        File.WriteAllText(Path.Combine(capture, "hsi0", "timestamps_services.txt"), "0, 1700000000.0\n1, 1700000000.05\n");
        File.WriteAllBytes(Path.Combine(capture, "z.bip.cmpr"), stream);
        void Tar(Stream into) => TarFile.CreateFromDirectory(capture, into, includeBaseDirectory: false);

        yield return Written(bytes => bytes, into => ZipFile.CreateFromDirectory(capture, into));
        yield return Written(bytes => bytes, Tar);
        yield return Written(bytes => new GZipStream(bytes, CompressionLevel.Fastest), Tar);
    }

    private static byte[] Written(Func<Stream, Stream> wrap, Action<Stream> write)
    {
        var bytes = new MemoryStream();
        using (Stream stream = wrap(bytes))
        {
            write(stream);
        }

        return bytes.ToArray();
    }
}
