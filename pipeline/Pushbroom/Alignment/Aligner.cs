using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Mapping;
using Pushbroom.Stages;

namespace Pushbroom.Alignment;

/// <summary>Corrects the attitude of a placed cube against ground whose place is known.</summary>
internal sealed class Aligner
{
    public const double MostErrorDeg = 1.5;

    // The search looks a little further, to see the score fall off beyond a turn at the limit.
    private const double ReachDeg = MostErrorDeg + 0.25;
    private const double MarginM = 5000;
    private const double MostPicturePixels = 4e6;

    private readonly Cube capture;
    private readonly string referenceName;
    private readonly Steering steering;

    /// <summary>The outlines of the capture at the four furthest turns.</summary>
    private readonly GeodeticPoint[] reach;

    /// <summary>The capture must be <see cref="Registration.IsLocated"/>.</summary>
    public Aligner(Cube capture, string referenceName)
    {
        (this.capture, this.referenceName) = (capture, referenceName);
        steering = new Steering(Told, GroundSampling.Of(Told)!);
        double rad = double.DegreesToRadians(ReachDeg);
        Vector3D[] turns = [default, new(rad, rad, 0), new(rad, -rad, 0), new(-rad, rad, 0), new(-rad, -rad, 0)];
        reach = [.. turns.SelectMany(turn => Footprint.Of(steering.Turned(turn))?.Ring ?? [])];
    }

    private Geolocation Told => capture.Info.Geolocation!;

    /// <summary>The description of a cube that stays where it was.</summary>
    public static CubeInfo Unaligned(CubeInfo info, AlignmentResult result) =>
        (info with { Alignment = result }).WithWarning("not-aligned", $"It was {result.Summary}. Its places are as they were.");

    /// <summary>On a user's lines, or else on the built-in shoreline.</summary>
    public CubeInfo OnShore(IEnumerable<GeodeticPoint[]>? lines = null)
    {
        ShoreEdges shore = Shore(lines);
        EdgeMatch match = shore.IsEmpty
            ? EdgeMatch.OutOfReach(steering)
            : EdgeMatch.Find(PictureOf(capture, hidesClouds: false), shore, ReachDeg);
        return Described(match, isPicture: false, () => shore);
    }

    /// <summary>Reads only the part of the picture that is within reach.</summary>
    public CubeInfo OnPicture(Cube picture)
    {
        bool hidesClouds = Registration.ShareClouds(picture.Info, capture.Info) ?? false;
        EdgeMatch match = PartInReach(picture) is { } part && Registration.IsLocated(part.Info)
            ? EdgeMatch.Find(PictureOf(capture, hidesClouds), PictureOf(part, hidesClouds), ReachDeg)
            : EdgeMatch.OutOfReach(steering);
        return Described(match, isPicture: true, () => Shore(null));
    }

    private static EdgePicture PictureOf(Cube cube, bool hidesClouds) => hidesClouds
        ? Overview.Of(cube).Picture(hidesClouds)
        : new EdgePicture(BroadColours.Of(cube).Images, cube.Info.Geolocation!, GroundSampling.Of(cube.Info.Geolocation!)!);

    private static string Reason(Mismatch why, bool isPicture) => (why, isPicture) switch
    {
        (Mismatch.NothingInReach, false) => "no shoreline is in view, as over open water or inland",
        (Mismatch.NothingInReach, true) => "the picture shows none of its ground",
        (Mismatch.NoLikeness, _) => $"it shows nothing like the {(isPicture ? "picture" : "shoreline")}, as under cloud or ice, "
            + Invariant($"on other ground, or when more than {MostErrorDeg}° off"),
        (Mismatch.Ambiguous, _) => "it fits nearly as well in several places, as along one straight beach or on the wrong coast",
        _ => "too few parts of it match to fix its place",
    };

    private ShoreEdges Shore(IEnumerable<GeodeticPoint[]>? lines)
    {
        if (reach.Length == 0)
        {
            return new ShoreEdges([], default, Told);
        }

        var box = GeoBox.Around(reach, MarginM);
        return new ShoreEdges(lines ?? Shoreline.Within(box).Lines, box, Told);
    }

    private Cube? PartInReach(Cube picture)
    {
        Geolocation places = picture.Info.Geolocation!;
        PixelPosition[] pixels = [.. reach.Select(place => places.EarthToPixel(places.OnGround(place))).OfType<PixelPosition>()];
        (int First, int End) Span(Func<PixelPosition, double> axis, int count) => pixels.Length == 0
            ? default
            : ((int)Math.Clamp(pixels.Min(axis), 0, count), (int)Math.Clamp(pixels.Max(axis) + 1, 0, count));

        (int top, int bottom) = Span(pixel => pixel.Line, places.Lines);
        (int left, int right) = Span(pixel => pixel.Sample, places.Samples);
        var region = new Region(top, bottom, left, right);
        int bin = (int)Math.Ceiling(Math.Sqrt((double)region.Lines * region.Samples / MostPicturePixels));
        return bin == 0 || Math.Min(region.Lines, region.Samples) < bin ? null : picture.Then(new Crop(region)).Then(new Bin(bin, bin));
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
