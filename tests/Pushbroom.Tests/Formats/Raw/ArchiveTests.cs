using System.Buffers.Binary;
using System.Formats.Tar;
using System.IO.Compression;
using Pushbroom.Batch;
using Pushbroom.Cubes;
using Pushbroom.Formats;

namespace Pushbroom.Tests.Formats;

public sealed class ArchiveTests : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly Downlink downlink = new();

    public ArchiveTests() => Downlink.Write(folder, "pass", downlink.Encoder.Stream());

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("a.zip", true)]
    [InlineData("a.ZIP", false)]
    [InlineData("a.tar.gz", true)]
    [InlineData("a.tgz", false)]
    public void A_packed_capture_opens_under_the_archives_name(string name, bool hasOwnFolder)
    {
        using Cube cube = CubeFile.Open(Pack("pass", name, hasOwnFolder));
        downlink.AssertIsIn(cube);
        Assert.Equal([folder[name]], cube.Info.InputFiles);
        Assert.Equal("a", InputName.Of(folder[name]));
    }

    [Fact]
    public void A_decompressed_cube_outlives_the_folder_that_it_was_unpacked_to()
    {
        folder.Write("plain/x-hsi0/capture_config.ini", RawCaptureFolderTests.Config);
        folder.Write("plain/z.bip", EnviSample.Binary());
        using Cube cube = CubeFile.Open(Pack("plain", "plain.tar.gz"));
        Assert.Equal(EnviSample.Value(2, 3, 10), cube.ToArray()[2, 3, 0]);
    }

    [Fact]
    public void A_batch_takes_packed_captures_passes_over_other_archives_and_resumes()
    {
        folder.Write("notes/read-me.txt", "No capture.");
        Pack("notes", "in/notes.zip");
        folder.Write("envi/scene.bip", EnviSample.Binary());
        folder.Write("envi/scene.hdr", "ENVI");
        Pack("envi", "in/envi.tar.gz");
        Pack("pass", "in/first.zip");
        Pack("pass", "in/second.tar.gz");
        folder.Write("in/third.zip", File.ReadAllBytes(folder["in/first.zip"])[..2000]);
        IEnumerable<(string, CaptureStatus)> Run() =>
            BatchProcessor.Process([folder["in"]], folder["out"]).Captures.Select(capture => (capture.Name, capture.Status));

        Assert.Equal(
            [("first", CaptureStatus.Processed), ("second", CaptureStatus.Processed), ("third", CaptureStatus.Failed)], Run());
        Assert.Equal(
            [("first", CaptureStatus.UpToDate), ("second", CaptureStatus.UpToDate), ("third", CaptureStatus.Failed)], Run());
    }

    [Fact]
    public void No_entry_is_written_outside_the_temporary_folder()
    {
        string outside = folder["outside/escaped.txt"];
        Directory.CreateDirectory(folder["outside"]);
        Assert.Contains("leads out of it", Refusal(Tar("up.tar", FileEntry($"../../../../../../..{outside}"))));
        Assert.Contains("no raw HYPSO capture", Refusal(Tar("absolute.tar", FileEntry(outside))));
        var link = new PaxTarEntry(TarEntryType.SymbolicLink, "link") { LinkName = folder["outside"] };
        Assert.Contains("no raw HYPSO capture", Refusal(Tar("link.tar", link, FileEntry("link/escaped.txt"))));
        Assert.Empty(Directory.GetFiles(folder["outside"]));
    }

    [Fact]
    public void An_archive_past_the_limits_is_refused_by_what_it_states()
    {
        byte[] zip = File.ReadAllBytes(Pack("pass", "large.zip"));
        const int SizeInDirectory = 24;
        BinaryPrimitives.WriteUInt32LittleEndian(
            zip.AsSpan(zip.AsSpan().IndexOf("PK\x01\x02"u8) + SizeInDirectory), 3_000_000_000);
        Assert.Contains("past the limit of 2 GB", Refusal(folder.Write("large.zip", zip)));
        TarEntry[] many = [.. Enumerable.Range(0, 10_001).Select(i => new UstarTarEntry(TarEntryType.Directory, $"{i}"))];
        Assert.Contains("10000 entries", Refusal(Tar("many.tar", many)));
    }

    [Fact]
    public void Faults_are_named_by_the_archive_and_the_entry()
    {
        foreach (string name in new[] { "flipped.zip", "flipped.tar.gz" })
        {
            byte[] bytes = File.ReadAllBytes(Pack("pass", name));
            bytes[bytes.Length / 2] ^= 4;
            Assert.StartsWith($"{folder[name]}: it is damaged", Refusal(folder.Write(name, bytes)));
        }

        Downlink.Write(folder, "two/a", downlink.Encoder.Stream());
        Downlink.Write(folder, "two/b", downlink.Encoder.Stream()[..3000]);
        Assert.Contains("holds 2 captures", Refusal(Pack("two", "two.zip")));
        Assert.StartsWith($"{folder["b.zip"]}/b/hsi0/compressed_cube.bip.cmpr: it is cut short", Refusal(Pack("two/b", "b.zip")));
    }

    private static PaxTarEntry FileEntry(string name) =>
        new(TarEntryType.RegularFile, name) { DataStream = new MemoryStream([1]) };

    private static string Refusal(string path) => Assert.Throws<BadFileException>(() => CubeFile.Open(path)).Message;

    private string Tar(string name, params TarEntry[] entries)
    {
        using var writer = new TarWriter(File.Create(folder[name]));
        Array.ForEach(entries, writer.WriteEntry);
        return folder[name];
    }

    private string Pack(string source, string name, bool hasOwnFolder = true)
    {
        using FileStream file = File.Create(folder.Write(name, ""));
        if (name.EndsWith(".zip", StringComparison.OrdinalIgnoreCase))
        {
            ZipFile.CreateFromDirectory(folder[source], file, CompressionLevel.Fastest, hasOwnFolder);
        }
        else
        {
            using var gzip = new GZipStream(file, CompressionLevel.Fastest);
            TarFile.CreateFromDirectory(folder[source], gzip, hasOwnFolder);
        }

        return folder[name];
    }
}
