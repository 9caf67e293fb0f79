using Pushbroom.Kernels;

namespace Pushbroom.Tests.Kernels;

/// <summary>Each kernel against a plain scalar version, at every length from 0 to 256.</summary>
public class ElementKernelTests
{
    private static readonly int[] Lengths = [.. Enumerable.Range(0, 257)];
    private readonly Random random = new(1);

    [Fact]
    public void Counts_become_floats_and_back() => Assert.All(Lengths, length =>
    {
        ushort[] counts =
            [.. Enumerable.Range(0, length).Select(_ => (ushort)(random.Next(9) == 0 ? 65535 : random.Next(65535)))];
        float[] values = new float[length];
        Conversion.FromCounts(counts, 65535, values);
        Assert.Equal(counts.Select(count => count == 65535 ? float.NaN : count), values);

        ushort[] back = new ushort[length];
        Conversion.ToCounts(values, 65535, back);
        Assert.Equal(counts, back);
    });

    [Fact]
    public void Signed_numbers_keep_their_sign() => Assert.All(Lengths, length =>
    {
        short[] numbers = [.. Enumerable.Range(0, length).Select(_ => (short)random.Next())];
        float[] values = new float[length];
        Conversion.FromSigned(numbers, values);
        Assert.Equal(numbers.Select(number => (float)number), values);
    });

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Thinning_keeps_the_first_of_every_so_many(int step) => Assert.All(Lengths, length =>
    {
        ushort[] values = [.. Enumerable.Range(0, length).Select(_ => (ushort)random.Next())];
        ushort[] expected = [.. values.Where((_, index) => index % step == 0)];
        ushort[] kept = new ushort[expected.Length];
        Thinning.KeepEvery(step, values, kept);
        Assert.Equal(expected, kept);
    });

    [Fact]
    public void No_data_and_infinity_become_NaN() => Assert.All(Lengths, length =>
    {
        float[] values = random.GetItems([-9999f, 0f, 1.5f, float.NaN, float.NegativeInfinity], length);
        float[] expected = [.. values.Select(value => value is 0f or 1.5f ? value : float.NaN)];
        Conversion.MarkNoData(values, -9999.001f, -9998.999f);
        Assert.Equal(expected, values);
    });

    [Fact]
    public void Doubles_are_rounded_to_floats() => Assert.All(Lengths, length =>
    {
        double[] values = [.. Enumerable.Range(0, length).Select(_ => random.NextDouble())];
        float[] rounded = new float[length];
        Conversion.Narrow(values, rounded);
        Assert.Equal(values.Select(value => (float)value), rounded);
    });

    [Fact]
    public void Calibration_subtracts_and_scales() => Assert.All(Lengths, length =>
    {
        (float[] values, float[] gains) = (Floats(length), Floats(length));
        float[] expected = [.. values.Zip(gains, (value, gain) => (value - 72) * gain)];
        Radiometric.Apply(values, 72, gains);
        Assert.Equal(expected, values);
    });

    [Fact]
    public void Flags_mark_only_faults_inside_the_run() => Assert.All(Lengths.Skip(3), bands =>
    {
        float[] pixels = [.. Enumerable.Range(0, 20 * bands)
            .Select(_ => random.Next(2 * bands) switch { 0 => float.NaN, 1 => 100f, _ => 99f })];
        byte[] flags = new byte[20];
        PixelFlags.Mark(pixels, 1, bands - 2, 100, flags);
        var runs = pixels.Chunk(bands).Select(pixel => pixel[1..^1]);
        Assert.Equal(runs.Select(run => (byte)((run.Contains(100) ? 1 : 0) | (run.Any(float.IsNaN) ? 2 : 0))), flags);
    });

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(8)]
    public void Shuffle_gathers_like_bytes_and_is_undone(int width) => Assert.All(Lengths, count =>
    {
        byte[] values = new byte[count * width];
        random.NextBytes(values);
        byte[] planes = new byte[values.Length];
        ByteShuffle.Split(values, width, planes);
        Assert.Equal(Enumerable.Range(0, values.Length).Select(i => values[i % count * width + i / count]), planes);

        byte[] back = new byte[values.Length];
        ByteShuffle.Join(planes, count, width, back);
        Assert.Equal(values, back);
    });

    [Fact]
    public void Adler_matches_the_definition_in_RFC_1950() => Assert.All([.. Lengths, 1407, 1408, 1409, 100_000], length =>
    {
        byte[] data = new byte[length];
        random.NextBytes(data);
        data.AsSpan(0, length / 2).Fill(255);
        uint a = 1, b = 0;
        foreach (byte value in data)
        {
            a = (a + value) % 65521;
            b = (b + a) % 65521;
        }

        Assert.Equal((b << 16) | a, Adler32.Of(data));
    });

    [Fact]
    public void Ten_kept_bits_round_as_half_precision_does() => Assert.All(Lengths, length =>
    {
        float[] values = [.. Floats(length).Select(value => value + 1)];
        float[] expected = [.. values.Select(value => (float)(Half)value)];
        Mantissa.Round(values, 10);
        Assert.Equal(expected, values);
    });

    [Fact]
    public void Stretch_follows_its_curve() => Assert.All(Lengths, length =>
    {
        float[] values = Floats(length);
        byte[] levels = new byte[length];
        Stretch.ToLevels(values, 100, 900, 0.2f, levels);
        for (int i = 0; i < length; i++)
        {
            double x = float.IsNaN(values[i]) ? 0 : Math.Clamp((values[i] - 100) / 800.0, 0, 1);
            Assert.Equal(255 * x / (x + 0.2 * (1 - x)), levels[i], 0.501);
        }
    });

    [Fact]
    public void Accumulating_leaves_NaN_out() => Assert.All(Lengths, length =>
    {
        float[] rows = Floats(3 * length);
        (float[] sums, float[] counts, float[] means) = (new float[length], new float[length], new float[length]);
        Binning.Accumulate(rows, sums, counts);
        Binning.Divide(sums, counts, means);
        for (int i = 0; i < length; i++)
        {
            float[] present = [.. new[] { rows[i], rows[i + length], rows[i + 2 * length] }.Where(float.IsFinite)];
            Assert.Equal(present.Length == 0 ? double.NaN : present.Average(), means[i], 1e-3);
        }

        if (length >= Lanes.Floats)
        {
            float[] inOnePass = new float[length];
            Binning.MeanOfRows(rows, inOnePass);
            Assert.Equal(means, inOnePass);
        }
    });

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(8)]
    [InlineData(11)]
    public void Groups_of_neighbours_and_of_rows_are_summed(int group) => Assert.All(Lengths.Skip(1), length =>
    {
        float[] values = [.. Enumerable.Range(0, 2 * length * group).Select(_ => (float)random.Next(1000))];
        float[] sums = new float[2 * length];
        Binning.SumNeighbours(values, group, sums);
        Assert.Equal(values.Chunk(group).Select(run => run.Sum()), sums);

        Binning.SumRows(values, length, group, sums);
        float Column(int i) =>
            Enumerable.Range(0, group).Sum(member => values[(i / length * group + member) * length + i % length]);
        Assert.Equal(Enumerable.Range(0, sums.Length).Select(Column), sums);
    });

    [Fact]
    public void Moments_are_sums_of_deviations_and_products() => Assert.All(Lengths.Skip(1), bands =>
    {
        float[] spectra = [.. Enumerable.Range(0, 3 * bands).Select(_ => (float)random.Next(1000))];
        (double[] sums, double[] squares, double[] products) = (new double[bands], new double[bands], new double[bands]);
        Moments.Accumulate(spectra, [.. Enumerable.Repeat(7.0, bands)], sums, squares);
        Moments.AccumulateProducts([.. spectra.Select(value => (double)value)], bands, bands / 2, 0, products);
        float[][] rows = [.. spectra.Chunk(bands)];
        Assert.Equal(Enumerable.Range(0, bands).Select(band => rows.Sum(row => row[band] - 7.0)), sums);
        Assert.Equal(Enumerable.Range(0, bands).Select(band => rows.Sum(row => Math.Pow(row[band] - 7.0, 2))), squares);
        Assert.Equal(Enumerable.Range(0, bands).Select(band => rows.Sum(row => (double)row[band] * row[bands / 2])), products);
    });

    [Fact]
    public void The_dot_product_of_whole_numbers_is_exact() => Assert.All(Lengths, length =>
    {
        double[] a = [.. Enumerable.Range(0, length).Select(_ => (double)random.Next(-999, 999))];
        double[] b = [.. Enumerable.Range(0, length).Select(_ => (double)random.Next(-999, 999))];
        Assert.Equal(a.Zip(b, (x, y) => x * y).Sum(), DotProduct.Of(a, b));
    });

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(8)]
    [InlineData(16)]
    [InlineData(41)]
    public void The_banded_filter_is_a_matrix_product(int reach) => Assert.All(Lengths.Skip(1), bands =>
    {
        int rowLength = 2 * reach + 3;
        (int count, int stride) = (1 + bands % 6, bands + 2);
        float[] values = Floats(count * stride);
        float[] matrix = [.. Enumerable.Range(0, bands * rowLength).Select(_ => random.NextSingle())];
        float[] packed = new float[BandedFilter.PackedLength(bands, reach)];
        BandedFilter.Pack(matrix, bands, reach, packed);
        float[] result = [.. values];
        float[] scratch = new float[BandedFilter.ScratchLength(bands, reach + bands % 30)];
        BandedFilter.Apply(result, stride, bands, packed, reach, scratch);
        for (int i = 0; i < values.Length; i++)
        {
            int band = i % stride;
            double expected = band >= bands || float.IsNaN(values[i]) ? values[i] : Enumerable.Range(-reach, 2 * reach + 1)
                .Where(offset => (uint)(band + offset) < bands && !float.IsNaN(values[i + offset]))
                .Sum(offset => (double)values[i + offset] * matrix[band * rowLength + rowLength / 2 + offset]);
            Assert.Equal(expected, result[i], 2e-3 * (1 + reach));
        }
    });

    private float[] Floats(int length) =>
        [.. Enumerable.Range(0, length).Select(_ => random.Next(12) == 0 ? float.NaN : 1000 * random.NextSingle())];
}
