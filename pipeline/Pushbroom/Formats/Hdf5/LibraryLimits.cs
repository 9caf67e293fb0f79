using PureHDF;
using PureHDF.VOL.Native;

namespace Pushbroom.Formats.Hdf5;

/// <summary>Refuses the datasets that PureHDF would fail on, or read wrong without a word.</summary>
internal static class LibraryLimits
{
    private const string Repack = "Rewrite it with 'h5repack -f GZIP=4 IN OUT'.";

    /// <summary>For one that <see cref="VirtualArray"/> does not read.</summary>
    public static BadFileException VirtualRefusal(Hdf5File file, NativeDataset dataset) => RefusalOf(
        file,
        dataset,
        "is a virtual dataset, which is read only if each part is one box of a plain variable of its type",
        "Name its sources, or copy its values to a plain variable, as with h5py.");

    /// <summary>Use only inside <see cref="Hdf5File.Guard"/>.</summary>
    public static void ThrowIfMisread(Hdf5File file, NativeDataset dataset)
    {
        if (dataset.Layout.Class == H5DataLayoutClass.VirtualStorage)
        {
            throw VirtualRefusal(file, dataset);
        }

        if (LibraryChunkIndex.IsMisread(dataset))
        {
            throw RefusalOf(file, dataset, "can grow along a later axis, which is not read in HDF5's newest format", Repack);
        }

        if (Array.Find(PureHdfInternals.Filters(dataset), filter => !filter.IsKnownToLibrary) is { } unknown)
        {
            throw RefusalOf(file, dataset, Invariant($"is compressed with HDF5 filter {unknown.Id}, which is not read"), Repack);
        }

        if (LibraryChunkIndex.HasSkippedFilters(file, dataset))
        {
            throw RefusalOf(file, dataset, "has chunks that skipped a filter, which are not read for its shape or type", Repack);
        }
    }

    private static BadFileException RefusalOf(Hdf5File file, NativeDataset dataset, string fault, string remedy) =>
        new(file.Path, $"its variable '{dataset.Name}' {fault}", remedy);
}
