using Pushbroom.Geometry;

namespace Pushbroom.Alignment;

/// <summary>Offsets on a lattice of pixels: bilinear between its nodes, and constant beyond them.</summary>
internal sealed record OffsetField(PixelGrid Lattice, Offset[] Nodes)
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
internal sealed class WarpedGeolocation(Geolocation plain, OffsetField field) : Geolocation(plain.Lines, plain.Samples)
{
    internal override bool HasAngles => plain.HasAngles;

    internal override Vector3D OnGround(GeodeticPoint place) => plain.OnGround(place);

    internal override Vector3D? PixelToEarth(double line, double sample)
    {
        Offset offset = field.At(new PixelPosition(line, sample));
        return plain.PixelToEarth(line + offset.Lines, sample + offset.Samples);
    }

    internal override PixelPosition? EarthToPixel(Vector3D groundEarthM, PixelPosition? near = null)
    {
        if (plain.EarthToPixel(groundEarthM, near) is not { } unwarped)
        {
            return null;
        }

        // The field changes by far less than a pixel per pixel, so each round gains a digit or two.
        Offset offset = field.At(unwarped);
        for (int round = 0; round < 30; round++)
        {
            (Offset previous, offset) = (offset, field.At(unwarped + offset * -1));
            if ((offset - previous).LengthSquared < 1e-10)
            {
                break;
            }
        }

        return unwarped + offset * -1;
    }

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
