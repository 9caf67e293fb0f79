namespace Pushbroom.Geometry;

/// <summary>The mean distances between neighbouring pixels, down the middle of the swath.</summary>
/// <param name="AlongM">From line to line: the papers' GSD.</param>
/// <param name="AcrossM">From sample to sample.</param>
/// <param name="IsMirrored">Whether the cube, drawn with lines downwards and samples to the right, is a mirror image.</param>
internal sealed record GroundSampling(double AlongM, double AcrossM, bool IsMirrored)
{
    /// <summary>Null if no two neighbouring lines are located.</summary>
    public static GroundSampling? Of(Geolocation geolocation)
    {
        double middle = (geolocation.Samples - 1) / 2.0;
        double count = 0, alongM = 0, acrossM = 0, handedness = 0;
        for (int line = 0; line + 1 < geolocation.Lines; line++)
        {
            if (geolocation.PixelToEarth(line, middle) is { } here
                && geolocation.PixelToEarth(line + 1, middle) is { } below
                && geolocation.PixelToEarth(line, middle + 1) is { } right)
            {
                count++;
                alongM += (below - here).Length;
                acrossM += (right - here).Length;
                handedness += (below - here).Cross(right - here).Dot(here);
            }
        }

        return count > 0 ? new GroundSampling(alongM / count, acrossM / count, handedness < 0) : null;
    }
}
