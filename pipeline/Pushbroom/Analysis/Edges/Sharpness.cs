using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Analysis;

/// <summary>Where and how to measure sharpness.</summary>
public sealed record SharpnessOptions
{
    internal static readonly OptionKey RegionKey = new(
        "region", "region in SharpnessOptions.Regions", RegionOrArea.Form,
        "Where an edge or a corner lies. May be repeated. Default: the whole cube.")
    {
        IsRepeatable = true,
    };

    internal static readonly OptionKey LineSpacingKey = new(
        "line_spacing", "SharpnessOptions.PixelSize.AlongM", "M", "The distance between lines. Default: from the geolocation.");

    internal static readonly OptionKey SampleSpacingKey = new(
        "sample_spacing", "SharpnessOptions.PixelSize.AcrossM", "M", "The distance between samples. Give both or neither.");

    /// <summary>Regions that each hold a straight, slanted edge, or a corner of two. By default, the whole cube.</summary>
    public IReadOnlyList<Region> Regions { get; init; } = [];

    /// <summary>The band to measure. By default, the mean of all that are not bad.</summary>
    public int? Band { get; init; }

    /// <summary>The distances between lines and between samples, in place of the geolocation's.</summary>
    public (double AlongM, double AcrossM)? PixelSize { get; init; }

    internal void Validate()
    {
        OptionException.ThrowIfOutside("The band", Band ?? 0, 0, CubeShape.MostBands);
        OptionException.ThrowIfOutside("The pixel's size along track in metres", PixelSize?.AlongM ?? 1, 1e-9, 1e6);
        OptionException.ThrowIfOutside("The pixel's size across track in metres", PixelSize?.AcrossM ?? 1, 1e-9, 1e6);
    }
}

/// <summary>A usable edge, with its blur as seen along the profiles, which the slant widens.</summary>
internal sealed record FoundEdge(Region Region, EdgeImage Image, bool IsAlong, EdgeFit Fit, EdgeSpread Spread)
{
    public double? PixelM { get; init; }

    /// <summary>
    /// The blur in the other direction over the blur in this one, both in pixels, as far as it is known beforehand.
    /// </summary>
    public double LikelyBlurRatio { get; init; } = 1;

    public string Direction => IsAlong ? "along track" : "across track";
}

/// <summary>Measures MTF, line spread and edge response by the slanted-edge method.</summary>
public static class Sharpness
{
    private const int MostPixels = 1 << 20;
    private const string NoEdge = "no straight step runs through it";

    /// <summary>Measures each direction on the best edge for it.</summary>
    /// <exception cref="BadFileException">No region holds a usable edge. The message says why.</exception>
    public static SharpnessResult Measure(Cube cube, SharpnessOptions? options = null)
    {
        options ??= new SharpnessOptions();
        options.Validate();
        CubeInfo info = cube.Info;
        info.ThrowIfLabels("measured for sharpness");
        IReadOnlyList<Region> regions = options.Regions.Count > 0 ? options.Regions : [Region.Whole(info.Shape)];
        int[] bands = CheckedBands(info, regions, options.Band);
        var edges = new List<FoundEdge>();
        var refusals = new List<string>();
        foreach (Region region in regions)
        {
            EdgeImage image = EdgeImage.Read(cube, region, bands);
            (FoundEdge? Edge, string? Flaw)[] tries =
                [Examine(image.Transposed(), region, isAlong: true), Examine(image, region, isAlong: false)];
            edges.AddRange(tries.Select(found => found.Edge).OfType<FoundEdge>().Select(edge => OnGround(edge, info, options)));
            if (tries.All(found => found.Edge is null))
            {
                string reason = tries.Select(found => found.Flaw).FirstOrDefault(flaw => flaw != NoEdge) ?? NoEdge;
                refusals.Add($"region {region} holds no usable edge: {reason}");
            }
        }

        if (edges.Count == 0)
        {
            throw info.Refusal(
                string.Join("; ", refusals),
                $"Choose a {SharpnessOptions.RegionKey} around one straight edge, slanted by 2° to 15°, between two even areas.");
        }

        FoundEdge? Best(bool isAlong) => edges.Where(edge => edge.IsAlong == isAlong).MinBy(edge => edge.Fit.Uncertainty());
        (FoundEdge? along, FoundEdge? across) = (Best(true), Best(false));
        Warning[] warnings =
        [
            .. info.TypedWarnings, .. refusals.Select(refusal => new Warning("region-refused", $"The {refusal}.")),
            .. Doubts(along, across), .. Doubts(across, along),
        ];
        return new SharpnessResult(Unslanted(along, across), Unslanted(across, along), [.. warnings.Distinct()]);
    }

    private static int[] CheckedBands(CubeInfo info, IReadOnlyList<Region> regions, int? band)
    {
        foreach (Region region in regions)
        {
            region.ThrowIfOutside(info);
            if ((long)region.Lines * region.Samples > MostPixels)
            {
                throw info.Refusal(
                    Invariant($"the region {region} is past the limit of {MostPixels} pixels"),
                    $"Give a {SharpnessOptions.RegionKey} around one edge.");
            }
        }

        if (band >= info.Shape.Bands)
        {
            throw info.Refusal(Invariant($"it has no band {band}"), Invariant($"Choose one from 0 to {info.Shape.Bands - 1}."));
        }

        return band is { } index ? [index] : info.UsableBands();
    }

    private static (FoundEdge? Edge, string? Flaw) Examine(EdgeImage image, Region region, bool isAlong)
    {
        // An edge slanted by over 45° belongs to the other direction.
        if (EdgeLine.Find(image) is not { Slope: > -1.1 and < 1.1 } line
            || EdgeFit.Of(image, line) is not { Line.Slope: >= -1 and <= 1 } fit)
        {
            return (null, NoEdge);
        }

        if (fit.Flaw() is { } flaw)
        {
            return (null, flaw);
        }

        return EdgeSpread.Of(fit) is { } spread && spread.Width() > 0
            ? (new FoundEdge(region, image, isAlong, fit, spread), null)
            : (null, "it shows a line or several edges, not one step");
    }

    private static FoundEdge OnGround(FoundEdge edge, CubeInfo info, SharpnessOptions options)
    {
        EdgeLine line = edge.Fit.Line;
        (double down, double right) = edge.IsAlong ? (line.Place, line.MiddleProfile) : (line.MiddleProfile, line.Place);
        (down, right) = (edge.Region.FirstLine + down, edge.Region.FirstSample + right);
        if ((options.PixelSize ?? PixelSizeAt(info.Geolocation, down, right)) is not { } size)
        {
            return edge;
        }

        double acrossOverAlong = info.Capture is null
            ? 1
            : Hypso.AcrossTrackBlurM / size.AcrossM / (Hypso.AlongTrackBlurM / size.AlongM);
        return edge.IsAlong
            ? edge with { PixelM = size.AlongM, LikelyBlurRatio = acrossOverAlong }
            : edge with { PixelM = size.AcrossM, LikelyBlurRatio = 1 / acrossOverAlong };
    }

    /// <summary>The distance between lines is taken square to the slit, as a blur along track is.</summary>
    private static (double AlongM, double AcrossM)? PixelSizeAt(Geolocation? geolocation, double line, double sample)
    {
        geolocation = geolocation?.Level;
        Vector3D? perLine = geolocation?.PixelToEarth(line + 0.5, sample) - geolocation?.PixelToEarth(line - 0.5, sample);
        Vector3D? perSample = geolocation?.PixelToEarth(line, sample + 0.5) - geolocation?.PixelToEarth(line, sample - 0.5);
        return perLine is { } down && perSample is { } right && down.Cross(right).Length is > 0 and double areaM2
            ? (areaM2 / right.Length, right.Length)
            : null;
    }

    /// <summary>
    /// A profile over an edge of slope b sees width² = own² + b² other². Two edges give both; one needs their ratio.
    /// </summary>
    private static EdgeSharpness? Unslanted(FoundEdge? edge, FoundEdge? other)
    {
        if (edge is null)
        {
            return null;
        }

        double slope = edge.Fit.Line.Slope;
        double squaredScale = SolvedSquaredScale(edge, other) ?? 1 / (1 + Math.Pow(slope * edge.LikelyBlurRatio, 2));
        return new EdgeSharpness(edge, Math.Sqrt(squaredScale));
    }

    private static double? SolvedSquaredScale(FoundEdge edge, FoundEdge? other)
    {
        if (other is null)
        {
            return null;
        }

        double slope = edge.Fit.Line.Slope;
        double independence = 1 - Math.Pow(slope * other.Fit.Line.Slope, 2);
        double squaredScale = (1 - Math.Pow(slope * other.Fit.Sigma / edge.Fit.Sigma, 2)) / independence;
        return independence > 0.3 && squaredScale > 0.1 ? Math.Min(1, squaredScale) : null;
    }

    private static IEnumerable<Warning> Doubts(FoundEdge? edge, FoundEdge? other)
    {
        if (edge is null)
        {
            yield return new Warning(
                "one-direction-only",
                $"Only {other!.Direction} is measured. "
                    + $"Add a {SharpnessOptions.RegionKey} with an edge that runs the other way.");
            yield break;
        }

        if (edge.PixelM is null)
        {
            yield return new Warning(
                "pixel-size-unknown",
                "The size of a pixel is unknown, so there are no figures in metres. "
                    + $"Give {SharpnessOptions.LineSpacingKey} and {SharpnessOptions.SampleSpacingKey}.");
        }

        if (edge.Fit.Uncertainty() is > 0.025 and double share)
        {
            yield return new Warning(
                "noisy-edge",
                Invariant($"Noise makes the width {edge.Direction} uncertain by {100 * share:F0}%. Use a longer edge."));
        }

        if (SolvedSquaredScale(edge, other) is null && Math.Abs(edge.Fit.Line.Slope) * Math.Max(1, edge.LikelyBlurRatio) > 0.2)
        {
            yield return new Warning(
                "slanted-edge",
                $"The edge for {edge.Direction} is so slanted that the other direction's blur mixes in. "
                    + Invariant($"That was taken to be {edge.LikelyBlurRatio:G2} times as wide in pixels; ")
                    + "an edge for each direction avoids the guess.");
        }
    }
}
