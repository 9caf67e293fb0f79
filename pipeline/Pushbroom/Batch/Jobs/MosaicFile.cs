using Pushbroom.Cubes;
using Pushbroom.Formats.GeoTiff;
using Pushbroom.Mapping;

namespace Pushbroom.Formats;

/// <summary>Writes one or more captures on a north-up grid, as a tiled GeoTIFF.</summary>
public static class MosaicFile
{
    private const int MostCaptures = 100;

    /// <summary>
    /// Reads each capture once. The first stays where its geolocation puts it; those that overlap are moved to meet it.
    /// </summary>
    /// <exception cref="PushbroomException">A capture has no places or is unlike the first, or the grid is too large.</exception>
    public static MosaicResult Write(
        IReadOnlyList<Cube> captures, string path, MosaicOptions? options = null, CancellationToken cancellation = default) =>
        Write(captures, path, options ?? new MosaicOptions(), closesEach: false, openWhole: null, cancellation);

    /// <summary>Closing each capture once it is read frees its reader's cache, which may hold 100 MB.</summary>
    internal static MosaicResult Write(
        IReadOnlyList<Cube> captures, string path, MosaicOptions options, bool closesEach, Func<int, Cube>? openWhole,
        CancellationToken cancellation)
    {
        using var map = new MosaicWriter([.. captures.Select(cube => cube.Info)], path, options);
        foreach ((int index, Cube cube) in captures.Index())
        {
            map.Read(index, cube, openWhole, cancellation);
            if (closesEach)
            {
                cube.Dispose();
            }
        }

        return map.Commit(cancellation);
    }

    /// <summary>Refuses what is wrong whatever the captures hold, before any is opened.</summary>
    internal static void Validate(int captures, string path, MosaicOptions options)
    {
        options.Validate();
        OptionException.ThrowIfOutside("The number of captures", captures, 1, MostCaptures);
        if (!GeoTiffFormat.Instance.IsOutputName(path))
        {
            throw new OptionException($"The map '{path}' must end in .tif.");
        }
    }
}
