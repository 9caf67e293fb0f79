namespace Pushbroom.Formats.Hdf5;

/// <summary>
/// A temporary file of inflated chunks, for a cube whose every line needs more chunks than memory may hold, such as one with a
/// chunk for each band. It only saves time, so where there is no room for it the chunks are inflated again.
/// </summary>
internal sealed class ChunkSpill(long mostBytes = 2L << 30) : IDisposable
{
    public const int MostChunkBytes = 8 << 20;

    private readonly Lazy<FileStream> file = new(OutputFile.Nameless);
    private long usedBytes;
    private volatile bool hasFailed;

    public bool HasRoom => !hasFailed && Interlocked.Read(ref usedBytes) < mostBytes;

    /// <summary>Where the bytes now lie, or null if they could not be kept.</summary>
    public long? Keep(ReadOnlySpan<byte> bytes)
    {
        long address = Interlocked.Add(ref usedBytes, bytes.Length) - bytes.Length;
        try
        {
            RandomAccess.Write(file.Value.SafeFileHandle, bytes, address);
            return address;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // The products may need the room.
            hasFailed = true;
            if (file.IsValueCreated)
            {
                RandomAccess.SetLength(file.Value.SafeFileHandle, 0);
            }

            return null;
        }
    }

    /// <summary>False if the caller must inflate the chunk after all.</summary>
    public bool TryRead(long address, Span<byte> destination) =>
        RandomAccess.Read(file.Value.SafeFileHandle, destination, address) == destination.Length && !hasFailed;

    public void Dispose()
    {
        if (file.IsValueCreated)
        {
            file.Value.Dispose();
        }
    }
}
