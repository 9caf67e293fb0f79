using Pushbroom.Formats;
using Pushbroom.Formats.Hdf5;

namespace Pushbroom.Tests.Formats;

public class WriteQueueTests
{
    [Fact]
    public void Every_byte_from_every_thread_reaches_its_place()
    {
        const int PieceBytes = 50_000;
        byte[] expected = new byte[400 * PieceBytes];
        new Random(1).NextBytes(expected);
        using var folder = new TemporaryFolder();
        using var file = new OutputFile(folder["pieces"]);
        var queue = new WriteQueue(file);
        Parallel.For(0, expected.Length / PieceBytes, piece =>
        {
            byte[] reused = expected[(piece * PieceBytes)..((piece + 1) * PieceBytes)];
            queue.Write(piece * PieceBytes, reused);
            Array.Clear(reused);
        });
        queue.Flush();
        file.Commit();
        Assert.True(expected.SequenceEqual(File.ReadAllBytes(folder["pieces"])));
    }

    [Fact]
    public void A_file_that_lost_a_write_can_never_be_finished()
    {
        using var folder = new TemporaryFolder();
        using var file = new OutputFile(folder["holed"]);
        var writer = new Hdf5Writer(file);
        Assert.Throws<BadFileException>(() => writer.Write(long.MaxValue - 1, [1, 2, 3]));
        Assert.Contains("cannot be written", Assert.Throws<BadFileException>(writer.Finish).Message);
    }
}
