using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Pushbroom.Cubes;
using Pushbroom.Kernels;
using Pushbroom.Mapping.Maps;

namespace Pushbroom.Formats.GeoTiff;

/// <summary>
/// Some bands of a capture in a temporary file beside the map, plane by plane. A cube streams by lines and a map is made by
/// tiles, so this lets the cube be read once and no more of it be held than a tile needs.
/// </summary>
internal sealed class PlaneFile(string mapPath, CubeShape shape, int[] bands) : IBlockSink, IPlaneSource, IDisposable
{
    // A system call costs about as much as copying this many values.
    private const int MostSkippedValues = 2000;

    private readonly OutputFile file = new(mapPath);

    [MethodImpl(Lanes.Hot)]
    public void Accept(LineBlock block)
    {
        using var scratch = new Scratch<float>(block.Lines * block.Samples);
        Span<float> plane = scratch.Span;
        ReadOnlySpan<float> values = block.Values;
        for (int index = 0; index < bands.Length; index++)
        {
            for (int pixel = 0, at = bands[index]; pixel < plane.Length; pixel++, at += shape.Bands)
            {
                plane[pixel] = values[at];
            }

            file.Write(Offset(index, block.FirstLine, 0), MemoryMarshal.AsBytes(plane));
        }
    }

    public void Read(int plane, Region window, Span<float> values)
    {
        int linesPerRead = shape.Samples - window.Samples > MostSkippedValues
            ? 1
            : Math.Clamp((1 << 16) / shape.Samples, 1, window.Lines);
        using var run = new Scratch<float>((linesPerRead - 1) * shape.Samples + window.Samples);
        for (int first = 0; first < window.Lines; first += linesPerRead)
        {
            int lines = Math.Min(linesPerRead, window.Lines - first);
            Span<byte> bytes = MemoryMarshal.AsBytes(run.Span[..((lines - 1) * shape.Samples + window.Samples)]);
            file.ReadBack(Offset(plane, window.FirstLine + first, window.FirstSample), bytes);
            for (int line = 0; line < lines; line++)
            {
                run.Span.Slice(line * shape.Samples, window.Samples).CopyTo(values[((first + line) * window.Samples)..]);
            }
        }
    }

    /// <summary>Some whole lines of a plane, evenly spread.</summary>
    public float[] Sample(int plane)
    {
        int lines = Math.Min(shape.Lines, 64);
        float[] values = new float[lines * shape.Samples];
        for (int index = 0; index < lines; index++)
        {
            int line = (2 * index + 1) * shape.Lines / (2 * lines);
            Read(plane, new Region(line, line + 1, 0, shape.Samples), values.AsSpan(index * shape.Samples));
        }

        return values;
    }

    public void Dispose() => file.Dispose();

    private long Offset(int plane, int line, int sample) =>
        sizeof(float) * (((long)plane * shape.Lines + line) * shape.Samples + sample);
}
