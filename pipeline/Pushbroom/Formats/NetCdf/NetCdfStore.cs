using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Pushbroom.Cubes;
using Pushbroom.Formats.Hdf5;

namespace Pushbroom.Formats.NetCdf;

/// <summary>The values of one variable in any order of axes, or of one variable per band, interleaved by pixel.</summary>
internal sealed class NetCdfStore : IValueStore
{
    private readonly Hdf5File file;
    private readonly Hdf5Array[] arrays;
    private readonly AxisOrder order;
    private readonly int bands;
    private readonly int width;

    public NetCdfStore(Hdf5File file, IReadOnlyList<NetCdfVariable> parts, AxisOrder order)
    {
        this.file = file;
        this.order = order;
        long cacheBytes = Hdf5Array.CacheBytes / parts.Count;
        arrays = [.. parts.Select(part => new Hdf5Array(file, part.Dataset, order.Lines, cacheBytes, part.SpareAxis))];
        bands = arrays.Length * arrays[0].Whole.Count[order.Bands];
        width = parts[0].Dataset.Type.Size;
    }

    public void Read(Region window, Span<byte> destination)
    {
        var box = new Box(
            order.Arrange(window.FirstLine, window.FirstSample, 0),
            order.Arrange(window.Lines, window.Samples, bands / arrays.Length));
        if (arrays.Length == 1 && order == AxisOrder.ByPixel)
        {
            arrays[0].Read(box, destination);
            return;
        }

        using var stored = new Scratch<byte>(destination.Length);
        int partBytes = destination.Length / arrays.Length;
        for (int i = 0; i < arrays.Length; i++)
        {
            // Blocks start at different bands, so that threads do not queue for the same chunk.
            int part = (int)((i + window.FirstLine * 7L) % arrays.Length);
            arrays[part].Read(box, stored.Span.Slice(part * partBytes, partBytes));
        }

        int[] steps = [box.Count[1] * box.Count[2], box.Count[2], 1];
        var source = new Steps(
            steps[order.Lines], steps[order.Samples], arrays.Length > 1 ? partBytes / width : steps[order.Bands]);
        switch (width)
        {
            case 1: Interleave<byte>(stored.Span, source, window, destination); break;
            case 2: Interleave<ushort>(stored.Span, source, window, destination); break;
            case 4: Interleave<uint>(stored.Span, source, window, destination); break;
            default: Interleave<ulong>(stored.Span, source, window, destination); break;
        }
    }

    public void EmptyCache() => file.EmptyCaches();

    public void Dispose() => file.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Interleave<T>(ReadOnlySpan<byte> stored, Steps steps, Region window, Span<byte> destination)
        where T : struct
    {
        ReadOnlySpan<T> source = MemoryMarshal.Cast<byte, T>(stored);
        Span<T> target = MemoryMarshal.Cast<byte, T>(destination);
        for (int pixel = 0; pixel < window.Lines * window.Samples; pixel++)
        {
            int start = pixel / window.Samples * steps.Line + pixel % window.Samples * steps.Sample;
            Span<T> spectrum = target.Slice(pixel * bands, bands);
            for (int band = 0; band < spectrum.Length; band++)
            {
                spectrum[band] = source[start + band * steps.Band];
            }
        }
    }

    private readonly record struct Steps(int Line, int Sample, int Band);
}
