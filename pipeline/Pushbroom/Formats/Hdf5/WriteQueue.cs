using System.Collections.Concurrent;
using Pushbroom.Cubes;

namespace Pushbroom.Formats.Hdf5;

/// <summary>
/// Writes to a file from many threads. Linux lets one in at a time, so a thread that finds another writing leaves a copy of its
/// bytes for that one, and goes back to computing.
/// </summary>
internal sealed class WriteQueue(OutputFile file)
{
    private const long MostQueuedBytes = 8 << 20;

    private readonly Lock writing = new();
    private readonly ConcurrentQueue<Pending> queue = new();
    private long queuedBytes;
    private BadFileException? failure;

    /// <summary>The bytes reach the file by the next <see cref="Flush"/> at the latest.</summary>
    public void Write(long address, ReadOnlySpan<byte> bytes)
    {
        bool hasRoom = Interlocked.Read(ref queuedBytes) + bytes.Length <= MostQueuedBytes;
        if (!writing.TryEnter(hasRoom ? 0 : Timeout.Infinite))
        {
            var copy = new Scratch<byte>(bytes.Length);
            bytes.CopyTo(copy.Span);
            Interlocked.Add(ref queuedBytes, bytes.Length);
            queue.Enqueue(new Pending(address, copy));
            return;
        }

        try
        {
            WriteNow(address, bytes);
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
                using Scratch<byte> copy = pending.Bytes;
                WriteNow(pending.Address, copy.Span);
                Interlocked.Add(ref queuedBytes, -copy.Span.Length);
            }
        }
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

    private sealed record Pending(long Address, Scratch<byte> Bytes);
}
