using Pushbroom.Geometry;

namespace Pushbroom.Alignment;

/// <summary>An offset for every pixel.</summary>
internal interface IOffsets
{
    Offset At(PixelPosition pixel);
}

/// <summary>The same offsets after cropping and binning.</summary>
internal sealed record RegriddedOffsets(IOffsets Parent, PixelGrid Grid) : IOffsets
{
    public Offset At(PixelPosition pixel)
    {
        (double lines, double samples) = Parent.At(Grid.ToParent(pixel));
        return new Offset(lines / Grid.LinesPerPixel, samples / Grid.SamplesPerPixel);
    }
}

/// <summary>Offsets on a lattice of pixels: bilinear between its nodes, and constant beyond them.</summary>
internal sealed record OffsetField(PixelGrid Lattice, Offset[] Nodes) : IOffsets
{
    public Offset At(PixelPosition pixel)
    {
        PixelPosition node = Lattice.FromParent(pixel);
        (double row, double column) =
            (Math.Clamp(node.Line, 0, Lattice.Lines - 1), Math.Clamp(node.Sample, 0, Lattice.Samples - 1));
        (int top, int left) = ((int)row, (int)column);
        (int bottom, int right) = (Math.Min(top + 1, Lattice.Lines - 1), Math.Min(left + 1, Lattice.Samples - 1));
        return Offset.Lerp(
            Offset.Lerp(Nodes[top * Lattice.Samples + left], Nodes[top * Lattice.Samples + right], column - left),
            Offset.Lerp(Nodes[bottom * Lattice.Samples + left], Nodes[bottom * Lattice.Samples + right], column - left),
            row - top);
    }
}

/// <summary>A geolocation in which each pixel shows the ground that another geolocation gives a small offset away.</summary>
internal sealed class WarpedGeolocation(Geolocation plain, IOffsets offsets) : Geolocation(plain.Lines, plain.Samples)
{
    internal override bool HasAngles => plain.HasAngles;

    internal override bool HasHeights => plain.HasHeights;

    internal override Geolocation Level => HasHeights ? new WarpedGeolocation(plain.Level, offsets) : this;

    internal override bool IsBridged(int line) => plain.IsBridged(line);

    internal override Vector3D OnGround(GeodeticPoint place) => plain.OnGround(place);

    internal override Vector3D? PixelToEarth(double line, double sample)
    {
        Offset offset = offsets.At(new PixelPosition(line, sample));
        return plain.PixelToEarth(line + offset.Lines, sample + offset.Samples);
    }

    internal override PixelPosition? EarthToPixel(Vector3D groundEarthM, PixelPosition? near = null)
    {
        if (plain.EarthToPixel(groundEarthM, near) is not { } unwarped)
        {
            return null;
        }

        // The field changes by far less than a pixel per pixel, so each round gains a digit or two.
        Offset offset = offsets.At(unwarped);
        for (int round = 0; round < 30; round++)
        {
            (Offset previous, offset) = (offset, offsets.At(unwarped + offset * -1));
            if ((offset - previous).LengthSquared < 1e-10)
            {
                break;
            }
        }

        return unwarped + offset * -1;
    }

    internal override Geolocation On(PixelGrid grid) =>
        new WarpedGeolocation(plain.On(grid), new RegriddedOffsets(offsets, grid));

    internal override void Locate(int line, NavigationLine result)
    {
        // The angles change too little over an offset to matter; the places do.
        plain.Locate(line, result);
        for (int sample = 0; sample < Samples; sample++)
        {
            GeodeticPoint? place = PixelToGround(line, sample);
            result.LatitudeDeg[sample] = place?.LatitudeDeg ?? double.NaN;
            result.LongitudeDeg[sample] = place?.LongitudeDeg ?? double.NaN;
        }
    }
}
