using PureHDF;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Formats.NetCdf;
using Pushbroom.Geometry;

namespace Pushbroom.Tests.Formats;

/// <summary>
/// Made-up files in other missions' layouts. Lines, samples and bands are equally many, so no size tells the axes.
/// </summary>
public sealed class OtherMissionTests : IDisposable
{
    private const int Side = 4;

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Prisma_is_joined_in_rising_bands_scaled_and_without_the_empty_ones()
    {
        H5Dataset Arm(int start) => Dataset((line, band, sample) => (ushort)(start + Value(line, sample, band)));
        H5File file = Tree("HDFEOS/SWATHS/PRS_L1_HCO", new H5Group
        {
            ["Data Fields"] = new H5Group { ["SWIR_Cube"] = Arm(1000), ["VNIR_Cube"] = Arm(0) },
            ["Geolocation Fields"] = new H5Group { ["Latitude_VNIR"] = Plane(45), ["Longitude_VNIR"] = Plane(9) },
        });
        file.Attributes = new()
        {
            ["List_Cw_Vnir"] = new float[] { 0, 900, 600, 400 },
            ["List_Cw_Swir"] = new float[] { 2400, 850, 0, 0 },
            ["ScaleFactor_Vnir"] = 100f,
            ["ScaleFactor_Swir"] = 50f,
            ["Offset_Swir"] = 2f,
            ["Product_StartTime"] = "2021-06-01T10:20:30.5",
        };
        using Cube cube = Open(file);
        float[,,] values = cube.ToArray();
        Assert.Equal([400, 600, 850, 900, 2400], cube.Info.WavelengthsNm);
        Assert.Equal(Value(1, 2, 3) / 100.0, values[1, 2, 0], 1e-5);
        Assert.Equal((1000 + Value(1, 2, 1)) / 50.0 - 2, values[1, 2, 2], 1e-5);
        Assert.Equal((Quantity.Radiance, Instant.Parse("2021-06-01T10:20:30.5Z")), (cube.Info.Quantity, cube.Info.Acquired));
        Assert.Equal(45.012, cube.Info.Geolocation.PixelToGround(1, 2).Value.LatitudeDeg, 1e-9);
        using Cube swir = CubeFile.Open(cube.Info.Source, new InputOptions { Variable = "SWIR_Cube" });
        Assert.Equal(45.012, swir.Info.Geolocation.PixelToGround(1, 2).Value.LatitudeDeg, 1e-9);
    }

    [Fact]
    public void Aviris_3_has_its_time_in_its_name()
    {
        string path = folder["AV320250308t200738_000_L1B_RDN.nc"];
        new H5File { ["radiance"] = Dataset((line, sample, band) => (float)Value(line, sample, band)) }.Write(path);
        using Cube cube = CubeFile.Open(path);
        Assert.Equal(Instant.Parse("2025-03-08T20:07:38Z"), cube.Info.Acquired);
    }

    [Fact]
    public void Paces_three_cubes_each_get_their_own_wavelengths()
    {
        (H5Group data, H5Group bands) = ([], []);
        foreach ((string arm, int firstNm) in ((string, int)[])[("blue", 400), ("red", 600), ("SWIR", 1000)])
        {
            data[$"rhot_{arm}"] = Labelled(
                Dataset((band, line, sample) => (float)firstNm + Value(line, sample, band)), $"{arm}_bands", "scans", "pixels");
            bands[$"{arm}_wavelength"] =
                Labelled(new H5Dataset(new float[] { firstNm, firstNm + 5, firstNm + 10, firstNm + 15 }), $"{arm}_bands");
        }

        using Cube cube = Open(new H5File { ["observation_data"] = data, ["sensor_band_parameters"] = bands });
        Assert.Equal((605, 600f + Value(3, 2, 1)), (cube.Info.WavelengthsNm[5], cube.ToArray()[3, 2, 5]));
        Assert.Equal((12, "rhot"), (cube.Info.Shape.Bands, ProductLayout.CubeName(cube.Info)));
    }

    [Fact]
    public void Tanagers_swath_has_its_unit_and_line_times()
    {
        H5Dataset radiance = Dataset((band, line, sample) => (float)Value(line, sample, band));
        radiance.Attributes = new() { ["Unit"] = "W/(m^2 sr um)" };
        using Cube cube = Open(Tree("HDFEOS/SWATHS/HYP", new H5Group
        {
            ["Data Fields"] =
                new H5Group { ["toa_radiance"] = radiance, ["toa_radiance_uncertainty"] = Dataset((_, _, _) => 0f) },
            ["Geolocation Fields"] = new H5Group { ["Time"] = new[] { 1.75e9, 1.75e9 + 1, 1.75e9 + 2, 1.75e9 + 3 } },
        }));
        Assert.Equal(Value(1, 2, 3), cube.ToArray()[1, 2, 3]);
        Assert.Equal(("Lt", "W/(m^2 sr um)", 1.75e9 + 2),
            (ProductLayout.CubeName(cube.Info), cube.Info.Units, cube.Info.Clock.TimeAt(2).UnixSeconds));
    }

    [Fact]
    public void An_hdf_eos_grid_names_its_axes_and_lies_where_proj_says()
    {
        H5File file = Tree("HDFEOS/GRIDS/G/Data Fields", new H5Group
        {
            ["surface_reflectance"] = Dataset((sample, band, line) => (float)Value(line, sample, band)),
        });
        file["HDFEOS INFORMATION"] = new H5Group
        {
            ["StructMetadata.0"] = """
                GridName="G"
                UpperLeftPointMtrs=(300000.0,6200000.0)
                LowerRightMtrs=(300120.0,6199880.0)
                Projection=HE5_GCTP_UTM
                ZoneCode=-56
                DataFieldName="surface_reflectance"
                DimList=("XDim","Band","YDim")
                """,
        };
        using Cube cube = Open(file);
        (double x, double y) = Gdal.Project(32756, [cube.Info.Geolocation.PixelToGround(1, 2).Value])[0];
        Assert.Equal((300075, 6199955), (Math.Round(x, 1), Math.Round(y, 1)));
        Assert.Equal((Value(1, 2, 3), "rhos"), (cube.ToArray()[1, 2, 3], ProductLayout.CubeName(cube.Info)));
    }

    [Theory]
    [InlineData("EPSG:3035")]
    [InlineData("EPSG:4269")]
    [InlineData("+proj=lcc +lat_1=30 +lat_2=60 +lat_0=40 +lon_0=-97 +R=6370000")]
    public void Gdals_own_netcdf_keeps_its_place(string system)
    {
        string[] corners = system == "EPSG:4269" ? ["-100", "40", "-99.5", "39.7"] : ["4000000", "3000000", "4000150", "2999910"];
        Gdal.Run("gdal_translate", "", [
            "-q", "-a_srs", system, "-a_ullr", .. corners, "-co", "FORMAT=NC4",
            Path.ChangeExtension(EnviSample.Write(folder), ".img"), folder["a.nc"]]);
        using Cube cube = CubeFile.Open(folder["a.nc"]);
        string firstBand = $"NETCDF:{folder["a.nc"]}:Band1";
        (double column, double row) = Gdal.Locate(firstBand, [cube.Info.Geolocation.PixelToGround(0, 3).Value])[0];
        Assert.Equal((3.5, 2.5), (Math.Round(column, 2), Math.Round(row, 2)));
        Assert.Equal(EnviSample.Value(2, 3, 10), cube.ToArray()[0, 3, 10]);
    }

    [Fact]
    public void Latitudes_in_metres_are_no_place()
    {
        H5Dataset InMetres() => new(new double[Side, Side]) { Attributes = new() { ["units"] = "m" } };
        using Cube cube = Open(new H5File { ["cube"] = Dataset((_, _, _) => 1f), ["lat"] = InMetres(), ["lon"] = InMetres() });
        Assert.Null(cube.Info.Geolocation);
        Assert.Contains("No geolocation: its lat and lon hold no degrees.", cube.Info.Warnings);
    }

    private static float Value(int line, int sample, int band) => 1 + 100 * line + 10 * sample + band;

    private static H5Dataset Dataset<T>(Func<int, int, int, T> valueAt) => new(
        Enumerable.Range(0, Side * Side * Side).Select(index => valueAt(index / Side / Side, index / Side % Side, index % Side))
            .ToArray(),
        fileDims: [Side, Side, Side]);

    private static H5Dataset Plane(double start) => new(
        Enumerable.Range(0, Side * Side).Select(index => start + 0.01 * (index / Side) + 0.001 * (index % Side)).ToArray(),
        fileDims: [Side, Side]);

    private static H5Dataset Labelled(H5Dataset dataset, params string[] axes)
    {
        dataset.Attributes = new() { ["DIMENSION_LABELS"] = axes.Length > 1 ? axes : [axes[0], ""] };
        return dataset;
    }

    private static H5File Tree(string path, H5Group content)
    {
        string[] names = path.Split('/');
        H5Group top = Enumerable.Reverse(names[1..]).Aggregate(content, (inner, name) => new H5Group { [name] = inner });
        return new H5File { [names[0]] = top };
    }

    private Cube Open(H5File file)
    {
        file.Write(folder["made.h5"]);
        return CubeFile.Open(folder["made.h5"]);
    }
}
