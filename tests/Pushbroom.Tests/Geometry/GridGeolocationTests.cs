using Pushbroom.Geometry;

namespace Pushbroom.Tests.Geometry;

public class GridGeolocationTests
{
    [Theory]
    [InlineData(135, 283)]
    [InlineData(90, 283)]
    [InlineData(180, 286.6)] // Across the antimeridian.
    public void Agrees_with_the_sensor_model_that_made_it(double argumentOfLatitudeDeg, double nodeDeg)
    {
        var pass = new TestPass { ArgumentOfLatitudeDeg = argumentOfLatitudeDeg, AscendingNodeDeg = nodeDeg };
        SensorModel model = pass.Model(30, 200);
        GridGeolocation grid = GridOf(model, (_, _) => true);
        foreach ((double line, double sample) in new[] { (0, 0), (3.5, 7.25), (-0.4, 199.4), (29, 100.5) })
        {
            GeodeticPoint truth = model.PixelToGround(line, sample).Value;
            Assert.InRange(Wgs84.DistanceM(truth, grid.PixelToGround(line, sample).Value), 0, 0.05);
            Assert.Equal(sample, grid.GroundToPixel(truth).Value.Sample, 0.002);
        }

        var binning = new PixelGrid(9, 90, 2, 4, 3, 2);
        Assert.InRange(
            Wgs84.DistanceM(model.On(binning).PixelToGround(4, 5).Value, grid.On(binning).PixelToGround(4, 5).Value), 0, 0.05);
    }

    [Fact]
    public void A_hole_has_no_place_and_does_not_spread()
    {
        SensorModel model = new TestPass().Model(30, 40);
        GridGeolocation grid = GridOf(model, (line, _) => line is < 13 or > 17);
        Assert.Null(grid.PixelToGround(15, 20));
        Assert.InRange(Wgs84.DistanceM(model.PixelToGround(12.4, 20).Value, grid.PixelToGround(12.4, 20).Value), 0, 0.05);
        Assert.Equal(25, grid.GroundToPixel(model.PixelToGround(25, 3).Value).Value.Line, 0.002);
    }

    private static GridGeolocation GridOf(SensorModel model, Func<int, int, bool> isKnown)
    {
        GeodeticPoint[] places = [.. Enumerable.Range(0, model.Lines * model.Samples).Select(i => Math.DivRem(i, model.Samples))
            .Select(at => isKnown(at.Quotient, at.Remainder)
                ? model.PixelToGround(at.Quotient, at.Remainder).Value
                : new(-9999, -9999))];
        return new GridGeolocation(
            model.Lines,
            model.Samples,
            Array.ConvertAll(places, place => place.LatitudeDeg),
            Array.ConvertAll(places, place => place.LongitudeDeg));
    }
}
