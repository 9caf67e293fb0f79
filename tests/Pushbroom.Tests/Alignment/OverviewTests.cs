using Pushbroom.Alignment;
using Pushbroom.Cubes;

namespace Pushbroom.Tests.Alignment;

public class OverviewTests
{
    [Fact]
    public void With_the_air_removed_thin_cloud_is_found_and_water_is_not_taken_for_it()
    {
        // Ten samples each of forest, clear water, and that water under thin cloud.
        (double Visible, double Infrared)[] grounds = [(0.02, 0.3), (0.03, 0.005), (0.08, 0.055)];
        CubeInfo info = TestCubes.Info(4, 30, 40) with { Quantity = Quantity.Rhorc };
        using Cube cube = TestCubes.From(info, (_, sample, band) =>
            info.Bands[band].WavelengthNm < 700 ? grounds[sample / 10].Visible : grounds[sample / 10].Infrared);

        bool[] isCloud = Overview.Of(cube).IsCloud;

        Assert.Equal((false, false, true), (isCloud[5], isCloud[15], isCloud[25]));
    }
}
