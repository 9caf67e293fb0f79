using System.Collections.Concurrent;
using Pushbroom.Cubes;

namespace Pushbroom.Formats.Hdf5;

/// <summary>
/// Writes to a file from many threads. Linux lets one in at a time, so a thread that finds another writing leaves its bytes
/// for that one, and goes back to computing.
/// </summary>
internal sealed class WriteQueue(OutputFile file)
{
    private const long MostQueuedBytes = 8 << 20;

    private readonly Lock writing = new();
    private readonly ConcurrentQueue<Pending> queue = new();
    private long queuedBytes;
    private BadFileException? failure;

    /// <summary>
    /// The bytes reach the file by the next <see cref="Flush"/> at the latest. If they are the start of a
    /// <paramref name="holder"/>, it is taken over, which spares a copy.
    /// </summary>
    public void Write(long address, ReadOnlySpan<byte> bytes, PooledBuffer? holder = null)
    {
        bool hasRoom = Interlocked.Read(ref queuedBytes) + bytes.Length <= MostQueuedBytes;
        if (!writing.TryEnter(hasRoom ? 0 : Timeout.Infinite))
        {
            Interlocked.Add(ref queuedBytes, bytes.Length);
            queue.Enqueue(new Pending(address, holder ?? CopyOf(bytes), bytes.Length));
            return;
        }

        try
        {
            WriteNow(address, bytes);
            holder?.Return();
            Flush();
        }
        finally
        {
            writing.Exit();
        }
    }

    /// <summary>Throws if any write has ever failed, on whichever thread: the file then lacks bytes for good.</summary>
    public void Flush()
    {
        lock (writing)
        {
            if (failure is not null)
            {
                throw failure;
            }

            while (queue.TryDequeue(out Pending? pending))
            {
                WriteNow(pending.Address, pending.Holder.Bytes(pending.Length));
                pending.Holder.Return();
                Interlocked.Add(ref queuedBytes, -pending.Length);
            }
        }
    }

    private static PooledBuffer CopyOf(ReadOnlySpan<byte> bytes)
    {
        PooledBuffer copy = PooledBuffer.Rent(bytes.Length);
        bytes.CopyTo(copy.Bytes(bytes.Length));
        return copy;
    }

    private void WriteNow(long address, ReadOnlySpan<byte> bytes)
    {
        try
        {
            file.Write(address, bytes);
        }
        catch (BadFileException error)
        {
            failure = error;
            throw;
        }
    }

    private sealed record Pending(long Address, PooledBuffer Holder, int Length);
}
