using System.Runtime.InteropServices;
using Pushbroom.Geometry;

namespace Pushbroom.Cubes;

/// <summary>An area on the ground, which falls on other pixels in each capture. A pixel is in it if its centre is.</summary>
public sealed class GroundArea
{
    /// <summary>The area inside a ring of places. Its sides are straight in latitude and longitude.</summary>
    public GroundArea(string name, IEnumerable<GeodeticPoint> ring)
        : this(name, [new GeoPolygon(Closed([.. ring]), [])], [])
    {
    }

    internal GroundArea(string name, IReadOnlyList<GeoPolygon> polygons, IReadOnlyList<string> files)
    {
        (Name, Polygons, Files) = (name, polygons, files);
    }

    /// <summary>What messages and products call it.</summary>
    public string Name { get; }

    internal IReadOnlyList<GeoPolygon> Polygons { get; }

    /// <summary>The files that it was read from.</summary>
    internal IReadOnlyList<string> Files { get; }

    /// <summary>The smallest region that holds all of the area that a cube shows: what to crop to.</summary>
    /// <exception cref="BadFileException">The cube has no places, or does not show the area.</exception>
    public Region RegionAround(CubeInfo info) => PixelsOf(info).Bounds;

    /// <summary>The largest region of a cube that lies wholly in the area: where to measure.</summary>
    /// <exception cref="BadFileException">The cube has no places, or does not show the area.</exception>
    public Region RegionInside(CubeInfo info) => PixelsOf(info).LargestInside();

    /// <summary>The name and a checksum of the corners, so that a batch notices another shape under the same name.</summary>
    public override string ToString()
    {
        var checksum = new System.IO.Hashing.Crc32();
        foreach (GeodeticPoint[] ring in Polygons.SelectMany(polygon => polygon.Holes.Prepend(polygon.Outer)))
        {
            checksum.Append(MemoryMarshal.AsBytes(ring.AsSpan()));
        }

        return Invariant($"{Name} ({checksum.GetCurrentHashAsUInt32():x8})");
    }

    private static GeodeticPoint[] Closed(GeodeticPoint[] ring) =>
        ring.Length >= 3 ? [.. ring, ring[0]] : throw new OptionException("An area needs three or more corners.");

    private PixelSet PixelsOf(CubeInfo info) => new PixelFinder(info).Within(Polygons) ?? throw info.Refusal(
        $"none of its pixels lies in the area {Name}", "Check that the capture shows it, and that it is over a pixel wide.");
}
