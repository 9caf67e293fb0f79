using System.Runtime.Intrinsics;
using Pushbroom.Geometry;
using Pushbroom.Kernels;

namespace Pushbroom.Tests.Kernels;

public class RayToGroundTests
{
    [Fact]
    public void The_arctangent_matches_the_runtime_all_round() => Assert.All(Enumerable.Range(-720, 1441), step =>
    {
        (double y, double x) = Math.SinCos(step * Math.PI / 720.5);
        double degrees = Arctangent.Degrees(Vector512.Create(y), Vector512.Create(x))[0];
        Assert.Equal(double.RadiansToDegrees(Math.Atan2(y, x)), degrees, 1e-9);
    });

    [Fact]
    public void Every_layer_matches_scalar_geometry_at_every_length() => Assert.All(Enumerable.Range(0, 257), rays =>
    {
        Vector3D origin = Wgs84.ToEarth(new GeodeticPoint(0.7 * rays - 89.5, 1.4 * rays - 179, 500e3));
        Vector3D first = -origin.Normalized() + new Vector3D(0.1, 0.05, -0.08);
        var step = new Vector3D(0.02, -0.013, 0.01); // Wide enough that the last rays miss the Earth.
        var sun = new Vector3D(1e11, 1e11, 4e10);
        double[] layers = new double[6 * rays];
        var fan = new RayFan(Of(origin), Of(first), Of(step));
        RayToGround.Locate(fan, Of(sun), Wgs84.EquatorialRadiusM, Wgs84.PolarRadiusM, layers);
        for (int ray = 0; ray < rays; ray++)
        {
            double[] expected = [.. Enumerable.Repeat(double.NaN, 6)];
            if (Wgs84.Intersect(origin, first + step * ray) is { } ground)
            {
                GeodeticPoint place = Wgs84.ToGeodetic(ground);
                var axes = LocalAxes.At(place);
                expected =
                [
                    place.LatitudeDeg, place.LongitudeDeg, axes.ZenithDeg(sun - ground), axes.AzimuthDeg(sun - ground),
                    axes.ZenithDeg(origin - ground), axes.AzimuthDeg(origin - ground),
                ];
            }

            Assert.All(Enumerable.Range(0, 6), layer => Assert.Equal(expected[layer], layers[layer * rays + ray], 1e-7));
        }
    });

    private static Triple Of(Vector3D vector) => new(vector.X, vector.Y, vector.Z);
}
