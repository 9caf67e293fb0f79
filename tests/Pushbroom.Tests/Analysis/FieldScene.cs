using Pushbroom.Analysis;
using Pushbroom.Cubes;

namespace Pushbroom.Tests.Analysis;

/// <summary>
/// Four fields of known classes, whose spectra differ only in bands 5, 17 and 30, under changing light and noise.
/// </summary>
internal static class FieldScene
{
    public const int Lines = 40, Samples = 24, Bands = 40;

    public static int[] Numbers { get; } = [3, 10, 11, 311];

    public static CubeInfo Info { get; } = TestCubes.Info(Lines, Samples, Bands) with { Quantity = Quantity.Radiance };

    public static ClassMap Truth { get; } = Labels((line, _) => Numbers[line / 10]);

    /// <summary>Every third pixel of the truth.</summary>
    public static ClassMap Known { get; } = Labels((line, sample) => (line + sample) % 3 == 0 ? Numbers[line / 10] : 0);

    public static ClassMap Labels(Func<int, int, int> numberAt) =>
        new(Lines, Samples, [.. Enumerable.Range(0, Lines * Samples).Select(i => (ushort)numberAt(i / Samples, i % Samples))]);

    public static Cube Cube(int seed, CubeInfo info = null, Func<int, int, int, bool> isMissing = null)
    {
        var random = new Random(seed);
        int[] markedBand = [-1, 5, 17, 30];
        return TestCubes.From(info ?? Info, (line, sample, band) => isMissing?.Invoke(line, sample, band) == true
            ? double.NaN
            : 1000 + 3 * sample + random.NextGaussian() + (band == markedBand[line / 10] ? 25 : 0));
    }
}
