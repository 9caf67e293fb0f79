using BitMiracle.LibTiff.Classic;
using Pushbroom.Reports;

namespace Pushbroom.Demo;

/// <summary>Browsers do not show GeoTIFF.</summary>
internal static class MapPicture
{
    /// <summary>An RGB map that this run wrote, with its no-data transparent.</summary>
    public static byte[] ToPng(string tiffPath)
    {
        using Tiff tiff = Tiff.Open(tiffPath, "r");
        int width = tiff.GetField(TiffTag.IMAGEWIDTH)[0].ToInt();
        int height = tiff.GetField(TiffTag.IMAGELENGTH)[0].ToInt();
        int[] pixels = new int[width * height];
        if (!tiff.ReadRGBAImageOriented(width, height, pixels, Orientation.TOPLEFT, stopOnError: true))
        {
            throw new BadFileException(tiffPath, "it cannot be read back", "Check the disk, and run the demo again.");
        }

        const int Colour = 0xFFFFFF;
        int[] shown = Array.ConvertAll(pixels, pixel => (pixel & Colour) == 0 ? 0 : pixel);
        return Png.Encode(width, height, System.Runtime.InteropServices.MemoryMarshal.AsBytes(shown.AsSpan()));
    }
}
