using System.Runtime.CompilerServices;

namespace Pushbroom.Formats.Hdf5;

/// <summary>
/// The file as PureHDF reads it, a few bytes at a time. PureHDF checks no checksum and follows any pointer, so this stream
/// verifies each structure as its signature is read, and ends a walk that goes round in circles.
/// </summary>
internal sealed class StructureStream(Hdf5File file) : Stream
{
    private const int PageBytes = 4096;
    private const long MostReads = 50_000_000;

    private readonly StructureChecksums checksums = new(file);
    private readonly HeapSizes heaps = new(file);
    private readonly EarlyHeaders earlyHeaders = new(file);
    private readonly byte[] page = new byte[PageBytes];
    private long pageStart;
    private long pageEnd;
    private long readsLeft;

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => file.Length;

    public override long Position { get; set; }

    /// <summary>Starts the count of reads afresh. A sound file needs far fewer than it has bytes.</summary>
    public void BeginWalk() => readsLeft = Math.Min(MostReads, 100_000 + 4 * Length);

    public override int Read(Span<byte> buffer)
    {
        if (--readsLeft < 0 || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw file.Damaged("its HDF5 structure leads round in a circle");
        }

        long address = Position - file.BaseAddress;
        if (buffer.Length > PageBytes || address < 0 || Position > Length - buffer.Length)
        {
            file.Read(address, buffer);
        }
        else
        {
            CopyFromPage(buffer);
        }

        checksums.VerifyIfSignature(address, buffer);
        heaps.VerifyIfSignature(address, buffer);
        earlyHeaders.VerifyIfSignature(address, buffer);
        Position += buffer.Length;
        return buffer.Length;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => Length };

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    private void CopyFromPage(Span<byte> buffer)
    {
        if (Position < pageStart || Position + buffer.Length > pageEnd)
        {
            (pageStart, pageEnd) = (Position, Math.Min(Length, Position + PageBytes));
            file.Read(pageStart - file.BaseAddress, page.AsSpan(0, (int)(pageEnd - pageStart)));
        }

        page.AsSpan((int)(Position - pageStart), buffer.Length).CopyTo(buffer);
    }
}
