using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Tests.Cubes;

public class KeptNavigationTests
{
    [Fact]
    public void A_block_locates_each_line_once_and_only_reuses_it_for_the_same_geolocation()
    {
        var (first, second) = (new Counting(longitudeDeg: 10), new Counting(longitudeDeg: 20));
        using var block = new LineBlock(new CubeShape(9, 1, 1), firstLine: 4, lines: 3);
        var navigation = new NavigationLine(1);
        for (int line = 0; line < block.Lines; line++)
        {
            block.LocateAndKeep(first, line, navigation);
        }

        block.Locate(first, 1, navigation);
        Assert.Equal(5, navigation.LatitudeDeg[0], 1e-9);
        Assert.Equal(3, first.Calls);

        block.LocateAndKeep(second, 1, navigation);
        Assert.Equal(20, navigation.LongitudeDeg[0], 1e-9);
    }

    /// <summary>A line's latitude is its number.</summary>
    private sealed class Counting(double longitudeDeg) : Geolocation(9, 1)
    {
        public int Calls { get; private set; }

        internal override Vector3D? PixelToEarth(double line, double sample)
        {
            Calls++;
            return Wgs84.ToEarth(new GeodeticPoint(line, longitudeDeg));
        }
    }
}
