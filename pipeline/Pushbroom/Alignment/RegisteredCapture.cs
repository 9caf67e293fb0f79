using Pushbroom.Cubes;
using Pushbroom.Mapping;

namespace Pushbroom.Alignment;

/// <summary>A capture, and how it lies on the reference.</summary>
internal sealed record RegisteredCapture(Overview View, RegistrationResult Registration)
{
    private const double TelemetryErrorM = 2000;

    /// <summary>
    /// The rectangle with the same middle and size on the ground as one of the reference; null unless all seen.
    /// </summary>
    public Region? Counterpart(Overview reference, Region region)
    {
        double line = (region.FirstLine + region.EndLine - 1) / 2.0;
        double sample = (region.FirstSample + region.EndSample - 1) / 2.0;
        if (reference.Info.Geolocation!.PixelToEarth(line, sample) is not { } earthM
            || Registration.Geolocation.EarthToPixel(earthM) is not { } middle
            || !Registration.Geolocation.Contains(middle))
        {
            return null;
        }

        int lines = (int)Math.Max(1, Math.Round(region.Lines * reference.Sampling!.AlongM / View.Sampling!.AlongM));
        int samples = (int)Math.Max(1, Math.Round(region.Samples * reference.Sampling.AcrossM / View.Sampling.AcrossM));
        int top = (int)Math.Round(middle.Line - (lines - 1) / 2.0);
        int left = (int)Math.Round(middle.Sample - (samples - 1) / 2.0);
        bool isInside =
            top >= 0 && left >= 0 && top + lines <= View.Info.Shape.Lines && left + samples <= View.Info.Shape.Samples;
        return isInside ? new Region(top, top + lines, left, left + samples) : null;
    }

    /// <summary>The region, widened by as much as it may be misplaced.</summary>
    public Region WithMargin(Region region)
    {
        (int lines, int samples) = Registration.FellBackOnTelemetry ? View.InPixels(TelemetryErrorM, most: 100) : (0, 0);
        return new Region(
            Math.Max(0, region.FirstLine - lines),
            Math.Min(View.Info.Shape.Lines, region.EndLine + lines),
            Math.Max(0, region.FirstSample - samples),
            Math.Min(View.Info.Shape.Samples, region.EndSample + samples));
    }
}
