using System.IO.Compression;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Formats.Deflate;
using Pushbroom.Geometry;

namespace Pushbroom.Tests.Formats;

/// <summary>What <c>make fuzz</c> does with an input. Anything but an answer or a refusal is a fault.</summary>
internal static class FuzzTargets
{
    public const string CaptureSettings =
        "frame_count = 3\nexposure = 30\nfps = 20\nrow_count = 5\ncolumn_count = 99\nbin_factor = 9\naoi_x = 428\naoi_y = 266\n";

    public const int InflatedBytes = 4096;

    // The largest line that a cube may have takes 64 MB as floats, and twice that as stored.
    private const long MostAllocatedBytes = 400 << 20;

    /// <summary>Reads the bytes as a file of the target's kind, which it writes in <paramref name="scratch"/>.</summary>
    public static void Run(string target, byte[] bytes, string scratch)
    {
        string Saved(string name, byte[] content = null)
        {
            File.WriteAllBytes(Path.Combine(scratch, name), content ?? bytes);
            return Path.Combine(scratch, name);
        }

        void ReadEnvi()
        {
            Saved("cube.img", new byte[4096]);
            ReadCube(Saved("cube.hdr"));
        }

        Action read = target switch
        {
            "hdf5" => () => ReadCube(Saved("cube.nc")),
            "geotiff" => () => ReadCube(Saved("cube.tif")),
            "inflate" => () => InflateBesideZlib(bytes),
            "envi" => ReadEnvi,
            "ccsds" => () => ReadStream(Saved("cube.c123")),
            "archive" => () => ReadCube(Saved("capture.zip")),
            "npz" => () => _ = bytes is [0x93, ..] ? NpzFile.ReadArray("matrix.npy", bytes) : NpzFile.Read(Saved("matrix.npz")),
            "tle" => () => Propagate(TleFile.Read(Saved("orbit.tle"))),
            "telemetry" => () => ReadTelemetry(Saved("telemetry.csv")),
            "table" => () => ReadTable(Saved("table.csv")),
            _ => throw new ArgumentException($"There is no target {target}.", nameof(target)),
        };
        long before = GC.GetAllocatedBytesForCurrentThread();
        AllowRefusal(read);
        if (GC.GetAllocatedBytesForCurrentThread() - before is > MostAllocatedBytes and var allocated)
        {
            throw new InvalidOperationException($"{bytes.Length} bytes of input took {allocated >> 20} MB.");
        }
    }

    private static void AllowRefusal(Action read)
    {
        try
        {
            read();
        }
        catch (PushbroomException refusal) when (refusal.GetBaseException() is not OutOfMemoryException)
        {
        }
    }

    /// <summary>Nothing may be written outside the output, and zlib must come to the same verdict and bytes.</summary>
    private static void InflateBesideZlib(byte[] packed)
    {
        const int Guard = 512;
        byte[] ours = new byte[InflatedBytes + 2 * Guard], zlibs = new byte[ours.Length];
        bool areOursSound = Succeeds(() => Inflater.Inflate(packed, ours.AsSpan(Guard, InflatedBytes)));
        bool areZlibsSound = Succeeds(() =>
        {
            using var stream = new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress);
            stream.ReadExactly(zlibs, Guard, InflatedBytes);
            if (stream.ReadByte() >= 0)
            {
                throw new InvalidDataException();
            }
        });
        bool hasStrayed = ours.AsSpan(..Guard).ContainsAnyExcept((byte)0) || ours.AsSpan(^Guard..).ContainsAnyExcept((byte)0);

        // ZLibStream takes a stream that is cut short for a sound one.
        bool isWhole = areZlibsSound && Succeeds(() => Inflater.CheckSum(packed, zlibs.AsSpan(Guard, InflatedBytes)));
        if (hasStrayed || (areOursSound ? !areZlibsSound || !ours.SequenceEqual(zlibs) : isWhole))
        {
            throw new InvalidOperationException("The inflater wrote outside its output, or differs from zlib.");
        }
    }

    private static bool Succeeds(Action inflate)
    {
        try
        {
            inflate();
            return true;
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            return false;
        }
    }

    private static void ReadCube(string path, InputOptions options = null)
    {
        using Cube cube = CubeFile.Open(path, options);
        cube.ReadLines(0, 1).Dispose();
        cube.ReadLines(cube.Info.Shape.Lines - 1, 1).Dispose();
        cube.Info.Geolocation?.PixelToGround(0, 0);
    }

    private static void ReadStream(string path)
    {
        AllowRefusal(() => ReadCube(path, new InputOptions { KeepsWholeLines = true }));
        ReadCube(path, new InputOptions { KeepsWholeLines = true, CcsdsParameters = "lines=3,samples=5,bands=11" });
    }

    private static void Propagate(Sgp4Orbit orbit) => orbit.StateAt(orbit.Epoch + 3600);

    private static void ReadTelemetry(string path)
    {
        TelemetryRows rows = TelemetryFile.Read([path], new TelemetryFormat());
        var telemetry = new Telemetry(rows.Positions, rows.Attitudes);
        if (telemetry.Positions is [var first, ..])
        {
            telemetry.StateAt(first.Time + 0.1);
        }
    }

    private static void ReadTable(string path)
    {
        AllowRefusal(() => PlaceFile.ReadTargets(path));
        AllowRefusal(() => ControlPointFile.Read(path, []));
        AllowRefusal(() => SolarSpectrumFile.Read(path));
        var table = TextTable.ReadHeaderless(path);
        table.Times(table.Columns[0]);
    }
}
