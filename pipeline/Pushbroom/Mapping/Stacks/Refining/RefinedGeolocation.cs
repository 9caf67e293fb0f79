using Pushbroom.Geometry;

namespace Pushbroom.Mapping.Stacks;

/// <summary>The places of a cube with several lines for each of another's: line factor × i is that one's line i.</summary>
internal sealed class RefinedGeolocation(Geolocation coarse, int factor) : Geolocation(coarse.Lines * factor, coarse.Samples)
{
    internal override bool HasAngles => coarse.HasAngles;

    internal override bool HasHeights => coarse.HasHeights;

    internal override Geolocation Level => HasHeights ? new RefinedGeolocation(coarse.Level, factor) : this;

    /// <summary>A sensor model stays one, with a finer clock, so that the product keeps its telemetry.</summary>
    public static Geolocation Of(Geolocation coarse, int factor) => coarse is SensorModel model
        ? new SensorModel(model.Telemetry, Finer(model.Clock, factor), model.Camera, model.Corrections)
        : new RefinedGeolocation(coarse, factor);

    public static LineClock Finer(LineClock clock, int factor) =>
        new(Enumerable.Range(0, clock.Lines * factor).Select(line => clock.TimeAt((double)line / factor)));

    internal override bool IsBridged(int line) => coarse.IsBridged(line / factor);

    internal override Vector3D OnGround(GeodeticPoint place) => coarse.OnGround(place);

    internal override Vector3D? PixelToEarth(double line, double sample) => coarse.PixelToEarth(line / factor, sample);

    internal override void Locate(int line, NavigationLine result)
    {
        // The angles change too little within a line to matter; the places do.
        coarse.Locate(line / factor, result);
        for (int sample = 0; line % factor != 0 && sample < Samples; sample++)
        {
            GeodeticPoint? place = PixelToGround(line, sample);
            result.LatitudeDeg[sample] = place?.LatitudeDeg ?? double.NaN;
            result.LongitudeDeg[sample] = place?.LongitudeDeg ?? double.NaN;
        }
    }
}
