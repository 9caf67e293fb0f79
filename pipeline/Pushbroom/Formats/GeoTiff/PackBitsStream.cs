namespace Pushbroom.Formats.GeoTiff;

/// <summary>Decodes PackBits: each count is followed by that many bytes, or if it is negative by one byte to repeat.</summary>
internal sealed class PackBitsStream(Stream packed) : ForwardStream(packed)
{
    private int left;
    private int repeated;

    public override int Read(Span<byte> buffer)
    {
        while (left == 0)
        {
            int code = Source.ReadByte();
            if (code < 0)
            {
                return 0;
            }

            (left, repeated) = code switch { < 128 => (code + 1, -1), 128 => (0, -1), _ => (257 - code, Source.ReadByte()) };
        }

        Span<byte> run = buffer[..Math.Min(left, buffer.Length)];
        if (repeated < 0)
        {
            Source.ReadExactly(run);
        }
        else
        {
            run.Fill((byte)repeated);
        }

        left -= run.Length;
        return run.Length;
    }
}
