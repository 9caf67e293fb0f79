using System.Drawing;
using Pushbroom.Analysis;
using Pushbroom.Cubes;
using Pushbroom.Formats;

namespace Pushbroom.Tests.Formats;

public sealed class ClassMapFileTests : IDisposable
{
    private const string Size = "ENVI\nsamples = 3\nlines = 1\nbands = 1\ninterleave = bsq\nbyte order = 0\n";
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(14, 3)]
    [InlineData(311, 6)]
    public void Class_numbers_with_gaps_keep_their_names_and_colours(ushort highest, int bytes)
    {
        var map = new ClassMap(1, 3, [highest, 0, 2], [new(highest, "oak, {old}", Color.FromArgb(1, 2, 3))]);

        ClassMapFile.Write(map, folder["map.hdr"]);

        ClassMap read = ClassMapFile.Read(folder["map.img"]);
        Assert.Equal(map.Numbers, read.Numbers);
        Assert.Equal([map.Classes[0], map.Classes[1], map.Classes[2] with { Name = "oak; (old)" }], read.Classes);
        Assert.Equal(bytes, new FileInfo(folder["map.img"]).Length);
    }

    [Theory]
    [InlineData(-1f)]
    [InlineData(1.5f)]
    [InlineData(70000f)]
    public void Values_that_are_no_class_numbers_are_refused(float value)
    {
        folder.Write("labels.img", [.. new[] { 1, float.NaN, value }.SelectMany(BitConverter.GetBytes)]);
        string header = folder.Write("labels.hdr", Size + "data type = 4\n");

        Assert.Contains(
            "not a class number",
            Assert.Throws<BadFileException>(() => ClassMapFile.Read(header)).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void A_mutated_legend_never_costs_the_labels()
    {
        const string Legend = "class names = {none, water, land}\nclass lookup = {0, 0, 0, 0, 0, 255, 0, 255, 0}\n";
        var random = new Random(0);
        folder.Write("labels.img", [0, 1, 2]);
        for (int trial = 0; trial < 300; trial++)
        {
            int at = random.Next(Legend.Length - 3);
            string legend = Legend[..at] + ",-9e\" x.\n"[random.Next(9)] + Legend[(at + random.Next(3))..];
            if (legend.Count('}'.Equals) == 2)
            {
                ClassMap map = ClassMapFile.Read(folder.Write("labels.hdr", Size + "data type = 1\n" + legend));
                Assert.Equal([0, 1, 2], map.Numbers.ToArray());
            }
        }
    }

    [Theory]
    [InlineData(0, null, 0.98)]
    [InlineData(1, 16, 0.97)]
    public void Salinas_A_is_learnt_from_a_tenth_of_its_published_labels(int seed, int? mostBands, double least)
    {
        using Cube cube = CubeFile.Open(Repository.SharedData("cubes/salinas-a.hdr"));
        ushort[] truth = ClassMapFile.Read(Repository.SharedData("cubes/salinas-a-labels.hdr")).Numbers.ToArray();
        var random = new Random(seed);
        ushort[] known = Array.ConvertAll(truth, number => random.Next(10) == 0 ? number : default);

        TrainingResult result = Classifier.Train(
            cube, new ClassMap(83, 86, known), new TrainingOptions { MostBands = mostBands });

        ushort[] given = result.Model.Apply(cube).Numbers.ToArray();
        double accuracy = Enumerable.Range(0, truth.Length).Where(i => truth[i] > known[i])
            .Average(i => given[i] == truth[i] ? 1 : 0);
        Assert.InRange(accuracy, least, 1);
        Assert.Equal(accuracy, result.HeldOutAccuracy, 0.015);
    }
}
