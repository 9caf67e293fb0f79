using System.Runtime.Intrinsics;
using Pushbroom.Geometry;
using Pushbroom.Kernels;
using Pushbroom.Planning;
using Pushbroom.Simulation;

namespace Pushbroom.Tests.Simulation;

public sealed class CoastTests
{
    [Theory]
    [InlineData(63.7, 8.7)]
    [InlineData(-16.7, 180)]
    [InlineData(35.3, 25.1)]
    public void The_distance_inland_is_that_to_the_nearest_of_all_points_of_the_shore(double latitudeDeg, double longitudeDeg)
    {
        var centre = new GeodeticPoint(latitudeDeg, longitudeDeg);
        Shoreline shore = Shoreline.Within(GeoBox.Around([centre], 3e4));
        Vector3D[] shoreM = [..
            from line in shore.Lines
            from side in line.Zip(line.Skip(1))
            from step in Enumerable.Range(0, 40)
            select Vector3D.Lerp(Wgs84.ToEarth(side.First), Wgs84.ToEarth(side.Second), step / 40.0)];
        InlandKm inlandKm = new ShoreDistance().Around(LocalAxes.At(centre).Up);
        var random = new Random(1);
        for (int trial = 0; trial < 40; trial++)
        {
            var place = new GeodeticPoint(
                latitudeDeg + 0.1 * random.NextDouble(), longitudeDeg + 0.2 * random.NextDouble() - 0.1);
            Vector3D atKm = Wgs84.ToEarth(place) / 1000;
            double awayKm = Math.Min(ShoreDistance.FurthestKm, shoreM.Min(pointM => (pointM / 1000 - atKm).Length));
            float found = inlandKm(Points.All((float)atKm.X, (float)atKm.Y, (float)atKm.Z)).ToScalar();
            Assert.Equal(shore.IsLand(place) ? awayKm : -awayKm, found, 0.1);
        }
    }

    [Fact]
    public void Simulated_land_is_bright_in_the_infrared_where_the_shoreline_has_land()
    {
        Plan plan = Planner.Baseline(SmallFlight.Of(60, 200), new GeodeticPoint(63.7, 8.7));
        var options = new SimulationOptions { FollowsCoast = true, CloudCover = 0, KnowledgeErrorDeg = 0 };
        SimulatedCapture capture = Simulator.Fly(plan, options)[0];
        double[] infrared = capture.Plane(100);
        Shoreline shore = Shoreline.Within(GeoBox.World);

        ILookup<bool, double> byCover = infrared.Index().ToLookup(
            pixel => shore.IsLand(capture.Info.Geolocation.PixelToGround(pixel.Index / 200, pixel.Index % 200).Value),
            pixel => pixel.Item);

        double between = (byCover[true].Average() + byCover[false].Average()) / 2;
        Assert.InRange(byCover[true].Average(value => value > between ? 1.0 : 0), 0.85, 1);
        Assert.InRange(byCover[false].Average(value => value < between ? 1.0 : 0), 0.85, 1);
    }
}
