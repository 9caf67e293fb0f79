using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Pushbroom.Cubes;

namespace Pushbroom.Formats.NetCdf;

/// <summary>
/// A scale and an offset for each band. No <see cref="ValueEncoding"/> holds these, so such a cube is given as the floats that
/// it stands for.
/// </summary>
internal sealed class BandScaling(ValueEncoding unscaled, float[] scales, float[] offsets)
{
    private const string Remedy = "Correct the attributes, or apply them and store the cube as floats.";

    /// <summary>Null where one encoding serves all bands.</summary>
    public static BandScaling? Find(string path, CubeVariables cube, int bands)
    {
        ValueEncoding first = cube.First.ReadEncoding();
        if (cube.Parts.All(part => part.ReadEncoding() == first && !part.HasSeveralScales))
        {
            return null;
        }

        ValueEncoding unscaled = first with { Scale = 1, Offset = 0 };
        if (cube.Parts.Any(part => part.ReadEncoding() with { Scale = 1, Offset = 0 } != unscaled))
        {
            throw new BadFileException(path, "its bands differ in fill value or sign", Remedy);
        }

        int bandsInPart = bands / cube.Parts.Count;
        IEnumerable<float> ForBands(NetCdfVariable part, double[] numbers) => numbers switch
        {
            [var only] => Enumerable.Repeat((float)only, bandsInPart),
            _ when numbers.Length == bandsInPart && Array.TrueForAll(numbers, double.IsFinite) =>
                numbers.Select(number => (float)number),
            _ => throw new BadFileException(
                path, $"the scale or offset of '{part.Path}' is neither one number nor one for each band", Remedy),
        };

        return new BandScaling(
            unscaled,
            [.. cube.Parts.SelectMany(part => ForBands(part, part.Scales()))],
            [.. cube.Parts.SelectMany(part => ForBands(part, part.Offsets()))]);
    }

    /// <summary>The values in <see cref="ValueEncoding.Float32"/>.</summary>
    public IValueStore Apply(IValueStore stored) => new ScaledStore(stored, unscaled, scales, offsets);

    private sealed class ScaledStore(IValueStore stored, ValueEncoding unscaled, float[] scales, float[] offsets) : IValueStore
    {
        public void Read(Region window, Span<byte> destination)
        {
            Span<float> values = MemoryMarshal.Cast<byte, float>(destination);
            using var bytes = new Scratch<byte>(values.Length * unscaled.BytesPerValue);
            stored.Read(window, bytes.Span);
            ValueCodec.Decode(unscaled, bytes.Span, values);
            for (int start = 0; start < values.Length; start += scales.Length)
            {
                Span<float> spectrum = values.Slice(start, scales.Length);
                TensorPrimitives.Multiply(spectrum, scales, spectrum);
                TensorPrimitives.Add(spectrum, offsets, spectrum);
            }
        }

        public void Dispose() => stored.Dispose();
    }
}
