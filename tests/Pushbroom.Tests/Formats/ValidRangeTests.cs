using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Stages;

namespace Pushbroom.Tests.Formats;

/// <summary>CF's valid ranges, on the cubes that make_ranges.py describes.</summary>
public sealed class ValidRangeTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("counts")]
    [InlineData("floats")]
    [InlineData("packed")]
    [InlineData("physical")]
    [InlineData("unsigned")]
    public void Values_outside_the_range_are_no_data_in_every_copy(string variable)
    {
        using Cube cube = Open(variable);
        using Cube truth = Ramp((line, sample) => line == 6 && sample is 0 or 4);
        Assert.Equal(truth.ToArray(), cube.ToArray());
        Assert.Contains(cube.Info.TypedWarnings, warning => warning.Kind == "outside-valid-range");
        foreach (Cube source in (Cube[])[cube, cube.Then(new SelectBands([0, 1, 2, 3]))])
        {
            foreach (string name in (string[])["copy.hdr", "copy.nc", "copy.tif"])
            {
                CubeFile.Write(source, folder[name]);
                using Cube copy = CubeFile.Open(folder[name]);
                Assert.Equal(truth.ToArray(), copy.ToArray());
            }
        }
    }

    [Fact]
    public void A_cube_within_its_range_is_copied_in_its_own_type()
    {
        using Cube cube = Open("inside");
        CubeFile.Write(cube, folder["copy.hdr"]);
        Assert.Equal(7 * 5 * 4 * sizeof(ushort), new FileInfo(folder["copy.img"]).Length);
        Assert.DoesNotContain(cube.Info.TypedWarnings, warning => warning.Kind == "outside-valid-range");
    }

    [Fact]
    public void A_range_that_most_of_the_cube_lies_outside_is_not_believed()
    {
        using Cube cube = Open("mistaken");
        using Cube truth = Ramp((_, _) => false);
        Assert.Equal(truth.ToArray(), cube.ToArray());
        Assert.Contains(cube.Info.TypedWarnings, warning => warning.Kind == "valid-range-ignored");
    }

    private static Cube Open(string variable) =>
        CubeFile.Open(Repository.TestData("netcdf/ranges.nc"), new InputOptions { Variable = variable });

    private static Cube Ramp(Func<int, int, bool> isMissing) => TestCubes.From(
        TestCubes.Info(7, 5, 4),
        (line, sample, band) => isMissing(line, sample) ? float.NaN : 1000 + 100 * line + 10 * sample + band);
}
