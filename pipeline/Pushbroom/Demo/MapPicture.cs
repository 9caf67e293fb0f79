using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;
using Pushbroom.Reports;

namespace Pushbroom.Demo;

/// <summary>Browsers do not show GeoTIFF.</summary>
internal static class MapPicture
{
    /// <summary>An RGB map that this run wrote, with its no-data transparent.</summary>
    public static byte[] ToPng(string tiffPath)
    {
        // LibTiff would print a warning for each of GeoTIFF's tags, and has one handler for the whole program.
        TiffErrorHandler usual = Tiff.SetErrorHandler(new WithoutWarnings());
        try
        {
            return Convert(tiffPath);
        }
        finally
        {
            Tiff.SetErrorHandler(usual);
        }
    }

    private static byte[] Convert(string tiffPath)
    {
        var unreadable = new BadFileException(tiffPath, "it cannot be read back", "Check the disk, and run the demo again.");
        using Tiff tiff = Tiff.Open(tiffPath, "r") ?? throw unreadable;
        int width = tiff.GetField(TiffTag.IMAGEWIDTH)[0].ToInt();
        int height = tiff.GetField(TiffTag.IMAGELENGTH)[0].ToInt();
        int[] pixels = new int[width * height];
        if (!tiff.ReadRGBAImageOriented(width, height, pixels, Orientation.TOPLEFT, stopOnError: true))
        {
            throw unreadable;
        }

        const int Colour = 0xFFFFFF;
        int[] shown = Array.ConvertAll(pixels, pixel => (pixel & Colour) == 0 ? 0 : pixel);
        return Png.Encode(width, height, MemoryMarshal.AsBytes(shown.AsSpan()));
    }

    private sealed class WithoutWarnings : TiffErrorHandler
    {
        public override void WarningHandler(Tiff tif, string method, string format, params object[] args)
        {
        }
    }
}
