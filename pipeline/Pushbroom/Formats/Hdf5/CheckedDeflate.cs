using System.IO.Compression;
using PureHDF.Filters;
using Pushbroom.Formats.Deflate;

namespace Pushbroom.Formats.Hdf5;

/// <summary>
/// PureHDF's deflate filter does not check a chunk's checksum, and so can return damaged values. This one does. PureHDF has one
/// list of filters for the whole process, so all work but our own is handed on to the filter that was there before.
/// </summary>
internal sealed class CheckedDeflate(IH5Filter earlier) : IH5Filter
{
    private static readonly Lock Registering = new();

    [ThreadStatic]
    private static bool isChecking;

    public ushort FilterId => earlier.FilterId;

    public string Name => earlier.Name;

    /// <summary>Checks every chunk that <paramref name="read"/> inflates.</summary>
    public static T During<T>(Func<T> read)
    {
        lock (Registering)
        {
            if (PureHdfInternals.RegisteredFilter(DeflateFilter.Id) is not CheckedDeflate and var present)
            {
                H5Filter.Register(new CheckedDeflate(present));
            }
        }

        isChecking = true;
        try
        {
            return read();
        }
        finally
        {
            isChecking = false;
        }
    }

    public Memory<byte> Filter(FilterInfo info)
    {
        if (!isChecking)
        {
            return earlier.Filter(info);
        }

        var inflated = new MemoryStream(info.ChunkSize + sizeof(uint));
        using var stream = new ZLibStream(new MemoryStream(info.Buffer.ToArray()), CompressionMode.Decompress);
        stream.CopyTo(inflated);

        Memory<byte> bytes = inflated.GetBuffer().AsMemory(0, (int)inflated.Length);
        Inflater.CheckSum(info.Buffer.Span, bytes.Span);
        return bytes;
    }

    public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) =>
        earlier.GetParameters(chunkDimensions, typeSize, options);
}
