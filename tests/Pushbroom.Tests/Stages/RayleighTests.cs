using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Stages;

namespace Pushbroom.Tests.Stages;

public sealed class RayleighTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void It_finds_the_ground_under_every_case_of_6SV()
    {
        foreach (Dictionary<string, double> row in SixS.Rows())
        {
            // Oxygen and water vapour are left in, so they are taken out of 6SV's result, where they are weak.
            double otherGases = row["t_h2o"] * row["t_o2"];
            CubeInfo info = Seen(row["sun_zenith"], row["view_zenith"], row["relative_azimuth"]) with
            {
                Bands = [new Band { WavelengthNm = row["nm"], FwhmNm = 2.5 }],
            };
            double aboveEllipsoidM = 1000 * row["ground_km"] + Geoid.HeightM(45, 0);
            info = Georeferencing.Apply(info, new InputOptions { GroundHeightM = aboveEllipsoidM });

            using Cube ground = TestCubes.From(info, (_, _, _) => row["toa_reflectance"] / otherGases).Then(new Rayleigh());

            if (otherGases > 0.99)
            {
                double surface = row["surface_reflectance"];
                Assert.Equal(surface, ground.ToArray()[0, 0, 0], 0.0003 + 0.003 * surface);
            }
            else
            {
                Assert.NotEqual(Absorbers.None, Gases.In(info.Bands[0]));
            }
        }
    }

    [Fact]
    public void Sea_that_is_given_its_height_above_the_ellipsoid_keeps_all_its_air()
    {
        SensorModel model = new TestPass().Model(2, 3);
        GeodeticPoint place = model.PixelToGround(0, 1).Value;
        double seaM = Geoid.HeightM(place.LatitudeDeg, place.LongitudeDeg);
        float Ground(double heightM)
        {
            CubeInfo info = TestCubes.Info(2, 3, 1) with
            {
                Quantity = Quantity.Reflectance,
                Bands = [new Band { WavelengthNm = 400 }],
                Geolocation = new SensorModel(model.Telemetry, model.Clock, model.Camera, new() { GroundHeightM = heightM }),
            };
            using Cube ground = TestCubes.From(info, (_, _, _) => 0.2).Then(new Rayleigh());
            return ground.ToArray()[0, 1, 0];
        }

        Assert.Equal(Ground(0), Ground(seaM), 2e-5);
        Assert.NotEqual(Ground(0), Ground(2 * seaM), 1e-4);
    }

    [Theory]
    [InlineData(443, 0)]
    [InlineData(665, 0)]
    [InlineData(779, 0)]
    [InlineData(865, 0)]
    [InlineData(1640, 0)]
    [InlineData(762, 1)]
    [InlineData(720, 2)]
    [InlineData(940, 2)]
    public void The_bands_of_oxygen_and_water_vapour_are_flagged_and_the_windows_are_not(double wavelengthNm, int gases) =>
        Assert.Equal((Absorbers)gases, Gases.In(new Band { WavelengthNm = wavelengthNm, FwhmNm = 5.5 }));

    [Theory]
    [InlineData("out.nc")]
    [InlineData("out.hdr")]
    public void Radiance_gives_what_its_reflectance_gives_and_is_read_back_as_corrected(string name)
    {
        using Cube direct = Radiance().Then(new Rayleigh());
        using Cube byReflectance = Radiance().Then(new Reflectance()).Then(new Rayleigh());
        CubeFile.Write(direct, folder[name]);

        using Cube again = CubeFile.Open(folder[name]).Then(new Reflectance()).Then(new Rayleigh());

        Assert.Equal(byReflectance.ToArray(), again.ToArray());
        Assert.Equal(Quantity.Rhorc, again.Info.Quantity);
        Assert.Contains(again.Info.TypedWarnings, warning => warning.Kind == "already-rayleigh-corrected");
        Assert.Contains("Oxygen darkens the bands at 690, 760-770 nm.", string.Concat(direct.Info.Warnings));
    }

    [Theory]
    [InlineData(86, 0)]
    [InlineData(double.NaN, 0)]
    [InlineData(30, -999)]
    public void A_pixel_without_usable_angles_is_no_data(double sunDeg, double viewDeg)
    {
        CubeInfo info = TestCubes.Info(1, 2, 1) with
        {
            Quantity = Quantity.Reflectance,
            Geolocation = Angled([30, sunDeg], [0, viewDeg], 0),
        };
        using Cube ground = TestCubes.From(info, (_, _, _) => 0.2).Then(new Rayleigh());

        using LineBlock line = ground.ReadLines(0, 1);

        Assert.Equal([PixelQuality.Good, PixelQuality.Invalid], line.Quality.ToArray());
        Assert.Equal([true, false], Array.ConvertAll(line.Values.ToArray(), float.IsFinite));
    }

    [Fact]
    public void A_cube_without_angles_is_refused_or_in_a_batch_left_alone()
    {
        using Cube cube = TestCubes.From(Seen(30, 0, 0) with { Geolocation = null }, (_, _, _) => 0.2);

        Assert.Contains("no angles", Assert.Throws<BadFileException>(() => cube.Then(new Rayleigh())).Message);
        CubeInfo kept = cube.Then(new Rayleigh { IsOptional = true }).Info;
        Assert.Equal((Quantity.Reflectance, "no-rayleigh"), (kept.Quantity, kept.TypedWarnings.Single().Kind));
    }

    private static Cube Radiance() => TestCubes.From(
        TestCubes.Info(6, 20, 40) with
        {
            Quantity = Quantity.Radiance,
            Units = CubeInfo.RadianceUnits,
            Geolocation = new TestPass().Model(6, 20),
        },
        (line, sample, band) => 90 + line + sample - band);

    private static CubeInfo Seen(double sunDeg, double viewDeg, double azimuthDeg) => TestCubes.Info(1, 1, 1) with
    {
        Quantity = Quantity.Reflectance,
        Geolocation = Angled([sunDeg], [viewDeg], azimuthDeg),
    };

    private static AngledGeolocation Angled(double[] sunDeg, double[] viewDeg, double azimuthDeg)
    {
        double[] All(double value) => Array.ConvertAll(sunDeg, _ => value);
        return new AngledGeolocation(
            new GridGeolocation(1, sunDeg.Length, All(45), All(0)),
            new Lazy<double[][]>([sunDeg, All(300), viewDeg, All((300 + azimuthDeg) % 360)]));
    }
}
