using Pushbroom.Alignment;
using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Mapping.Stacks;

namespace Pushbroom.Mapping.Maps;

/// <summary>Registers the captures of a mosaic in a chain, each on the placed one that it overlaps most.</summary>
internal static class Seams
{
    private const int LatticeSide = 48;

    // Telemetry can be off by more than an overlap is wide, so captures that it puts just apart are tried too, but last.
    private const double ReachDeg = 1;
    private const double NearMissShare = 1e-4;

    /// <summary>The share of each capture (first index) that each other one shows, by the telemetry.</summary>
    public static double[,] Overlaps(IReadOnlyList<CubeInfo> captures)
    {
        double[,] shares = new double[captures.Count, captures.Count];
        Parallelism.For(captures.Count * captures.Count, pair =>
        {
            (int from, int to) = Math.DivRem(pair, captures.Count);
            shares[from, to] = from == to ? 0 : Share(captures[from].Geolocation!, captures[to].Geolocation!);
        });
        return shares;
    }

    /// <summary>Of captures that meet, one stays where it is: the first that was aligned, or else the first.</summary>
    /// <param name="overviews">Null for a capture that is not to be registered.</param>
    /// <param name="overlaps">From <see cref="Overlaps"/>.</param>
    public static MosaicSeam[] Register(IReadOnlyList<Overview?> overviews, double[,] overlaps)
    {
        List<int> waiting = [.. Enumerable.Range(0, overviews.Count).Where(index => overviews[index] is not null)];
        waiting = [.. waiting.OrderByDescending(index => overviews[index]!.Info.Alignment?.IsAligned == true)];
        var placed = new List<(int Index, Overview View)>();
        var seams = new List<MosaicSeam>();
        while (waiting.Count > 0)
        {
            (int next, int reference, Overview? view, double share) = waiting
                .SelectMany(_ => placed, (index, on) => (index, on.Index, (Overview?)on.View, Share: overlaps[index, on.Index]))
                .Prepend((waiting[0], -1, null, Share: 0))
                .MaxBy(pair => pair.Share);
            Overview own = overviews[next]!;
            if (share > 0)
            {
                RegistrationResult registration = Registration.Align(view!, own);
                own = own.At(registration.Geolocation);
                seams.Add(new MosaicSeam(next, reference, registration, new SeamOverlap(own, view!)));
            }

            placed.Add((next, own));
            waiting.Remove(next);
        }

        return [.. seams];
    }

    /// <summary>Keeps clouds out of the blend and, if asked, brings each capture to the brightness of its reference.</summary>
    /// <param name="layers">One for each capture; they are replaced.</param>
    /// <param name="captures">Their descriptions.</param>
    /// <param name="seams">From <see cref="Register"/>, whose order has each reference matched before it is used.</param>
    /// <param name="matchedPlanes">The number of planes to match in brightness, or 0.</param>
    public static void Join(MapLayer[] layers, IReadOnlyList<CubeInfo> captures, MosaicSeam[] seams, int matchedPlanes)
    {
        foreach (MosaicSeam seam in seams)
        {
            (MapLayer own, MapLayer reference) = (layers[seam.Capture], layers[seam.Reference]);
            var matches = new BrightnessMatch[matchedPlanes];
            Parallelism.For(matches.Length, plane =>
            {
                BrightnessMatch onward = reference.Matches?[plane] ?? new BrightnessMatch(1, 0);
                double gain = onward.Gain * seam.Overlap.FactorIn(plane, own.Planes, reference.Planes);
                double darkLevel = onward.Apply(captures[seam.Reference].DarkLevel);
                matches[plane] = new BrightnessMatch(gain, darkLevel - gain * captures[seam.Capture].DarkLevel);
            });
            layers[seam.Capture] = own with { Yields = [seam.Overlap.OwnYields], Matches = matchedPlanes > 0 ? matches : null };
            layers[seam.Reference] = reference with { Yields = [.. reference.Yields, seam.Overlap.ReferenceYields] };
        }
    }

    private static double Share(Geolocation from, Geolocation to)
    {
        double reachSamples = to is SensorModel model
            ? double.DegreesToRadians(ReachDeg) / Math.Abs(model.Camera.TangentPerSample)
            : 0;
        bool IsBeside(PixelPosition pixel) => to.Contains(pixel with { Sample = 0 })
            && Math.Abs(pixel.Sample - to.Samples / 2.0) < to.Samples / 2.0 + reachSamples;

        double inside = 0;
        PixelPosition? near = null;
        for (int node = 0; node < LatticeSide * LatticeSide; node++)
        {
            (int row, int column) = Math.DivRem(node, LatticeSide);
            double line = row * (from.Lines - 1.0) / (LatticeSide - 1);
            Vector3D? groundEarthM = from.PixelToEarth(line, column * (from.Samples - 1.0) / (LatticeSide - 1));
            near = groundEarthM is null ? null : to.EarthToPixel(groundEarthM.Value, column == 0 ? null : near);
            inside += near switch
            {
                { } pixel when to.Contains(pixel) => 1,
                { } pixel when IsBeside(pixel) => NearMissShare,
                _ => 0,
            };
        }

        return inside / (LatticeSide * LatticeSide);
    }
}
