using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Mapping.Maps;

/// <summary>
/// A grid, and the captures laid on it. It needs their geolocation only, so a bad grid is refused before any is read.
/// </summary>
internal sealed record MapLayout(MapGrid Grid, double ResolutionM, IReadOnlyList<GroundMesh> Meshes)
{
    private const double MostCellsPerPixel = 20;

    // A scan that nearly stands still has lines far closer than anything it resolves.
    private const double MostPixelAspect = 12;

    // Over this many samples a slit's image is straight to a hundredth of a pixel.
    private const int SamplesPerSensorQuad = 16;

    /// <summary>With each capture where <paramref name="places"/> puts it.</summary>
    public static MapLayout Of(
        IReadOnlyList<CubeInfo> captures, IReadOnlyList<Geolocation> places, MosaicOptions options, int bands)
    {
        double resolutionM = Resolution(captures, options);
        GeodeticPoint centre = Centre(captures);
        MapProjection projection = options.Coordinates == MapCoordinates.Utm
            ? MapProjection.UtmAt(centre)
            : MapProjection.GeographicAt(centre);
        GroundMesh[] meshes =
            [.. captures.Select((info, index) => new GroundMesh(places[index], projection, SamplesPerQuad(info)))];
        if (Array.FindIndex(meshes, mesh => mesh.LeavesProjection || mesh.Box.IsEmpty) is >= 0 and var stray)
        {
            throw options.Coordinates == MapCoordinates.Utm
                ? captures[stray].Refusal(
                    $"it reaches too far outside {projection.Name}",
                    $"Map distant captures apart, or use {MosaicOptions.GridKey} latlon.")
                : captures[stray].Refusal(
                    "it lies too near a pole, or too far from the other captures, for latitude and longitude",
                    $"Use {MosaicOptions.GridKey} utm, which is polar stereographic at the poles.");
        }

        MapBox box = meshes.Aggregate(MapBox.Empty, (all, mesh) => all.With(mesh.Box));
        return new MapLayout(MapGrid.Around(projection, box, resolutionM, bands), resolutionM, meshes);
    }

    /// <summary>Refuses captures that cannot share a map, and warns of those whose values may differ.</summary>
    public static void CheckAlike(IReadOnlyList<CubeInfo> captures, IReadOnlyList<int[]> bands, List<Warning> warnings)
    {
        const double SameNm = 1;
        const double NearNm = 10;
        CubeInfo first = captures[0];
        foreach ((int index, CubeInfo info) in captures.Index().Skip(1))
        {
            (string name, string firstName) = (info.Name, first.Name);
            if (!MayBeSameQuantity(info, first) || !MayBeSameUnit(info.Units, first.Units))
            {
                throw info.Refusal(
                    $"it holds {Values(info)}, but {firstName} {Values(first)}", "Process the captures alike first.");
            }

            if (info.Quantity != first.Quantity)
            {
                warnings.Add(
                    "quantities-differ", $"{name} holds {Values(info)} and {firstName} {Values(first)}; check that they agree.");
            }

            double apartNm = bands[0].Zip(bands[index]).Max(
                pair => Math.Abs(first.Bands[pair.First].WavelengthNm - info.Bands[pair.Second].WavelengthNm ?? 0));
            if (apartNm > NearNm)
            {
                throw info.Refusal(
                    Invariant($"its bands lie up to {apartNm:F0} nm from those of {firstName}"), "Map the captures apart.");
            }

            if (apartNm > SameNm)
            {
                warnings.Add(
                    "bands-differ",
                    Invariant($"The bands of {name} lie up to {apartNm:F1} nm from those of {firstName}, which the map states."));
            }

            double exposureRatio = info.Capture?.ExposureMs / first.Capture?.ExposureMs ?? 1;
            if (info.Quantity == Quantity.Counts && Math.Abs(exposureRatio - 1) > 0.01)
            {
                warnings.Add(
                    "exposures-differ",
                    $"{name} and {firstName} are counts of different exposures; {InputKeys.Calibration} makes them comparable.");
            }
        }
    }

    /// <summary>Another instrument's quantity is often told only by a name, which one of two files may lack.</summary>
    private static bool MayBeSameQuantity(CubeInfo a, CubeInfo b) => (a.Quantity, b.Quantity) switch
    {
        (Quantity.Reflectance, Quantity.Reflectance) => a.Reflectance == b.Reflectance,
        (Quantity.Unknown, Quantity.Radiance or Quantity.Reflectance) => b.Capture is null,
        (Quantity.Radiance or Quantity.Reflectance, Quantity.Unknown) => a.Capture is null,
        _ => a.Quantity == b.Quantity,
    };

    private static bool MayBeSameUnit(string? a, string? b) => a is null || b is null || a == b
        || (Stages.RadianceUnit.InStandardUnits(a) is { } factor && factor == Stages.RadianceUnit.InStandardUnits(b));

    private static string Values(CubeInfo info) =>
        (info is { Quantity: Quantity.Reflectance, Reflectance: not ReflectanceKind.TopOfAtmosphere } ? "surface " : "")
        + (info.Quantity == Quantity.Unknown ? "values" : info.Quantity.ToString().ToLowerInvariant())
        + (info.Units is null or "counts" or "1" ? "" : $" in {info.Units}");

    /// <summary>Stored places may follow terrain, and so may a camera whose pixels are wide, so those get every pixel.</summary>
    private static int SamplesPerQuad(CubeInfo info) => info.Geolocation is SensorModel { HasHeights: false } model
        ? (int)Math.Clamp(2e-3 / Math.Abs(model.Camera.TangentPerSample), 1, SamplesPerSensorQuad)
        : 1;

    private static GeodeticPoint Centre(IReadOnlyList<CubeInfo> captures)
    {
        static Vector3D MiddleEarthM(Geolocation places) =>
            Swath.Middle(places) is var pixel && places.PixelToEarth(pixel.Line, pixel.Sample) is { } earthM ? earthM : default;

        Vector3D sumM = captures.Aggregate(default(Vector3D), (sum, info) => sum + MiddleEarthM(info.Geolocation!));
        return Wgs84.ToGeodetic(Wgs84.Intersect(sumM.Normalized() * 1e7, -sumM) ?? MiddleEarthM(captures[0].Geolocation!));
    }

    private static double Resolution(IReadOnlyList<CubeInfo> captures, MosaicOptions options)
    {
        double finestM = captures.Select(info => GroundSampling.Of(info.Geolocation!)!).Min(
            pixel => Math.Max(Math.Min(pixel.AlongM, pixel.AcrossM), Math.Max(pixel.AlongM, pixel.AcrossM) / MostPixelAspect));
        if (options.ResolutionM is not { } givenM)
        {
            return double.Parse(Invariant($"{finestM:G2}"), System.Globalization.CultureInfo.InvariantCulture);
        }

        return givenM >= finestM / MostCellsPerPixel ? givenM : throw PushbroomException.Because(
            Invariant($"A resolution of {givenM} m is far finer than the captures' pixels of {finestM:G3} m"),
            Invariant($"Choose {finestM / MostCellsPerPixel * 1.05:G2} or more; ")
                + $"{MosaicOptions.ResolutionKey} is in metres on every grid.");
    }
}
