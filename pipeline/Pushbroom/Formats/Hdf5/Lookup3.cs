using System.Buffers.Binary;

namespace Pushbroom.Formats.Hdf5;

/// <summary>Bob Jenkins's lookup3 hash, which is the checksum of HDF5's version-2 structures.</summary>
internal static class Lookup3
{
    public static uint Hash(ReadOnlySpan<byte> data)
    {
        uint seed = 0xDEADBEEF + (uint)data.Length;
        Span<uint> state = [seed, seed, seed];
        Span<byte> block = stackalloc byte[12];
        while (data.Length > 0)
        {
            int taken = Math.Min(block.Length, data.Length);
            block.Clear();
            data[..taken].CopyTo(block);
            data = data[taken..];
            for (int word = 0; word < 3; word++)
            {
                state[word] += BinaryPrimitives.ReadUInt32LittleEndian(block[(4 * word)..]);
            }

            if (data.Length > 0)
            {
                Mix(state);
            }
            else
            {
                Finish(state);
            }
        }

        return state[2];
    }

    private static void Mix(Span<uint> state)
    {
        ReadOnlySpan<byte> turns = [4, 6, 8, 16, 19, 4];
        for (int step = 0; step < turns.Length; step++)
        {
            (int target, int next, int previous) = (step % 3, (step + 1) % 3, (step + 2) % 3);
            state[target] = (state[target] - state[previous]) ^ uint.RotateLeft(state[previous], turns[step]);
            state[previous] += state[next];
        }
    }

    private static void Finish(Span<uint> state)
    {
        ReadOnlySpan<byte> turns = [14, 11, 25, 16, 4, 14, 24];
        for (int step = 0; step < turns.Length; step++)
        {
            (int target, int previous) = ((step + 2) % 3, (step + 1) % 3);
            state[target] = (state[target] ^ state[previous]) - uint.RotateLeft(state[previous], turns[step]);
        }
    }
}
