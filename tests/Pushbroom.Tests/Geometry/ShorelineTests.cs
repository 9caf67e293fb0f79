using Pushbroom.Geometry;

namespace Pushbroom.Tests.Geometry;

public sealed class ShorelineTests
{
    [Theory]
    [InlineData("the North Pole", 90, 0, false)]
    [InlineData("the South Pole", -90, 0, true)]
    [InlineData("Lake Erie", 42.2, -81.2, false)]
    [InlineData("Lake Victoria, between its three countries", -1, 33, false)]
    [InlineData("the Caspian Sea", 42, 50.5, false)]
    [InlineData("the border of Egypt and Libya, at a corner of four tiles", 25, 25, true)]
    [InlineData("Spitsbergen", 78.8, 17.5, true)]
    [InlineData("Chukotka, on the antimeridian", 67, 180, true)]
    [InlineData("Chukotka, counted past 180", 67, 182, true)]
    [InlineData("the Pacific, on the antimeridian", 0, -180, false)]
    public void Known_places_are_land_or_water_at_every_level(string name, double latitudeDeg, double longitudeDeg, bool isLand)
    {
        var place = new GeodeticPoint(latitudeDeg, longitudeDeg);
        Assert.All(Enum.GetValues<ShoreDetail>(), detail =>
            Assert.True(isLand == Shoreline.Within(GeoBox.Around([place], 1e4), detail).IsLand(place), name));
    }

    [Theory]
    [InlineData(20, 26, 22, 28)] // Where Egypt, Libya, Chad and Sudan meet.
    [InlineData(-40, -30, -140, -130)]
    [InlineData(-90, -86, -180, 180)]
    [InlineData(41.9, 42.3, -81.5, -81)] // The border in Lake Erie.
    [InlineData(-0.02, 0.02, 33.05, 33.1)] // The source cuts Lake Victoria at the equator.
    public void Borders_and_the_edges_of_tiles_are_no_shore(double south, double north, double west, double east) =>
        Assert.DoesNotContain(
            Shoreline.Within(new GeoBox(south, north, west, east)).Lines,
            line => line.Zip(line.Skip(1)).Any(side => Wgs84.DistanceM(side.First, side.Second) > 5000));

    [Theory]
    [InlineData(63.8, 9.2)]
    [InlineData(41.7, -82.8)]
    [InlineData(-16.7, 180)]
    public void Land_lies_to_the_left_of_the_lines(double latitudeDeg, double longitudeDeg)
    {
        Shoreline shore = Shoreline.Within(GeoBox.Around([new GeodeticPoint(latitudeDeg, longitudeDeg)], 5e4));
        bool IsLandBeside(GeodeticPoint a, GeodeticPoint b, double left) => shore.IsLand(new GeodeticPoint(
            (a.LatitudeDeg + b.LatitudeDeg) / 2 + left * (b.LongitudeDeg - a.LongitudeDeg),
            (a.LongitudeDeg + b.LongitudeDeg) / 2 - left * (b.LatitudeDeg - a.LatitudeDeg)));

        bool[] agrees = [.. shore.Lines.SelectMany(line =>
            line.Zip(line.Skip(1), (a, b) => IsLandBeside(a, b, 1e-3) && !IsLandBeside(a, b, -1e-3)))];

        Assert.InRange(agrees.Count(side => side), Math.Max(100, 0.99 * agrees.Length), agrees.Length);
    }

    [Fact]
    public void Iceland_has_its_published_area()
    {
        static double AreaKm2(GeodeticPoint[] ring) => ring.Zip([.. ring[1..], ring[0]], (a, b) =>
            (a.LongitudeDeg - b.LongitudeDeg) * double.SinPi((a.LatitudeDeg + b.LatitudeDeg) / 360)).Sum()
            * GeoBox.DegreeM * Wgs84.MeanRadiusM / 1e6;

        // 103,000 km² with its lakes; the sphere is 0.6% smaller than the ellipsoid there.
        Assert.InRange(Shoreline.Within(new GeoBox(63, 67, -24.9, -13)).LandRings.Sum(AreaKm2), 101_000, 103_500);
    }

    [Fact]
    public void A_box_stays_narrow_across_the_antimeridian_and_takes_in_a_pole_that_it_surrounds()
    {
        Assert.Equal(new GeoBox(-17, -16, 179, 182), GeoBox.Around([new(-17, 179), new(-16, -178)]));
        Assert.Equal(new GeoBox(88, 90, -180, 180), GeoBox.Around([new(88, 0), new(89, 120), new(89, -120)]));
    }
}
