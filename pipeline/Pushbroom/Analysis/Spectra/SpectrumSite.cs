using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Analysis;

/// <summary>A named place or area at which spectra are taken.</summary>
internal sealed record SpectrumSite(string Name, GeodeticPoint? Place, IReadOnlyList<GeoPolygon> Polygons)
{
    /// <summary>A place without a name is called as in <c>63.8N 8.7E</c>.</summary>
    public static SpectrumSite At(GeodeticPoint place, string? name = null)
    {
        static string Part(double degrees, string sides) => Invariant($"{Math.Abs(degrees):0.#####}{sides[degrees < 0 ? 1 : 0]}");
        return new SpectrumSite(name ?? $"{Part(place.LatitudeDeg, "NS")} {Part(place.LongitudeDeg, "EW")}", place, []);
    }

    public PixelSet? Find(PixelFinder finder, int box) =>
        Place is { } place ? finder.Around(place, box) : finder.Within(Polygons);
}

/// <summary>What one capture shows at one site.</summary>
/// <param name="Capture">The capture's name.</param>
/// <param name="Info">The capture after its stages, without its geometry and metadata, since thousands may be kept.</param>
/// <param name="Site">The place or area.</param>
/// <param name="Spectrum">Null if the capture does not show the site.</param>
internal sealed record SiteSpectrum(string Capture, CubeInfo Info, SpectrumSite Site, MeanSpectrum? Spectrum)
{
    /// <summary>The pixels' bounds, in the cube after its stages.</summary>
    public Region? Region { get; init; }

    public bool IsSimulated { get; init; }
}
