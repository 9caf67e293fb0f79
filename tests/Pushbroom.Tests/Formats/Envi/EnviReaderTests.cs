using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;

namespace Pushbroom.Tests.Formats;

public sealed class EnviReaderTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("bip")]
    [InlineData("bil")]
    [InlineData("bsq")]
    public void Reads_every_type_and_byte_order_whole_and_in_windows(string interleave)
    {
        foreach ((int type, int order) in new[] { 1, 2, 3, 4, 5, 12, 13, 14, 15 }.SelectMany(
            type => new[] { (type, 0), (type, 1) }))
        {
            folder.Write("cube.hdr", EnviSample.Header($"byte order = {order}\nheader offset = 3", type, interleave));
            using StoredCube cube = EnviReader.Open(
                folder.Write("cube.dat", [9, 9, 9, .. EnviSample.Binary(type, interleave, order == 1)]));
            EnviSample.AssertValues(cube);
            float[,,] part = cube.Window(new Region(1, 3, 2, 4), cube.Info.On(new PixelGrid(2, 2, 1, 2))).ToArray();
            Assert.Equal((EnviSample.Value(1, 2, 0), EnviSample.Value(2, 3, 10)), (part[0, 0, 0], part[1, 1, 10]));
        }
    }

    [Theory]
    [InlineData("cube.img.gz", "")]
    [InlineData("cube.img", "file compression = 1")]
    public void Reads_gzip_and_notices_its_damage(string name, string extra)
    {
        byte[] packed = EnviSample.Gzip(EnviSample.Binary(12, "bsq"));
        string header = folder.Write("cube.hdr", EnviSample.Header(extra, 12, "bsq"));
        using (Cube cube = EnviReader.Open(folder.Write(name, packed)))
        {
            EnviSample.AssertValues(cube);
        }

        packed[^6] ^= 1;
        folder.Write(name, packed);
        using Cube damaged = EnviReader.Open(header);
        Assert.Throws<BadFileException>(() => damaged.ToArray());
    }

    [Fact]
    public void Passes_over_the_bytes_around_each_frame()
    {
        folder.Write("cube.raw", [.. EnviSample.Binary(1, "bil").Chunk(55).SelectMany(line => (byte[])[0, 0, .. line, 0])]);
        using Cube cube = EnviReader.Open(folder.Write("cube.hdr", EnviSample.Header("major frame offsets = {2, 1}", 1, "bil")));
        EnviSample.AssertValues(cube);
    }

    [Fact]
    public void An_untidy_header_means_what_a_tidy_one_does()
    {
        folder.Write("CUBE.IMG", EnviSample.Binary());
        using Cube cube = EnviReader.Open(folder.Write("CUBE.HDR", """
            envi
            ; lines = 99
            Description = {
              lines = 98 {nested} }
            SAMPLES=5
            Lines	= 3 ; so many
            bands = { 11 }
            Data_Type = 12
            header offset =
            Interleave = BIP
            wavelength = { }
            data ignore value = 1,0
            bbl =
            { 1,1,0,1,1,
            ; the rest
            1,1,1,1,1,1.0, }
            """));
        Assert.Empty(cube.Info.Warnings);
        Assert.Equal([2], cube.Info.Bands.Index().Where(band => band.Item.IsBad).Select(band => band.Index));
        Assert.Equal([float.NaN, 2], cube.ToArray().Cast<float>().Take(2));
    }

    [Theory]
    [InlineData("wavelength = {#}", "4{0}.5", ",")]
    [InlineData("wavelength = {#}", "4{0},5", ", ")]
    [InlineData("wavelength = {#}", "4{0},5", ";")]
    [InlineData("wavelength = {#}", "4{0},5", ",")]
    [InlineData("wavelength = {#}", "0.4{0}5", "\n")]
    [InlineData("wavelength units = µm\nWavelengths = {#}", "0,4{0}5", ",\n")]
    [InlineData("wavelength units = Angstroms\nwavelength = {#}", "4{0}5", ",")]
    [InlineData("band names = {#}", "4{0}.5 Nanometers", ",")]
    [InlineData("band names = {#}", "4{0},5nm", ", ")]
    [InlineData("band names = {#}", "Band {0} (0.4{0}5 um)", ",\n")]
    [InlineData("band names = {#}", "Resize (Band {0}:x.img) (4{0}.5000)", ", ")]
    public void Wavelengths_are_found_however_they_are_written(string field, string item, string separator)
    {
        string list = string.Join(separator, Enumerable.Range(10, 11).Select(n => item.Replace("{0}", $"{n}")));
        using Cube cube = EnviReader.Open(EnviSample.Write(folder, field.Replace("#", list)));
        Assert.Equal(Enumerable.Range(10, 11).Select(n => 400.5 + n), cube.Info.WavelengthsNm);
    }

    [Theory]
    [InlineData("wavelength = {400, 500}", "2 values for 11 bands")]
    [InlineData("wavelength = {1,2,3,4,5,6,7,8,9,10,11}", "band numbers")]
    [InlineData("acquisition time = 01/02/2024 10:00", "01/02/2024")]
    public void What_cannot_be_used_is_a_warning(string extra, string expected)
    {
        using Cube cube = EnviReader.Open(EnviSample.Write(folder, extra));
        Assert.Contains(expected, Assert.Single(cube.Info.Warnings));
        Assert.True(cube.Info is { WavelengthsNm: null, Acquired: null, Geolocation: null });
    }

    [Theory]
    [InlineData("lines = 4", "has only 330")]
    [InlineData("lines = 2000000000", "past the limit")]
    [InlineData("lines = 1.000", "whole number")]
    [InlineData("samples =", "does not give 'samples'")]
    [InlineData("data type = 6", "complex")]
    [InlineData("interleave = pib", "bip, bil or bsq")]
    [InlineData("description = {open", "line 7 is never closed")]
    [InlineData("pushbroom format version = 2", "Update Pushbroom")]
    public void Bad_headers_are_refused_with_the_cause(string extra, string expected) =>
        Assert.Contains(
            expected, Assert.Throws<BadFileException>(() => EnviReader.Open(EnviSample.Write(folder, extra))).Message);

    [Theory]
    [InlineData("AV320250308t200738_rdn", 284 * 4, 389.75)]
    [InlineData("HySpexNIR", 2662400 + 13 * 384 * 288 * 2, 954.982492)]
    [InlineData("sed_95.80801ms_f11_AP1.5", 32768 + 520 * 696 * 128 * 2, 377.804178, false)]
    [InlineData("vancouvergrieg_2022_07_29T18_36_58", 956 * 684 * 120 * 2, 400, false)]
    public void Reads_the_headers_of_real_producers(string name, long bytes, double firstNm, bool statesUnit = true)
    {
        File.Copy(Repository.SharedData($"envi-headers/{name}.hdr"), folder[name + ".hdr"]);
        using (FileStream binary = File.Create(folder[name + ".img"]))
        {
            binary.SetLength(bytes);
        }

        using Cube cube = EnviReader.Open(folder[name + ".hdr"]);
        Assert.Equal(statesUnit ? [] : ["wavelength-unit-assumed"], cube.Info.TypedWarnings.Select(warning => warning.Kind));
        Assert.Equal(firstNm, cube.Info.WavelengthsNm[0]);
    }

    [Fact]
    public void Opens_format_version_1()
    {
        using Cube cube = EnviReader.Open(Repository.TestData("formats/v1/cube.hdr"));
        Assert.Equal((Quantity.Counts, 72, 36855), (cube.Info.Quantity, cube.Info.DarkLevel, cube.Info.SaturationLevel));
        Assert.Equal(100 + 10 * 2 + 3 + 500, cube.ToArray()[2, 3, 1]);
    }
}
