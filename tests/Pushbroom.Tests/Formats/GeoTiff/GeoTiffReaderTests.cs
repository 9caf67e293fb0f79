using System.Globalization;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Formats.GeoTiff;
using Pushbroom.Geometry;
using Pushbroom.Stages;

namespace Pushbroom.Tests.Formats;

/// <summary>GDAL makes the files, and says what they hold and where they lie.</summary>
public sealed class GeoTiffReaderTests : IDisposable
{
    private const int Lines = 70, Samples = 45, Bands = 3;
    private const string Tiles = "-co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=32";

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("-ot Byte")]
    [InlineData("-ot Int16 -co INTERLEAVE=BAND -co ENDIANNESS=BIG -co BLOCKYSIZE=9")]
    [InlineData("-ot UInt16 -co COMPRESS=LZW -co PREDICTOR=2 -co ENDIANNESS=BIG -co BIGTIFF=YES -co BLOCKYSIZE=70")]
    [InlineData("-ot Int32 -co COMPRESS=DEFLATE -co PREDICTOR=2 -co INTERLEAVE=BAND " + Tiles)]
    [InlineData("-ot Float32 -co COMPRESS=ZSTD -co PREDICTOR=3 " + Tiles)]
    [InlineData("-ot Float64 -co COMPRESS=LZW -co PREDICTOR=3 -co INTERLEAVE=BAND")]
    [InlineData("-ot Float32 -co COMPRESS=PACKBITS")]
    [InlineData("-ot Float32 -co ENDIANNESS=BIG " + Tiles)]
    [InlineData("-ot UInt16 -of COG -co BLOCKSIZE=128 -co COMPRESS=ZSTD -co PREDICTOR=YES")]
    public void Values_are_those_that_gdal_reads_in_any_slices(string options)
    {
        string path = Translate(options);
        byte[] expected = Gdal.Bytes(path);
        foreach (int cacheBytes in (int[])[1 << 26, 3000])
        {
            using StoredCube cube = GeoTiffReader.Open(path, cacheBytes);
            byte[] stored = new byte[expected.Length];
            cube.ReadStored(0, Lines, stored);
            Assert.True(expected.AsSpan().SequenceEqual(stored));
            Assert.Equal(cube.ToArray()[41, 29, 2], cube.Then(new Crop(new Region(30, 69, 17, 40))).ToArray()[11, 12, 2]);
        }
    }

    [Theory]
    [InlineData("-co COMPRESS=JPEG -co PHOTOMETRIC=YCBCR " + Tiles)]
    [InlineData("-co COMPRESS=JPEG -co PHOTOMETRIC=RGB -co BLOCKYSIZE=16")]
    [InlineData("-co COMPRESS=JPEG -co INTERLEAVE=BAND")]
    public void Jpeg_differs_from_gdal_only_as_decoders_do(string options)
    {
        string path = Translate("-ot Byte -scale 0 20000 0 255 " + options);
        using Cube cube = CubeFile.Open(path);
        Assert.InRange(
            Gdal.Values(path).Zip(cube.ToArray().Cast<float>()).Average(pair => Math.Abs(pair.First - pair.Second)), 0, 1);
    }

    [Fact]
    public void A_crop_reads_only_its_tiles_and_damage_elsewhere_is_named()
    {
        string path = Translate("-co COMPRESS=DEFLATE " + Tiles);
        byte[] bytes = File.ReadAllBytes(path);
        bytes[^20] ^= 4;
        File.WriteAllBytes(path, bytes);
        using Cube cube = CubeFile.Open(path);
        Assert.Equal(Value(69, 31, 1), cube.Then(new Crop(new Region(0, 70, 0, 32))).ToArray()[69, 31, 1]);
        Assert.Contains("is corrupt", Assert.Throws<BadFileException>(cube.ToArray).Message);
    }

    [Theory]
    [InlineData("-a_srs EPSG:25833 -a_ullr 270000 7040000 271350 7037900")]
    [InlineData("-a_srs EPSG:27700 -a_ullr 530000 180000 531350 177900 -mo AREA_OR_POINT=Point")]
    [InlineData("-a_srs EPSG:4326 -a_ullr 179.9 60 180.35 60.7 -mo AREA_OR_POINT=Point")]
    [InlineData("-a_srs EPSG:5041 -a_ullr 2100000 1400000 2101350 1397900")]
    [InlineData("-a_srs ESRI:54008 -a_ullr 1000000 5000000 1001350 4997900")]
    [InlineData("-a_srs ESRI:102003 -a_ullr 1000 2000 2350 -100 -co GEOTIFF_KEYS_FLAVOR=ESRI_PE")]
    [InlineData("-a_srs EPSG:32633 -a_ullr 270000 7040000 271350 7037900 -co PROFILE=BASELINE")]
    public void Pixels_lie_where_gdal_puts_them_in_every_format(string options)
    {
        string path = Translate(options);
        foreach (string name in (string[])["copy.nc", "copy.hdr", "copy.tif", "last.nc"])
        {
            using Cube cube = CubeFile.Open(path);
            (double column, double row) = Gdal.Locate(folder["in.tif"], [cube.Info.Geolocation.PixelToGround(60, 7).Value])[0];
            Assert.Equal(7.5, column, 0.01);
            Assert.Equal(60.5, row, 0.01);
            Assert.IsType<MapGeolocation>(cube.Info.Geolocation);
            CubeFile.Write(cube, path = folder[name]);
        }

        Assert.Equal(
            Gdal.Locate(folder["in.tif"], [new(60, 12)])[0].Row, Gdal.Locate(folder["copy.tif"], [new(60, 12)])[0].Row, 0.01);
    }

    [Fact]
    public void Scale_offset_no_data_and_wavelengths_come_from_gdals_metadata()
    {
        string noData = Value(3, 4, 1).ToString(CultureInfo.InvariantCulture);
        using Cube cube = CubeFile.Open(Translate($"-a_scale 0.5 -a_offset -7 -a_nodata {noData}"));
        float[,,] values = cube.ToArray();
        Assert.Equal((float.NaN, Value(9, 8, 2) * 0.5f - 7), (values[3, 4, 1], values[9, 8, 2]));
        Assert.Equal([450, 550, 650.5], cube.Info.WavelengthsNm);
    }

    [Fact]
    public void Our_own_file_opens_as_it_was_written()
    {
        CubeInfo info = TestCubes.Info(40, 60, 2) with
        {
            Geolocation = new TestPass().Model(40, 60),
            Quantity = Quantity.Counts,
            DarkLevel = 72,
            Acquired = Instant.Parse("2024-05-06T07:08:09Z"),
        };
        using Cube written = TestCubes.From(info, (line, sample, band) => Value(line, sample, band));
        CubeFile.Write(written, folder["own.tif"]);
        using Cube cube = CubeFile.Open(folder["own.tif"]);
        Assert.Equal(written.ToArray(), cube.ToArray());
        Assert.Equal(info.Bands, cube.Info.Bands);
        Assert.Equal((info.Quantity, 72, info.Acquired, false),
            (cube.Info.Quantity, cube.Info.DarkLevel, cube.Info.Acquired, cube.Info.IsResampled));
        Assert.InRange(Wgs84.DistanceM(
            info.Geolocation.PixelToGround(13, 41).Value, cube.Info.Geolocation.PixelToGround(13, 41).Value), 0, 2);
    }

    [Theory]
    [InlineData("enmap_potsdam_tile_128_0.tif", 1e-4, -32768)]
    [InlineData("hymap.tif", 1, 0)]
    public void Real_files_are_read_as_gdal_reads_them(string name, float scale, float noData)
    {
        File.Copy(Repository.SharedData($"geotiff/{name}"), folder[name]);
        using Cube cube = CubeFile.Open(folder[name]);
        Assert.Equal(
            Gdal.Values(folder[name]).Select(value => value == noData ? float.NaN : value * scale), cube.ToArray().Cast<float>());
        Assert.Equal(10.5, Gdal.Locate(folder[name], [cube.Info.Geolocation.PixelToGround(10, 20).Value])[0].Row, 0.001);
    }

    [Theory]
    [InlineData("-co COMPRESS=LZMA", "LZMA")]
    [InlineData("-ot CFloat32", "complex")]
    [InlineData("-ot UInt16 -co NBITS=15", "15 bits")]
    public void What_is_not_read_is_named(string options, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadFileException>(() => CubeFile.Open(Translate(options))).Message);

    [Theory]
    [InlineData("")]
    [InlineData("-co COMPRESS=LZW -co PREDICTOR=2 " + Tiles)]
    [InlineData("-co COMPRESS=ZSTD -co BIGTIFF=YES -co INTERLEAVE=BAND")]
    public void Damage_is_never_a_crash(string options)
    {
        byte[] whole = File.ReadAllBytes(Translate("-a_srs ESRI:102003 -a_ullr 0 70 45 0 " + options));
        var random = new Random(1);
        int refused = 0;
        for (int trial = 0; trial < 400; trial++)
        {
            byte[] bytes = whole[..(trial % 20 == 0 ? random.Next(4, whole.Length) : whole.Length)];
            bytes[random.Next(Math.Min(bytes.Length, trial % 2 == 0 ? 300 : 2500))] = (byte)random.Next(256);
            try
            {
                using Cube cube = CubeFile.Open(folder.Write("bad.tif", bytes));
                cube.ReadLines(0, Math.Min(cube.Info.Shape.Lines, 8)).Dispose();
            }
            catch (BadFileException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, 20, 380);
    }

    private static float Value(int line, int sample, int band) => line * 200 + sample * sample + band * 1000 + line * sample % 7;

    private string Translate(string options)
    {
        CubeInfo info = new("made", new CubeShape(Lines, Samples, Bands))
        {
            Bands = [new() { WavelengthNm = 450 }, new() { WavelengthNm = 550 }, new() { WavelengthNm = 650.5 }],
        };
        using Cube cube = TestCubes.From(info, (line, sample, band) => Value(line, sample, band));
        CubeFile.Write(cube, folder["source.hdr"]);
        string[] words = $"-q -ot Int16 {options}".Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Gdal.Run("gdal_translate", "", [.. words, folder["source.img"], folder["in.tif"]]);
        return folder["in.tif"];
    }
}
