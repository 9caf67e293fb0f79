using System.Text;
using Pushbroom.Batch;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;

namespace Pushbroom.Tests.Formats;

/// <summary>Seeded damage to a sound input must give a one-line refusal or a sound answer, and nothing else.</summary>
public sealed class InputMutationTests : IDisposable
{
    private const int Rounds = 200;

    private static readonly string[] Splinters =
    [
        "{", "}", "=", ",", ";", "\"", "\n", "\t", " ", "-", ".", "0", "[", "]", "(", ":", "#", "/", "_", "e999", "NaN",
        "Infinity", "µ",
        "99999999999999999999", "2147483647", "\0", "\uFEFF", "1e-300", "META_START\n",
    ];

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Envi_headers()
    {
        folder.Write("cube.img", EnviSample.Binary());
        string header = EnviSample.Header("""
            header offset = 0
            major frame offsets = {0, 0}
            data ignore value = 7
            acquisition time = 2023-08-08T10:00:00Z
            map info = {UTM, 1, 1, 395784.1, 3778085.3, 2, 2, 11, North,WGS-84, rotation=-2}
            wavelength = {400,5, 410,5, 420, 430, 440, 450, 460, 470, 480, 490, 500}
            band names = {1 nm, 2 nm, 3 nm, 4 nm, 5 nm, 6 nm, 7 nm, 8 nm, 9 nm, 10 nm, 11 nm}
            """);
        Mutate("cube.hdr", Encoding.UTF8.GetBytes(header), path =>
        {
            using StoredCube cube = EnviReader.Open(path);
            EnviWriter.Write(cube, folder["copy.hdr"]);
            using StoredCube copy = EnviReader.Open(folder["copy.hdr"]);
            Assert.Equal(cube.ToArray().Cast<float>(), copy.ToArray().Cast<float>());
            Assert.Equal(cube.Info.WavelengthsNm, copy.Info.WavelengthsNm);
            Assert.Equal(cube.Info.Geolocation?.PixelToGround(0, 0), copy.Info.Geolocation?.PixelToGround(0, 0));
        });
    }

    [Fact]
    public void Recipes() => Mutate(
        "recipe.toml",
        File.ReadAllBytes(Repository.TestData("formats/v1/recipe.toml")),
        path => Assert.NotEmpty(OptionsRecord.Of(Recipe.Read(path).Options)));

    [Fact]
    public void Summaries() => Mutate(
        "cube-summary.json",
        File.ReadAllBytes(Repository.TestData("formats/v1/cube-summary.json")),
        _ => Assert.Contains("<tr data-status", File.ReadAllText(BatchProcessor.WriteReport(folder.Root))));

    [Fact]
    public void Gzip_binaries()
    {
        folder.Write("cube.hdr", EnviSample.Header());
        Mutate("cube.img.gz", EnviSample.Gzip(EnviSample.Binary()), path =>
        {
            using StoredCube cube = EnviReader.Open(path);
            EnviSample.AssertValues(cube);
        });
    }

    [Fact]
    public void NumPy_archives()
    {
        double[] values = [1, 2, 3, 4, 5, 6.5];
        NpzFile.Write(folder["stored.npz"], values, 2, 3);
        foreach (string sound in new[] { folder["stored.npz"], Repository.TestData("inputs/numpy-fortran-big-endian.npz") })
        {
            Mutate("m.npz", File.ReadAllBytes(sound), path => Assert.Equal(values, NpzFile.Read(path).Values));
        }

        // The archive's checksum would hide the array's own parser.
        byte[] stored = File.ReadAllBytes(folder["stored.npz"]);
        Mutate("m.npy", stored.AsSpan(Array.IndexOf(stored, (byte)0x93, 30), 128 + 48).ToArray(), path =>
        {
            NumberMatrix matrix = NpzFile.ReadArray(path, File.ReadAllBytes(path));
            Assert.Equal(matrix.Rows * matrix.Columns, matrix.Values.Length);
        });
    }

    [Theory]
    [InlineData("pass.csv")]
    [InlineData("pass.oem")]
    [InlineData("pass.aem")]
    public void Telemetry_files(string name) => Mutate(name, File.ReadAllBytes(Repository.TestData($"inputs/{name}")), path =>
    {
        TelemetryRows rows = TelemetryFile.Read([path], new TelemetryFormat());
        var telemetry = new Telemetry(rows.Positions, rows.Attitudes);
        Assert.InRange(rows.Positions.Count + rows.Attitudes.Count, 1, 24);
        Assert.All(telemetry.Positions, row => Assert.True(row.PositionTemeM.IsFinite));
        Assert.All(telemetry.Attitudes, row => Assert.Equal(1, row.BodyToTeme.Norm, 1e-9));
    });

    [Theory]
    [InlineData("capture_config.ini", RawCaptureFolderTests.Config)]
    [InlineData("timestamps_services.txt", RawCaptureFolderTests.Stamps)]
    [InlineData("timestamps.txt", "=== UNIX ===\n1750000000.25\n\n   0,    2346929\n   1,    2396929\n   2,          0\n")]
    public void Raw_sidecars(string name, string text)
    {
        folder.Write("z.bip", EnviSample.Binary());
        folder.Write("hsi0/capture_config.ini", RawCaptureFolderTests.Config);
        Mutate($"hsi0/{name}", Encoding.UTF8.GetBytes(text), _ =>
        {
            using Cube cube = RawCaptureFolder.Open(folder.Root);
            Assert.Equal(EnviSample.Value(2, 4, 0), cube.ToArray().Cast<float>().Max() - 10);
            Assert.True(cube.Info.Clock is null || cube.Info.Clock.TimeAt(2).IsPlausible);
        });
    }

    [Fact]
    public void Camera_files() => Mutate("camera.toml", File.ReadAllBytes(Repository.TestData("formats/v1/camera.toml")), path =>
    {
        var file = CameraFile.Read(path, 24);
        Assert.InRange(file.Camera.FieldOfViewDeg, 1e-7, 180);
        Assert.True(file.ClockFor(5)?.TimeAt(0).IsPlausible ?? true);
    });

    [Theory]
    [InlineData("sep=;\ntime;\"x [m]\"\n13/02/2024 3:04:05 PM;1.234,5\n14 Feb 2024 15:04+01:00;\"-2,5\"\n")]
    [InlineData("# time x\n2024-044T15:04:05.25 1.5D3\n20240213T150405Z 2\n")]
    public void Tables(string text) => Mutate("table.csv", Encoding.UTF8.GetBytes(text), path =>
    {
        var table = TextTable.Read(path, "time", "x");
        Assert.Equal(table.Rows.Count, table.Times(table.Require("time")).Length);
        Assert.All(table.Numbers(table.Require("x")), number => Assert.True(double.IsFinite(number)));
    });

    [Fact]
    public void Matrices() => Mutate("m.csv", Encoding.Unicode.GetBytes("title\r\n1,5;2;3\r\n4;5;6e-3\r\n"), path =>
    {
        var table = TextTable.ReadHeaderless(path);
        Assert.All(table.Columns.SelectMany(table.Numbers), number => Assert.True(double.IsFinite(number)));
    });

    [Fact]
    public void Control_points() => Mutate("p-scale3.points", File.ReadAllBytes(Repository.TestData("maps/shore.points")), path =>
    {
        CubeInfo info = GroundControl.Apply(new CubeInfo("cube", new CubeShape(100, 100, 1)), path, null);
        Assert.True(info.ControlPoints.Used >= 4);
        Assert.NotEmpty(Json.Format(info.ToJson()));
    });

    [Fact]
    public void Solar_spectra() => Mutate("sun.csv", File.ReadAllBytes(Repository.TestData("maps/sun.csv")), path =>
        Assert.False(SolarSpectrumFile.Read(path).BandIrradiance(550, 5) is < 0 or double.PositiveInfinity));

    private static byte[] Damage(byte[] bytes, Random random)
    {
        int at = random.Next(bytes.Length);
        int end = Math.Min(bytes.Length, at + random.Next(1, 20));
        byte[] splinter = Encoding.UTF8.GetBytes(Splinters[random.Next(Splinters.Length)]);
        return bytes.Length == 0 ? splinter : random.Next(12) switch
        {
            0 => bytes[..at],
            1 or 2 => [.. bytes[..at], .. bytes[end..]],
            3 => [.. bytes[..end], .. bytes[at..]],
            4 or 5 or 6 => [.. bytes[..at], (byte)(bytes[at] ^ (1 << random.Next(8))), .. bytes[(at + 1)..]],
            7 or 8 => [.. bytes[..at], .. splinter, .. bytes[end..]],
            _ => [.. bytes[..at], .. splinter, .. bytes[at..]],
        };
    }

    private void Mutate(string name, byte[] sound, Action<string> readAndCheck)
    {
        readAndCheck(folder.Write(name, sound));
        int rounds = int.TryParse(Environment.GetEnvironmentVariable("PUSHBROOM_MUTATIONS"), out int more) ? more : Rounds;
        for (int seed = 0; seed < rounds; seed++)
        {
            var random = new Random(seed);
            byte[] damaged = Enumerable.Range(0, random.Next(1, 4)).Aggregate(sound, (bytes, _) => Damage(bytes, random));
            Exception error = Record.Exception(() => readAndCheck(folder.Write(name, damaged)));
            if (error is not null && (error is not BadFileException || error.Message.Contains('\n')))
            {
                Assert.Fail($"Seed {seed}: {error}\n{Encoding.Latin1.GetString(damaged)}");
            }
        }
    }
}
