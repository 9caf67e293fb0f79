using System.Runtime.InteropServices;

namespace Pushbroom.Cubes;

/// <summary>A file's values in their stored type. This and a <see cref="CubeInfo"/> are all that a format must supply.</summary>
internal interface IValueStore : IDisposable
{
    /// <summary>Whether one line costs no more than its own bytes, as it does not in compressed chunks.</summary>
    bool ReadsLinesAlone => false;

    /// <summary>
    /// Copies all bands of a window, interleaved by pixel and little-endian. Called from several threads at once.
    /// </summary>
    void Read(Region window, Span<byte> destination);

    /// <summary>Gives back the memory that only makes the next read faster.</summary>
    void EmptyCache()
    {
    }
}

/// <summary>Values in an array, interleaved by pixel.</summary>
internal sealed class MemoryStore<T>(CubeShape shape, T[] values) : IValueStore
    where T : struct
{
    public void Read(Region window, Span<byte> destination)
    {
        Span<T> typed = MemoryMarshal.Cast<byte, T>(destination);
        int run = window.Samples * shape.Bands;
        for (int line = 0; line < window.Lines; line++)
        {
            int start = (window.FirstLine + line) * shape.ValuesPerLine + window.FirstSample * shape.Bands;
            values.AsSpan(start, run).CopyTo(typed[(line * run)..]);
        }
    }

    public void Dispose()
    {
    }
}
