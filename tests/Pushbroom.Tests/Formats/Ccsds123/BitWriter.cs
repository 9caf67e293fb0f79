namespace Pushbroom.Tests.Formats.Ccsds123;

internal sealed class BitWriter
{
    private readonly List<byte> bytes = [];

    public long Count { get; private set; }

    /// <summary>The lowest bits of each value, the highest of them first.</summary>
    public void Put(params (long Value, int Bits)[] fields)
    {
        foreach ((long value, int bits) in fields)
        {
            for (int bit = bits - 1; bit >= 0; bit--, Count++)
            {
                if (Count % 8 == 0)
                {
                    bytes.Add(0);
                }

                bytes[^1] |= (byte)((value >> bit & 1) << (int)(7 - Count % 8));
            }
        }
    }

    public void PutTable(IEnumerable<int> values, int bits)
    {
        Put([.. values.Select(value => ((long)value, bits))]);
        Fill(1);
    }

    public void Fill(int wordBytes) => Put((0, (int)((8 * wordBytes - Count % (8 * wordBytes)) % (8 * wordBytes))));

    public byte[] ToArray() => [.. bytes];
}
