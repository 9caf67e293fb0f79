using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Mapping;
using Pushbroom.Stages;

namespace Pushbroom.Alignment;

/// <summary>Corrects the attitude of a placed cube against ground whose place is known.</summary>
/// <param name="capture">It must be <see cref="Registration.IsLocated"/>.</param>
/// <param name="referenceName">As the user gave it.</param>
internal sealed class Aligner(Cube capture, string referenceName)
{
    private const double MostErrorDeg = 1.5;

    // The search looks a little further, to see the score fall off beyond a turn at the limit.
    private const double ReachDeg = MostErrorDeg + 0.25;
    private const double MostPicturePixels = 2e6;

    private readonly Steering steering = new(capture.Info.Geolocation!, GroundSampling.Of(capture.Info.Geolocation!)!);

    /// <summary>The description of a cube that stays where it was.</summary>
    public static CubeInfo Unaligned(CubeInfo info, AlignmentResult result) =>
        (info with { Alignment = result }).WithWarning("not-aligned", $"It was {result.Summary}. Its places are as they were.");

    /// <summary>On a user's lines, or else on the built-in shoreline.</summary>
    public CubeInfo OnShore(IEnumerable<GeodeticPoint[]>? lines = null)
    {
        var shore = ShoreEdges.InReach(steering, ReachDeg, lines);
        EdgeMatch match = shore.IsEmpty
            ? EdgeMatch.OutOfReach(steering)
            : EdgeMatch.Find(new EdgePicture(BroadColours.Of(capture).Images, steering), shore, ReachDeg);
        return Described(match, isPicture: false, () => shore);
    }

    /// <summary>Reads only the part of the picture that is within reach.</summary>
    public CubeInfo OnPicture(Cube picture)
    {
        bool shareClouds = PairMatch.ShareClouds(picture.Info, capture.Info) ?? false;
        EdgeMatch match = PartInReach(picture) is { } part && Registration.IsLocated(part.Info)
            ? PairMatch.Find(Overview.Of(part), Overview.Of(capture), ReachDeg, shareClouds)
            : EdgeMatch.OutOfReach(steering);
        return Described(match, isPicture: true, () => ShoreEdges.InReach(steering, ReachDeg));
    }

    private static string Reason(Mismatch why, bool isPicture) => (why, isPicture) switch
    {
        (Mismatch.NothingInReach, false) => "no shoreline is in view, as over open water or inland",
        (Mismatch.NothingInReach, true) => "the picture shows none of its ground",
        (Mismatch.NoLikeness, _) => $"it shows nothing like the {(isPicture ? "picture" : "shoreline")}, as under cloud or ice, "
            + Invariant($"on other ground, or when more than {MostErrorDeg}° off"),
        (Mismatch.Ambiguous, _) => "it fits nearly as well in several places, as along one straight beach or on the wrong coast",
        _ => "too few parts of it match to fix its place",
    };

    private Cube? PartInReach(Cube picture)
    {
        Geolocation places = picture.Info.Geolocation!;
        PixelPosition[] pixels =
            [.. steering.Outlines(ReachDeg).Select(place => places.EarthToPixel(places.OnGround(place))).OfType<PixelPosition>()];
        (int First, int End) Span(Func<PixelPosition, double> axis, int count) => pixels.Length == 0
            ? default
            : ((int)Math.Clamp(pixels.Min(axis), 0, count), (int)Math.Clamp(pixels.Max(axis) + 1, 0, count));

        (int top, int bottom) = Span(pixel => pixel.Line, places.Lines);
        (int left, int right) = Span(pixel => pixel.Sample, places.Samples);
        var region = new Region(top, bottom, left, right);
        int bin = (int)Math.Ceiling(Math.Sqrt((double)region.Lines * region.Samples / MostPicturePixels));
        bool isEmpty = bin == 0 || Math.Min(region.Lines, region.Samples) < bin;
        return isEmpty ? null : picture.Then(new Crop(region)).Then(new Bin(bin, bin));
    }

    private CubeInfo Described(EdgeMatch match, bool isPicture, Func<ShoreEdges> shore)
    {
        CubeInfo info = capture.Info;
        Geolocation? corrected = match.Failure is null ? match.Fit.Geolocation : null;
        ShoreInPixels TraceShore()
        {
            ShoreEdges edges = shore();
            PixelPosition[][] OnSensor(Geolocation places) =>
                Array.ConvertAll(edges.InPixels(places), line => Array.ConvertAll(line, info.SensorGrid.ToParent));
            return new ShoreInPixels(OnSensor(info.Geolocation!), corrected is null ? [] : OnSensor(corrected));
        }

        var result = new AlignmentResult(referenceName) { Significance = match.Peak?.EarnedSigmas, TraceShore = TraceShore };
        if (match.Failure is { } why)
        {
            return Unaligned(info, result with { Reason = Reason(why, isPicture) });
        }

        result = result with
        {
            AttitudeCorrection = match.Fit.Turn,
            Drift = match.Fit.Drift,
            Boresight = (corrected as SensorModel)?.Corrections.CameraToBody.ToEuler(),
            ShiftM = match.Fit.MedianShiftM(match.Ties),
            Matches = match.Ties.Length,
            CrossValidatedErrorM = match.Fit.CrossValidatedErrorM(match.Ties),
        };
        return info with { Geolocation = corrected, Alignment = result, History = [.. info.History, result.Summary] };
    }
}
