using Pushbroom.Cubes;
using Pushbroom.Formats.Hdf5;

namespace Pushbroom.Formats.GeoTiff;

/// <summary>The first image of a TIFF file, or one of its overviews: the same ground in fewer pixels.</summary>
internal sealed class TiffLevel
{
    private static readonly Tag[] KindOfValues = [Tag.BitsPerSample, Tag.SampleFormat, Tag.SamplesPerPixel, Tag.Compression];

    private readonly string path;
    private readonly int directory;
    private readonly TiffImage image;

    private TiffLevel(TiffFile file, List<TiffDirectory> all, int directory) =>
        (path, this.directory, image) = (file.Path, directory, new TiffImage(file, [all[directory]]));

    public int Lines => image.Shape.Lines;

    public int Samples => image.Shape.Samples;

    public int TileHeight => image.TileHeight;

    public int TileWidth => image.TileWidth;

    /// <summary>The full image, and then the overviews that are stored as it is.</summary>
    public static List<TiffLevel> AllOf(string path)
    {
        using var file = new TiffFile(path);
        List<TiffDirectory> all = file.ReadDirectories();
        int full = Math.Max(0, all.FindIndex(page => page.IsImage));
        List<TiffLevel> levels = [new(file, all, full)];
        for (int next = full + 1; next < all.Count && !all[next].IsImage; next++)
        {
            if (!all[next].IsMask && Array.TrueForAll(KindOfValues, tag => all[next].Whole(tag, 1) == all[full].Whole(tag, 1)))
            {
                levels.Add(new TiffLevel(file, all, next));
            }
        }

        return levels;
    }

    /// <summary>Opens the file for this one window. <paramref name="noData"/> stands for tiles that it leaves out.</summary>
    public void Read(Region window, double? noData, Span<byte> values)
    {
        using var file = new TiffFile(path);
        var codec = new TileCodec(file, file.ReadDirectories()[directory], image);
        using var store = new TiffStore(file, image, codec, noData, Hdf5Array.CacheBytes);
        store.Read(window, values);
    }
}
