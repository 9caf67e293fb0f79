using System.Text;
using Pushbroom.Formats;

namespace Pushbroom.Tests.Formats;

public sealed class TextFileTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    [InlineData("utf-32BE")]
    [InlineData("latin1")]
    public void Every_encoding_and_line_ending_gives_the_same_lines(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        foreach (string ending in new[] { "\n", "\r\n", "\r", "\r\r\n" })
        {
            byte[] bytes = encoding.GetBytes("Frøya 5 µm\n\n1,2\n".ReplaceLineEndings(ending));
            Assert.Equal(["Frøya 5 µm", "", "1,2"], TextFile.ReadLines(folder.Write("bare", bytes)));
            string marked = folder.Write("marked", [.. encoding.Preamble, .. bytes]);
            Assert.Equal(["Frøya 5 µm", "", "1,2"], TextFile.ReadLines(marked));
        }
    }

    [Fact]
    public void A_name_from_a_legacy_code_page_is_not_called_missing() =>
        Assert.Contains("not in UTF-8", Assert.Throws<BadFileException>(() => TextFile.ReadLines("Fr\uFFFDya.csv")).Message);

    [Fact]
    public void What_is_not_text_is_named()
    {
        string Message(string path) => Assert.Throws<BadFileException>(() => TextFile.Read(path)).Message;
        Assert.Contains("no such file", Message(folder["absent.csv"]));
        Assert.Contains("folder", Message(folder.Root));
        Assert.Contains("Save the table as CSV", Message(folder.Write("book.csv", [0x50, 0x4B, 3, 4, 20, 0, 6, 0, 8, 8, 1, 1])));
        Assert.Contains("binary", Message(folder.Write("cube.csv", [9, 1, 2, 3, 4, 5, 6, 7])));
    }

    [Fact]
    public void A_file_past_the_limit_is_refused_before_it_is_read()
    {
        using (FileStream file = File.Create(folder["huge.csv"]))
        {
            file.SetLength(1L << 33);
        }

        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains("limit of 128 MB", Assert.Throws<BadFileException>(() => TextFile.Read(folder["huge.csv"])).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    [Fact]
    public void Written_text_stays_text() => Assert.Equal(
        "name,value\n'=1+1,-1.5\n\"a,\"\"b\"\"\nc\",\n'@x,3\n",
        CsvText.Format(["name", "value"], [["=1+1", -1.5], ["a,\"b\"\nc", double.NaN], ["@x", 3]]));
}
