using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;

namespace Pushbroom.Tests.Batch;

/// <summary>
/// netcdf/l1a-old.nc after <c>--crop 1:7,1:5 --bin-samples 2</c>, in each format version; never write them again. Version 1 keeps
/// the capture's settings, and version 2 fits them to the cube for NTNU's tools. Either way the crop must count only once.
/// </summary>
public sealed class CroppedProductTests
{
    [Theory]
    [InlineData("v1")]
    [InlineData("v2")]
    public void It_has_the_values_settings_and_places_of_its_capture(string version)
    {
        using Cube capture = CubeFile.Open(Repository.TestData("netcdf/l1a-old.nc"));
        using Cube product = CubeFile.Open(Repository.TestData($"formats/{version}/hypso-cropped-l1a.nc"));
        using Cube truth = TestCubes.From(
            TestCubes.Info(6, 2, 4), (line, sample, band) => 1000 + 100 * (1 + line) + 10 * (1.5 + 2 * sample) + band);
        CubeInfo info = product.Info;
        Assert.Equal(truth.ToArray(), product.ToArray());
        Assert.Equal((605, 1), (info.Capture.FirstRow, info.Capture.RowsPerSample));
        Assert.Equal((new CubeShape(7, 5, 4), new PixelGrid(6, 2, 1, 1, 1, 2)), (info.SensorShape, info.SensorGrid));
        Assert.Empty(info.Warnings);
        foreach ((int line, int sample) in ((int, int)[])[(0, 0), (5, 1)])
        {
            GeodeticPoint place = capture.Info.Geolocation.PixelToGround(1 + line, 1.5 + 2 * sample).Value;
            Assert.InRange(Wgs84.DistanceM(place, info.Geolocation.PixelToGround(line, sample).Value), 0, 0.01);
        }
    }
}
