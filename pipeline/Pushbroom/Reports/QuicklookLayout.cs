using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Reports;

/// <summary>How a cube lies in its picture: in true proportions, turned to lie flat, and never mirrored.</summary>
internal sealed record QuicklookLayout(CubeShape Shape, int Width, int Height, bool LinesRunRight, bool SamplesAreReversed)
{
    private const int LongestSide = 2400;
    private const int ShortestLongSide = 480;
    private const double NominalLinesPerSecond = 22;

    /// <summary>HYPSO's pixels at nadir and 22 lines a second, for captures without telemetry.</summary>
    private static readonly GroundSampling NominalHypso = new(320, 60, IsMirrored: false);

    public static QuicklookLayout Of(CubeInfo info, List<Warning> warnings)
    {
        GroundSampling sampling = Sampling(info, warnings);
        double lengthM = info.Shape.Lines * sampling.AlongM;
        double widthM = info.Shape.Samples * sampling.AcrossM;
        double longM = Math.Max(lengthM, widthM);
        double finestM = Math.Min(sampling.AlongM, sampling.AcrossM);
        double pixelsPerM = Math.Clamp(longM / finestM, ShortestLongSide, LongestSide) / longM;
        int along = Math.Max(1, (int)Math.Round(lengthM * pixelsPerM));
        int across = Math.Max(1, (int)Math.Round(widthM * pixelsPerM));

        // A scan is laid on its side to fit a screen. Swapping the axes mirrors it, and reversing the samples undoes that.
        bool isScan = info.Capture is not null || info.Geolocation is SensorModel;
        return isScan && along > across
            ? new QuicklookLayout(info.Shape, along, across, LinesRunRight: true, SamplesAreReversed: !sampling.IsMirrored)
            : new QuicklookLayout(info.Shape, across, along, LinesRunRight: false, SamplesAreReversed: sampling.IsMirrored);
    }

    /// <summary>
    /// Where a rectangle of the cube's pixels lies in the picture. Its edges may be fractional, and are cut to fit.
    /// </summary>
    public ImageFrame? Frame(double firstLine, double endLine, double firstSample, double endSample)
    {
        (double top, double bottom) = (Math.Max(0, firstLine / Shape.Lines), Math.Min(1, endLine / Shape.Lines));
        (double left, double right) = (Math.Max(0, firstSample / Shape.Samples), Math.Min(1, endSample / Shape.Samples));
        (left, right) = SamplesAreReversed ? (1 - right, 1 - left) : (left, right);
        if (bottom <= top || right <= left)
        {
            return null;
        }

        return LinesRunRight
            ? new ImageFrame(top, left, bottom - top, right - left)
            : new ImageFrame(left, top, right - left, bottom - top);
    }

    public ImageFrame? Frame(Region region) => Frame(region.FirstLine, region.EndLine, region.FirstSample, region.EndSample);

    /// <summary>Where a position in the cube lies in the picture, in its pixels from the top left corner.</summary>
    public (double X, double Y) PointOf(PixelPosition pixel)
    {
        (double along, double across) = ((pixel.Line + 0.5) / Shape.Lines, (pixel.Sample + 0.5) / Shape.Samples);
        across = SamplesAreReversed ? 1 - across : across;
        return LinesRunRight ? (along * Width, across * Height) : (across * Width, along * Height);
    }

    /// <summary>The picture's size, shrunk if it is longer than this.</summary>
    public (int Width, int Height) SizeWithin(int longestSide)
    {
        double scale = Math.Min(1, (double)longestSide / Math.Max(Width, Height));
        int Scaled(int pixels) => Math.Max(1, (int)Math.Round(pixels * scale));
        return (Scaled(Width), Scaled(Height));
    }

    /// <summary>Where the middle of the slit looks past the horizon, an end of it may still see the ground.</summary>
    private static GroundSampling? Measure(Geolocation geolocation) =>
        GroundSampling.Of(geolocation)
        ?? GroundSampling.Along(geolocation, 0)
        ?? GroundSampling.Along(geolocation, geolocation.Samples - 2);

    private static GroundSampling Sampling(CubeInfo info, List<Warning> warnings)
    {
        if (info.Geolocation is { } geolocation && Measure(geolocation) is { AlongM: > 0, AcrossM: > 0 } measured)
        {
            return measured;
        }

        if (info.Capture is not { } capture)
        {
            return new GroundSampling(1, 1, IsMirrored: false);
        }

        string lack = info.Geolocation is null ? "telemetry" : "two located lines";
        warnings.Add(
            "orientation-assumed",
            $"Without {lack} the quicklook assumes a nadir scan flown forwards; one flown backwards appears mirrored.");
        double slowness = capture.LinesPerSecond is > 0 and var rate ? NominalLinesPerSecond / rate : 1;
        return NominalHypso with
        {
            AlongM = NominalHypso.AlongM * info.SensorGrid.LinesPerPixel * slowness,
            AcrossM = NominalHypso.AcrossM * info.SensorGrid.SamplesPerPixel * capture.RowsPerSample,
        };
    }
}
