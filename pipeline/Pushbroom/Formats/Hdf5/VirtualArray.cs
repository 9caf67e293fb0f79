using PureHDF.VOL.Native;
using Pushbroom.Cubes;

namespace Pushbroom.Formats.Hdf5;

/// <summary>
/// A virtual dataset that is put together from boxes of others, such as a file for each band or run of lines. PureHDF would give
/// the fill value for a source that is missing.
/// </summary>
internal sealed class VirtualArray
{
    private readonly Hdf5File file;
    private readonly NativeDataset dataset;
    private readonly byte[] fill;
    private readonly List<Part> parts;

    /// <summary>Opens every source. The arguments are those of <see cref="Hdf5Array"/>, whose boxes have these axes.</summary>
    public VirtualArray(Hdf5File file, NativeDataset dataset, int[] axes, int streamAxis, long cacheBytes)
    {
        (this.file, this.dataset) = (file, dataset);
        fill = dataset.FillValue.Value is { } stated && stated.Length == dataset.Type.Size
            ? [.. stated]
            : new byte[dataset.Type.Size];
        StoredBytes.SwapOrder(fill, PureHdfInternals.IsBigEndian(dataset.Type) ? fill.Length : 1);
        List<VirtualMapping> mappings = file.Guard(() =>
        {
            try
            {
                return VirtualMapping.Of(file, dataset);
            }
            catch (NotSupportedException)
            {
                throw LibraryLimits.VirtualRefusal(file, dataset);
            }
        });
        parts = mappings.ConvertAll(mapping => Open(mapping, axes, streamAxis, cacheBytes / mappings.Count));
    }

    /// <summary>Where parts overlap, the later holds.</summary>
    public void Read(Box box, Span<byte> destination)
    {
        int width = fill.Length;
        for (int at = 0; at < destination.Length; at += width)
        {
            fill.CopyTo(destination[at..]);
        }

        foreach (Part part in parts)
        {
            Box both = part.To.Intersect(box);
            if (Array.Exists(both.Count, count => count <= 0))
            {
                continue;
            }

            using var values = new Scratch<byte>((int)both.Volume * width);
            part.Source.Read(part.InSource(both), values.Span);
            int rowBytes = both.Count[2] * width;
            for (int row = 0; row < both.Count[0] * both.Count[1]; row++)
            {
                long first = box.IndexOf(both.Start[0] + row / both.Count[1], both.Start[1] + row % both.Count[1], both.Start[2]);
                values.Span.Slice(row * rowBytes, rowBytes).CopyTo(destination[((int)first * width)..]);
            }
        }
    }

    private static int[] LongAxes(Box box) => [.. Enumerable.Range(0, 3).Where(axis => box.Count[axis] > 1)];

    /// <summary>Null unless the slab lies within the dataset.</summary>
    private static Box? BoxOf(Slab? slab, NativeDataset whole, int[] axes)
    {
        ulong[] lengths = whole.Space.Dimensions;
        (ulong[] start, ulong[] count) = slab ?? new Slab(new ulong[lengths.Length], lengths);
        bool Fits(ulong length, int axis) =>
            length < int.MaxValue && start[axis] <= length && count[axis] <= length - start[axis];
        return start.Length == lengths.Length && lengths.Select(Fits).All(fits => fits)
            ? new Box(Hdf5Array.PadToThree(start, axes, padding: 0), Hdf5Array.PadToThree(count, axes))
            : null;
    }

    private Part Open(VirtualMapping mapping, int[] axes, int streamAxis, long cacheBytes)
    {
        Hdf5File holder = mapping.File == "." ? file : file.Linked(Locate(mapping.File));
        NativeDataset source = holder.Guard(
            () => holder.Root.LinkExists(mapping.Dataset) ? holder.Root.Get(mapping.Dataset) as NativeDataset : null)
            ?? throw Missing($"'{mapping.Dataset}' in {mapping.File}");
        bool isPlain = source is { Space.Rank: >= 1 and <= 3, Layout.Class: not PureHDF.H5DataLayoutClass.VirtualStorage }
            && Hdf5Values.NumericType(source.Type) == Hdf5Values.NumericType(dataset.Type);
        if (!isPlain
            || BoxOf(mapping.From, source, [.. Enumerable.Range(0, source.Space.Rank)]) is not { } from
            || BoxOf(mapping.To, dataset, axes) is not { } to
            || !from.Count.Where(count => count != 1).SequenceEqual(to.Count.Where(count => count != 1)))
        {
            throw LibraryLimits.VirtualRefusal(file, dataset);
        }

        (int To, int From)[] sameAxes = [.. LongAxes(to).Zip(LongAxes(from))];
        int sourceStreamAxis = Array.Find(sameAxes, same => same.To == streamAxis).From;
        return new Part(new Hdf5Array(holder, source, sourceStreamAxis, cacheBytes), from, to, sameAxes);
    }

    /// <summary>As HDF5 looks: where the name leads, or beside the file, with which the source may have been moved.</summary>
    private string Locate(string name)
    {
        string folder = Path.GetDirectoryName(file.Path)!;
        return Array.Find([Path.Combine(folder, name), Path.Combine(folder, Path.GetFileName(name))], File.Exists)
            ?? throw Missing(name);
    }

    private BadFileException Missing(string source) => new(
        file.Path,
        $"its variable '{dataset.Name}' is a virtual dataset, whose source {source} is missing",
        "Put its sources beside it.");

    /// <summary>The boxes differ only by axes of length 1, so their values come in the same order.</summary>
    private sealed record Part(Hdf5Array Source, Box From, Box To, (int To, int From)[] SameAxes)
    {
        public Box InSource(Box within)
        {
            var box = new Box([.. From.Start], [1, 1, 1]);
            foreach ((int to, int from) in SameAxes)
            {
                box.Start[from] += within.Start[to] - To.Start[to];
                box.Count[from] = within.Count[to];
            }

            return box;
        }
    }
}
