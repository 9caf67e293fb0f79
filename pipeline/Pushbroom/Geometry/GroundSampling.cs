namespace Pushbroom.Geometry;

/// <summary>The mean distances between neighbouring pixels, down the middle of the swath.</summary>
/// <param name="AlongM">From line to line: the papers' GSD.</param>
/// <param name="AcrossM">From sample to sample.</param>
/// <param name="IsMirrored">Whether the cube, drawn with lines downwards and samples to the right, is a mirror image.</param>
internal sealed record GroundSampling(double AlongM, double AcrossM, bool IsMirrored)
{
    /// <summary>Null if no two neighbouring lines are located.</summary>
    public static GroundSampling? Of(Geolocation geolocation) => Along(geolocation, (geolocation.Samples - 1) / 2.0);

    /// <summary>The same down another sample's track.</summary>
    public static GroundSampling? Along(Geolocation geolocation, double sample)
    {
        geolocation = geolocation.Level;
        double count = 0, alongM = 0, acrossM = 0, handedness = 0;
        for (int line = 0; line + 1 < geolocation.Lines; line++)
        {
            if (geolocation.PixelToEarth(line, sample) is { } here
                && geolocation.PixelToEarth(line + 1, sample) is { } below
                && geolocation.PixelToEarth(line, sample + 1) is { } right)
            {
                count++;
                alongM += (below - here).Length;
                acrossM += (right - here).Length;
                handedness += (below - here).Cross(right - here).Dot(here);
            }
        }

        return count > 0 ? new GroundSampling(alongM / count, acrossM / count, handedness < 0) : null;
    }

    /// <summary>Cells of whole pixels that come nearest to a size on the ground.</summary>
    public PixelGrid Cells(Geolocation pixels, double alongM, double acrossM)
    {
        int lines = (int)Math.Clamp(Math.Round(alongM / AlongM), 1, pixels.Lines);
        int samples = (int)Math.Clamp(Math.Round(acrossM / AcrossM), 1, pixels.Samples);
        return new PixelGrid(pixels.Lines / lines, pixels.Samples / samples, 0, 0, lines, samples);
    }
}
