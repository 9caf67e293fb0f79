using Pushbroom.Cubes;
using Pushbroom.Stages;

namespace Pushbroom.Tests.Stages;

public class AirLayerTests
{
    // Natraj, Li and Yung (2009), table 1: the exact intensity above a polarising layer of depth 0.5, with the Sun 78.5° from
    // the zenith. Their azimuth of 180° has the Sun behind the sensor.
    [Theory]
    [InlineData(1.00, 0, 0.05300496)]
    [InlineData(0.64, 0, 0.10231626)]
    [InlineData(0.64, 60, 0.08440503)]
    [InlineData(0.64, 90, 0.08239375)]
    [InlineData(0.64, 180, 0.12607100)]
    [InlineData(0.40, 30, 0.15469709)]
    [InlineData(0.40, 120, 0.13989890)]
    [InlineData(0.40, 180, 0.19363900)]
    public void It_matches_the_exact_tables_under_a_low_Sun(double viewCosine, double azimuthDeg, double intensity)
    {
        const double SunCosine = 0.2;
        var layer = new AirLayer(0.5, depolarisation: 0);

        double reflectance = Path(layer, layer.At(SunCosine), layer.At(viewCosine), 180 - azimuthDeg);

        Assert.InRange(reflectance * SunCosine / intensity, 0.999, 1.001);
    }

    [Fact]
    public void Every_term_matches_6SV_at_its_own_optical_depth()
    {
        foreach (Dictionary<string, double> row in SixS.Rows())
        {
            var layer = new AirLayer(row["tau_rayleigh"]);
            (AirLayer.Slant sun, AirLayer.Slant view) = (At(layer, row["sun_zenith"]), At(layer, row["view_zenith"]));

            Assert.InRange(Path(layer, sun, view, row["relative_azimuth"]) / row["path_rayleigh"], 0.994, 1.006);
            Assert.Equal(row["t_down"], sun.Transmittance, 0.0015);
            Assert.Equal(row["t_up"], view.Transmittance, 0.0015);
            Assert.Equal(row["spherical_albedo"], layer.SphericalAlbedo, 0.0004);
            double depth = StandardAir.OpticalDepth(row["nm"]) * StandardAir.RelativePressure(1000 * row["ground_km"]);
            Assert.InRange(depth / row["tau_rayleigh"], 0.99, 1.01);
        }
    }

    [Fact]
    public void The_table_returns_the_ground_under_a_layer_solved_for_that_very_pixel()
    {
        var random = new Random(0);
        for (int trial = 0; trial < 200; trial++)
        {
            (double sunDeg, double viewDeg) = (75 * random.NextDouble(), 50 * random.NextDouble());
            (double azimuthDeg, double ground) = (720 * random.NextDouble() - 360, 0.6 * random.NextDouble());
            double wavelengthNm = 350 * Math.Pow(7, random.NextDouble());
            double pressure = StandardAir.RelativePressure(6400 * random.NextDouble() - 400);
            var layer = new AirLayer(StandardAir.OpticalDepth(wavelengthNm) * pressure);
            (AirLayer.Slant sun, AirLayer.Slant view) = (At(layer, sunDeg), At(layer, viewDeg));
            double fromGround = sun.Transmittance * view.Transmittance * ground / (1 - layer.SphericalAlbedo * ground);
            float[] spectrum = [(float)(Path(layer, sun, view, azimuthDeg) + fromGround)];

            ScatteringTable.Shared.Remove(
                spectrum,
                new AirBands([new Band { WavelengthNm = wavelengthNm }], ozoneDu: 0),
                new PixelAir((float)sunDeg, (float)viewDeg, (float)azimuthDeg, (float)Math.Sqrt(pressure)));

            Assert.Equal(ground, spectrum[0], 0.0003);
        }
    }

    private static AirLayer.Slant At(AirLayer layer, double zenithDeg) => layer.At(double.CosPi(zenithDeg / 180));

    private static double Path(AirLayer layer, AirLayer.Slant sun, AirLayer.Slant view, double azimuthDeg) =>
        Enumerable.Range(0, AirLayer.Harmonics)
            .Sum(harmonic => layer.PathReflectance(harmonic, sun, view) * double.CosPi(harmonic * azimuthDeg / 180));
}
