using PureHDF;
using Pushbroom.Batch;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Mapping;

namespace Pushbroom.Tests.Mapping;

/// <summary>Every figure is the written cube's error against the scene without noise, over the reference's own.</summary>
public sealed class FusingTests : IDisposable
{
    private static readonly CoastLook First = new(0);

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(2, 0.78)]
    [InlineData(4, 0.62)]
    [InlineData(8, 0.52)]
    public void Every_band_of_every_ground_is_nearer_the_truth_and_no_more_gain_is_claimed_than_that(int captures, double most)
    {
        Judged stack = Stack(First, [.. Enumerable.Range(1, captures - 1).Select(number => new CoastLook(number))]);

        AssertNoHarm(stack, most: 0.97);
        Assert.All([stack.Lake, stack.Land], ground => Assert.InRange(stack.Ratio(ground), 0.7 / Math.Sqrt(captures), most));
        Assert.All([stack.Lake, stack.Shore, stack.Land], ground =>
            Assert.InRange(stack.Claimed(ground) * stack.Ratio(ground), 0.8, 1.02));
        Assert.InRange(stack.Result.Gain.Spectral.Value * stack.Ratio((_, _) => true), 0.8, 1.02);
    }

    [Fact]
    public void The_plain_mean_is_worse_on_land_and_its_map_and_a_warning_say_so()
    {
        Judged stack = Stack(First, [new CoastLook(1)], new StackOptions { Method = StackMethod.Mean });

        Assert.InRange(stack.Ratio(stack.Land), 1.5, 20);
        Assert.Equal(1, stack.Claimed(stack.Land) * stack.Ratio(stack.Land), 0.1);
        Assert.InRange(stack.Result.Gain.Spectral.Value * stack.Ratio(stack.Lake), 0, 1.05);
        Assert.Contains(stack.Result.TypedWarnings, warning => warning.Kind == "stack-degrades");
    }

    /// <summary>Noise moves the depth of one stack by about 1%, so its loss is the mean of several.</summary>
    [Theory]
    [InlineData(2, 6)]
    [InlineData(8, 3)]
    public void A_narrow_feature_in_a_few_pixels_keeps_its_depth(int captures, int seeds)
    {
        (float[,,] plain, int band) = (First.Truth(), First.FeatureBand);
        double DepthKept(int seed, StackMethod method)
        {
            CoastLook[] looks = Looks(captures, look => look with { HasFeature = true, Seed = seed });
            Judged stack = Stack(looks[0], looks[1..], new() { Method = method });
            (int Line, int Sample)[] spot =
                [.. stack.Pixels((line, sample) => stack.Truth[line, sample, band] < 0.85 * plain[line, sample, band])];
            double Depth(float[,,] cube) => spot.Sum(at => plain[at.Line, at.Sample, band] - cube[at.Line, at.Sample, band]);

            Assert.InRange(spot.Length, 2, 6);
            return Depth(stack.Written) / Depth(stack.Reference);
        }

        Assert.Equal(1, Enumerable.Range(0, seeds).Average(seed => DepthKept(seed, StackMethod.Fuse)), 0.005);
        Assert.InRange(DepthKept(seed: 0, StackMethod.Mean), 0, 0.97);
    }

    /// <summary>
    /// Blur would leave an error that follows the scene's second difference: a mean with the neighbours has 1/3 of it.
    /// </summary>
    [Theory]
    [InlineData(StackMethod.Fuse, 0, 0.001)]
    [InlineData(StackMethod.Mean, 0.02, 1)]
    public void The_sharpness_is_the_references(StackMethod method, double least, double most)
    {
        Judged stack =
            Stack(First, [.. Enumerable.Range(1, 3).Select(number => new CoastLook(number))], new() { Method = method });
        double Blur(int lines, int samples)
        {
            float[,,] truth = stack.Truth;
            (double Bend, double Error)[] points = [.. stack.Pixels(stack.Land).Select(at => (
                truth[at.Line - lines, at.Sample - samples, 39] - 2.0 * truth[at.Line, at.Sample, 39]
                    + truth[at.Line + lines, at.Sample + samples, 39],
                (double)stack.Written[at.Line, at.Sample, 39] - truth[at.Line, at.Sample, 39]))];
            return Math.Abs(points.Sum(point => point.Bend * point.Error) / points.Sum(point => point.Bend * point.Bend));
        }

        Assert.InRange(Blur(1, 0), least, most);
        Assert.InRange(Blur(0, 1), 0, 5 * most);
    }

    [Theory]
    [InlineData(2, 0.5, 0)]
    [InlineData(2, 3, 6)]
    [InlineData(8, 0.5, 1)]
    [InlineData(8, 2, 6)]
    public void Looks_with_other_glint_and_haze_lower_the_noise_and_leave_the_references_own(
        int captures, double glint, double haze)
    {
        CoastLook[] others =
            [.. Enumerable.Range(1, captures - 1).Select(number => new CoastLook(number) { Glint = glint, Haze = haze })];
        Judged stack = Stack(First with { Glint = glint / 4 }, others);

        AssertNoHarm(stack, most: 1);
        Assert.InRange(stack.Ratio(stack.Lake), 0, 0.85);
        Assert.InRange(stack.Claimed(stack.Lake) * stack.Ratio(stack.Lake), 0.8, 1.03);
        Assert.Equal(0, stack.Pixels(stack.Lake)
            .Average(at => stack.Written[at.Line, at.Sample, 30] - stack.Truth[at.Line, at.Sample, 30]), 0.01);
    }

    [Theory]
    [InlineData(2, 2, 0.9999)]
    [InlineData(3, 2, 0.999)]
    [InlineData(3, 8, 0.999)]
    [InlineData(9, 2, 0.9)]
    public void With_few_bands_the_lake_gains_the_land_is_unharmed_and_no_gain_is_given(int bands, int captures, double most)
    {
        CoastLook[] looks = Looks(captures, look => look with { Bands = bands });
        Judged stack = Stack(looks[0], looks[1..]);

        AssertNoHarm(stack, most);
        Assert.InRange(stack.Ratio(stack.Lake), 0, 0.8);
        Assert.Null(stack.Result.Gain);
        Assert.All(stack.Gains, gain => Assert.Equal(float.NaN, gain));
        Assert.DoesNotContain("What each pixel gained", File.ReadAllText(folder["look0-stack.html"]));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(6)]
    public void With_few_bands_neither_glint_nor_the_lack_of_calm_ground_does_harm(int bands)
    {
        CoastLook[] glinting =
            Looks(2, look => look with { Bands = bands, Glint = 0.15 + 2 * look.Number, Haze = 5 * look.Number });
        CoastLook[] inland = Looks(2, look => look with { Bands = bands, HasLake = false });

        Assert.All([glinting, [glinting[1], glinting[0]], inland], looks => AssertNoHarm(Stack(looks[0], looks[1..]), most: 1));
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void Empty_bands_take_nothing_from_the_others(bool inReference, bool inOther)
    {
        static Cube Emptied(CoastLook look, bool isEmptied) =>
            look.Cube((band, value) => isEmptied && band is 11 or 12 ? double.NaN : value);
        Judged stack = Judge(First, Emptied(First, inReference), [Emptied(new CoastLook(1), inOther)], null);

        Assert.InRange(stack.Ratio(stack.Land, 20), 0.5, 0.8);
        Assert.Equal(inReference, float.IsNaN(stack.Written[30, 40, 11]));
        Assert.True(inReference || stack.Ratio(stack.Land, 11) == 1);
    }

    [Fact]
    public void A_cloud_that_moved_leaves_no_trace()
    {
        Judged stack = Stack(First with { CloudAlongM = 11e3 }, [new CoastLook(1) { CloudAlongM = 12.5e3 }]);
        bool NearClouds(int line, int sample) =>
            double.Hypot(stack.Places[line, sample].AlongM - 12e3, stack.Places[line, sample].AcrossM) < 4e3;

        Assert.All(Enumerable.Range(0, First.Bands), band => Assert.InRange(stack.Ratio(NearClouds, band), 0, 1));
        AssertNoHarm(stack, most: 0.97);
    }

    [Fact]
    public void What_another_look_flags_as_cloud_stays_out_of_a_masked_stack()
    {
        static bool IsFlagged(int line, int sample) => line is >= 24 and < 30 && sample is >= 90 and < 110;
        static Cube Flagged(Cube cube) => cube.With(cube.Info with
        {
            Surface = new SurfaceLayer(First.Lines, cube.Info.Shape.Samples, line =>
                [.. Enumerable.Range(0, cube.Info.Shape.Samples).Select(at => IsFlagged(line, at) ? Surface.Cloud : 0)]),
        });

        // Too faint to be told from noise, so only the flag can keep it out.
        Cube Other(double veil)
        {
            Cube clear = new CoastLook(1).Cube();
            float[,,] values = clear.ToArray();
            return Flagged(TestCubes.From(clear.Info, (line, at, band) =>
                values[line, at, band] + (IsFlagged(line, at) && band == 25 ? veil : 0)));
        }

        float[,,] Stacked(double veil, bool masks) =>
            Stacking.Combine(First.Cube(), [Other(veil)], new() { MasksOthers = masks, Refine = 2 }).Cube.ToArray();
        static double Apart(float[,,] one, float[,,] another) =>
            one.Cast<float>().Zip(another.Cast<float>(), (a, b) => Math.Abs(a - b)).Max();

        Assert.InRange(Apart(Stacked(0.1, masks: false), Stacked(0, masks: false)), 0.02, 1);
        Assert.InRange(Apart(Stacked(0.1, masks: true), Stacked(0, masks: true)), 0, 0.002);
    }

    [Fact]
    public void A_capture_that_failed_to_register_is_left_out_and_gives_no_gain()
    {
        var lost = new CoastLook(4);
        var random = new Random(1);
        Cube blank = lost.Cube((band, _) => 50 - band + 0.2 * random.NextGaussian());
        Judged alone = Judge(First, First.Cube(), [blank], null);
        Judged beside = Judge(First, First.Cube(), [blank, new CoastLook(1).Cube()], null);

        Assert.Equal(alone.Reference, alone.Written);
        Assert.Null(alone.Result.Gain);
        Assert.Contains(alone.Result.TypedWarnings, warning => warning.Kind == "capture-left-out");
        Assert.Equal(Math.Sqrt(2), beside.Result.Gain.Expected, 1e-12);
        AssertNoHarm(beside, most: 0.97);
    }

    [Fact]
    public void The_values_do_not_depend_on_how_the_lines_are_read()
    {
        Cube stack = Stacking.Combine(First.Cube(), [new CoastLook(1).Cube()], new StackOptions { Refine = 3 }).Cube;
        using LineBlock whole = stack.ReadLines(90, 12), part = stack.ReadLines(95, 2);

        Assert.Equal(whole.Line(5).ToArray(), part.Line(0).ToArray());
        Assert.Equal(whole.Line(6).ToArray(), part.Line(1).ToArray(), (a, b) => Math.Abs(a - b) < 1e-3);
    }

    [Theory]
    [InlineData(2, 2, 0.5)]
    [InlineData(3, 4, 0.4)]
    public void Refining_rebuilds_the_lines_between_and_keeps_the_references_own(int factor, int captures, double most)
    {
        CoastLook[] others = [.. Enumerable.Range(1, captures - 1).Select(number => new CoastLook(number) { Haze = 2 })];
        Judged refined = Stack(First, others, new StackOptions { Refine = factor, BlurM = 520 });
        float[,,] plain = Stack(First, others).Written;
        Func<int, int, bool> New(Func<int, int, bool> ground) => (line, sample) => line % factor != 0 && ground(line, sample);

        Assert.InRange(refined.Ratio(New(refined.Land)), 0, most);
        Assert.InRange(refined.Ratio(New(refined.Lake)), 0, 0.85);
        Assert.Equal(plain[31, 100, 7], refined.Written[31 * factor, 100, 7], 1e-3);
        Assert.InRange(refined.Result.Refinement.SamplingM / refined.Result.Refinement.ReferenceSpacingM, 1.0 / captures, 0.7);
        Assert.DoesNotContain(refined.Result.TypedWarnings, warning => warning.Kind == "looks-on-same-lines");
        using Cube finer = CubeFile.Open(StackedProduct.Write(refined.Result, folder["again"])[1]);
        Assert.Equal(0, (finer.Info.Geolocation.PixelToEarth(61, 9).Value - First.Geometry.Told().PixelToEarth(61.0 / factor, 9)
            .Value).Length, 0.1);
    }

    [Fact]
    public void Refining_says_so_where_the_looks_fell_on_the_same_lines()
    {
        Judged refined = Stack(First, [new CoastLook(1) { Phase = 0 }], new StackOptions { Refine = 2, BlurM = 520 });

        Assert.InRange(refined.Result.Refinement.SameLinesShare, 0.8, 1);
        Assert.Contains(refined.Result.TypedWarnings, warning => warning.Kind == "looks-on-same-lines");
        Assert.InRange(refined.Ratio((line, sample) => line % 2 == 1 && refined.Land(line, sample)), 0.8, 1.05);
    }

    [Fact]
    public void Refining_takes_no_detail_from_glint_or_a_cloud_that_moved()
    {
        CoastLook other = new(1) { Glint = 1, CloudAlongM = 12.5e3 };
        Judged refined = Stack(First with { CloudAlongM = 11e3 }, [other], new StackOptions { Refine = 2, BlurM = 520 });
        bool NearClouds(int line, int sample) =>
            double.Hypot(refined.Places[line, sample].AlongM - 12e3, refined.Places[line, sample].AcrossM) < 4e3;

        Assert.InRange(refined.Ratio((line, sample) => line % 2 == 1 && refined.Lake(line, sample)), 0, 1.05);
        Assert.InRange(refined.Ratio((line, sample) => line % 2 == 1 && NearClouds(line, sample)), 0, 1.05);
    }

    private static CoastLook[] Looks(int count, Func<CoastLook, CoastLook> vary) =>
        [.. Enumerable.Range(0, count).Select(number => vary(new CoastLook(number)))];

    private static void AssertNoHarm(Judged stack, double most) => Assert.All(
        [stack.Lake, stack.Shore, stack.Land],
        ground => Assert.InRange(Enumerable.Range(0, stack.Truth.GetLength(2)).Max(band => stack.Ratio(ground, band)), 0, most));

    private Judged Stack(CoastLook reference, CoastLook[] others, StackOptions options = null) =>
        Judge(reference, reference.Cube(), Array.ConvertAll(others, look => look.Cube()), options);

    private Judged Judge(CoastLook scene, Cube reference, Cube[] others, StackOptions options)
    {
        StackResult result = Stacking.Combine(reference, others, options);
        string path = StackedProduct.Write(result, folder.Root, new NetCdfOptions { Compresses = false })[1];
        using Cube written = CubeFile.Open(path);
        using var file = H5File.OpenRead(path);
        int factor = options?.Refine ?? 1;
        return new Judged(result, written.ToArray(), Interpolated(reference.ToArray(), factor), scene.Truth(factor))
        {
            Places = scene.Places(factor),
            Gains = file.Dataset("stack/gain").Read<float[]>(),
        };
    }

    /// <summary>What one capture gives between its lines, by the cubic through four of them.</summary>
    private static float[,,] Interpolated(float[,,] cube, int factor)
    {
        var shape = new CubeShape(cube.GetLength(0) * factor, cube.GetLength(1), cube.GetLength(2));
        return factor == 1 ? cube : TestCubes.From(new CubeInfo("interpolated", shape), (line, sample, band) =>
        {
            double t = (double)(line % factor) / factor;
            double At(int step) => cube[Math.Clamp(line / factor + step, 0, cube.GetLength(0) - 1), sample, band];
            return (t + 1) * (t - 2) * ((t - 1) * At(0) - t * At(1)) / 2 + t * (t - 1) * ((t + 1) * At(2) - (t - 2) * At(-1)) / 6;
        }).ToArray();
    }

    private sealed record Judged(StackResult Result, float[,,] Written, float[,,] Reference, float[,,] Truth)
    {
        public (double AlongM, double AcrossM)[,] Places { get; init; }

        public float[] Gains { get; init; }

        public Func<int, int, bool> Lake => (line, sample) => FromShoreM(line, sample) < -1800;

        public Func<int, int, bool> Shore => (line, sample) => Math.Abs(FromShoreM(line, sample)) < 700;

        public Func<int, int, bool> Land => (line, sample) => FromShoreM(line, sample) > 700;

        /// <summary>Those of some ground, clear of the edges, which the other looks do not all reach.</summary>
        public IEnumerable<(int Line, int Sample)> Pixels(Func<int, int, bool> ground) =>
            from line in Enumerable.Range(Truth.GetLength(0) / 12, Truth.GetLength(0) * 10 / 12)
            from sample in Enumerable.Range(8, Truth.GetLength(1) - 16)
            where ground(line, sample)
            select (line, sample);

        /// <summary>In one band, or the root mean square over all.</summary>
        public double Ratio(Func<int, int, bool> ground, int? band = null)
        {
            (int Line, int Sample)[] pixels = [.. Pixels(ground)];
            double Squares(float[,,] cube, int at) =>
                pixels.Sum(pixel => Math.Pow(cube[pixel.Line, pixel.Sample, at] - Truth[pixel.Line, pixel.Sample, at], 2));
            return Math.Sqrt(Enumerable.Range(band ?? 0, band is null ? Truth.GetLength(2) : 1)
                .Average(at => Squares(Written, at) / Squares(Reference, at)));
        }

        /// <summary>The gain that the file's map gives that ground.</summary>
        public double Claimed(Func<int, int, bool> ground) =>
            1 / Math.Sqrt(Pixels(ground).Average(pixel => Math.Pow(Gains[pixel.Line * Truth.GetLength(1) + pixel.Sample], -2)));

        private double FromShoreM(int line, int sample) =>
            double.Hypot(Places[line, sample].AlongM, Places[line, sample].AcrossM) - SceneCapture.LakeRadiusM;
    }
}
