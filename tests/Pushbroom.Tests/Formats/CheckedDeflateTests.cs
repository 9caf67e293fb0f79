using System.IO.Compression;
using PureHDF.Filters;
using Pushbroom.Formats.Hdf5;

namespace Pushbroom.Tests.Formats;

public class CheckedDeflateTests
{
    [Fact]
    public void Our_own_chunks_are_checked_and_those_of_the_program_around_us_are_handed_on()
    {
        var packed = new MemoryStream();
        using (var stream = new ZLibStream(packed, CompressionMode.Compress))
        {
            stream.Write([1, 2, 3]);
        }

        var filter = new CheckedDeflate(new HostFilter());
        byte[] Inflate(byte[] bytes) => filter.Filter(new FilterInfo(H5FilterFlags.Decompress, [], 3, bytes)).ToArray();

        Assert.Equal([1, 2, 3], CheckedDeflate.During(() => Inflate(packed.ToArray())));
        Assert.Throws<InvalidDataException>(() => CheckedDeflate.During(() => Inflate(packed.ToArray()[..^2])));
        Assert.Equal([42], Inflate(packed.ToArray()));
    }

    private sealed class HostFilter : IH5Filter
    {
        public ushort FilterId => DeflateFilter.Id;

        public string Name => "host";

        public Memory<byte> Filter(FilterInfo info) => new byte[] { 42 };

        public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object> options) => [];
    }
}
