namespace Pushbroom.Geometry;

/// <summary>Where a cube's pixels lie on the ground, both ways. Immutable, and safe to share between threads.</summary>
public abstract class Geolocation
{
    private protected Geolocation(int lines, int samples)
    {
        Lines = lines;
        Samples = samples;
    }

    /// <summary>The lines of the cube it belongs to.</summary>
    public int Lines { get; }

    /// <summary>The samples of the cube it belongs to.</summary>
    public int Samples { get; }

    /// <summary>Whether <see cref="Locate"/> gives solar and sensor angles, and not only places.</summary>
    internal virtual bool HasAngles => false;

    /// <summary>Whether <see cref="Locate"/> gives each pixel a height of its own.</summary>
    internal virtual bool HasHeights => false;

    /// <summary>The same over level ground, for spacings and widths, which slopes should not disturb.</summary>
    internal virtual Geolocation Level => this;

    /// <summary>The place of a pixel, or null in a telemetry gap or past the horizon.</summary>
    public GeodeticPoint? PixelToGround(double line, double sample) =>
        PixelToEarth(line, sample) is { } earthM ? Wgs84.ToGeodetic(earthM) : null;

    /// <summary>The pixel that saw a place, or null if none did. On terrain, the height is the terrain's.</summary>
    public PixelPosition? GroundToPixel(GeodeticPoint place)
    {
        const double MostMissM = 50;
        Vector3D earthM = HasHeights ? OnGround(place) : Wgs84.ToEarth(place);
        if (EarthToPixel(earthM) is not { } pixel || !Contains(pixel))
        {
            return null;
        }

        bool isHidden = HasHeights && (PixelToEarth(pixel.Line, pixel.Sample) - earthM)?.Length > MostMissM;
        return isHidden ? null : pixel;
    }

    /// <summary>Whether a line's attitude was not measured, but bridged over a hole in the telemetry.</summary>
    internal virtual bool IsBridged(int line) => false;

    internal bool Contains(PixelPosition pixel) =>
        pixel.Line >= -0.5 && pixel.Line <= Lines - 0.5 && pixel.Sample >= -0.5 && pixel.Sample <= Samples - 0.5;

    /// <summary>A place of the map, at the height at which this geolocation takes the ground to lie there.</summary>
    internal virtual Vector3D OnGround(GeodeticPoint place) => Wgs84.ToEarth(place with { HeightM = 0 });

    /// <summary>The Earth-fixed ground point of a pixel, which may lie somewhat outside the cube.</summary>
    internal abstract Vector3D? PixelToEarth(double line, double sample);

    /// <summary>
    /// The inverse of <see cref="PixelToEarth"/>; the answer may lie outside the cube. A nearby pixel speeds it up.
    /// </summary>
    internal virtual PixelPosition? EarthToPixel(Vector3D groundEarthM, PixelPosition? near = null)
    {
        const double Step = 0.01;
        (double line, double sample) = near ?? new PixelPosition((Lines - 1) / 2.0, (Samples - 1) / 2.0);
        for (int round = 0; round < 40; round++)
        {
            if (PixelToEarth(line, sample) is not { } here
                || PixelToEarth(line + Step, sample) is not { } nextLine
                || PixelToEarth(line, sample + Step) is not { } nextSample)
            {
                return null;
            }

            Vector3D perLine = (nextLine - here) / Step;
            Vector3D perSample = (nextSample - here) / Step;
            Vector3D normal = perLine.Cross(perSample);
            Vector3D miss = groundEarthM - here;
            double lineMove = miss.Cross(perSample).Dot(normal) / normal.Dot(normal);
            double sampleMove = perLine.Cross(miss).Dot(normal) / normal.Dot(normal);
            (line, sample) = (line + lineMove, sample + sampleMove);
            if (Math.Abs(lineMove) + Math.Abs(sampleMove) < 1e-5)
            {
                bool isFarSide = miss.Length > 1e5;
                return isFarSide ? null : new PixelPosition(line, sample);
            }
        }

        return null;
    }

    /// <summary>Fills in every pixel of a line, with NaN where there is no answer.</summary>
    internal virtual void Locate(int line, NavigationLine result)
    {
        result.Clear();
        for (int sample = 0; sample < Samples; sample++)
        {
            if (PixelToGround(line, sample) is { } place)
            {
                result.LatitudeDeg[sample] = place.LatitudeDeg;
                result.LongitudeDeg[sample] = place.LongitudeDeg;
            }
        }
    }

    /// <summary>The geolocation of the cube after cropping and binning.</summary>
    internal virtual Geolocation On(PixelGrid grid) => new Regridded(this, grid);

    private sealed class Regridded(Geolocation parent, PixelGrid grid) : Geolocation(grid.Lines, grid.Samples)
    {
        internal override Vector3D? PixelToEarth(double line, double sample) =>
            parent.PixelToEarth(grid.ParentLine(line), grid.ParentSample(sample));
    }
}
