using Pushbroom.Formats.Ccsds123;
using Pushbroom.Tests.Formats.Ccsds123;

namespace Pushbroom.Tests.Kernels;

public sealed class Ccsds123KernelTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Vectors_give_what_the_scalar_decoder_and_the_encoders_input_give()
    {
        int linesOnVectors = 0;
        for (int seed = 0; seed < 250; seed++)
        {
            var random = new Random(seed);
            var compression = Compression.Draw(random, isPlainLossless: true);
            compression = compression with { M = compression.Bands };
            linesOnVectors += Compare(compression, compression.Scene(random, extremes: seed % 3 * 0.5));
        }

        Assert.True(linesOnVectors > 300, $"only {linesOnVectors} lines");
    }

    [Theory]
    [InlineData(64)]
    [InlineData(37)]
    public void The_largest_weights_and_differences_lose_no_bit(int registerBits)
    {
        var compression =
            new Compression(6, 20, 35) { P = 15, R = registerBits, Vmin = -6, Vmax = -6, Gamma0 = 8, GammaStar = 11 };
        Assert.Equal(5, Compare(compression, compression.Scene(new Random(5), extremes: 1)));
    }

    /// <summary>Returns how many lines were predicted on vectors.</summary>
    private int Compare(Compression compression, long[,,] scene)
    {
        string path = folder.Write("stream.c123", new StandardEncoder(compression, scene).Stream());
        using FileStream file = File.OpenRead(path);
        var stream = new StreamFile(path, file, swappedBytes: 1);
        (StreamParameters parameters, long bodyBit) = new StreamHeader(stream).Read();
        (IndexUnpacker fast, IndexUnpacker plain) = (new(parameters), new(parameters) { UsesVectors = false });
        (BitCursor fastCursor, BitCursor plainCursor) = (new(stream, bodyBit), new(stream, bodyBit));
        (LinePredictor vector, ScalarPredictor scalar) = (new(parameters), new(parameters));

        int length = parameters.Shape.ValuesPerLine, linesOnVectors = 0;
        (int[] fastIndices, int[] plainIndices) = (new int[fast.LineLength], new int[fast.LineLength]);
        (ushort[] vectorValues, ushort[] scalarValues) = (new ushort[length], new ushort[length]);
        foreach ((int line, ushort[] truth) in scene.Cast<long>().Select(value => (ushort)value).Chunk(length).Index())
        {
            Assert.True(fast.UnpackLine(fastCursor, line, fastIndices) && plain.UnpackLine(plainCursor, line, plainIndices));
            vector.Reconstruct(line, fastIndices, fast.Limits, vectorValues);
            scalar.Reconstruct(line, plainIndices, plain.Limits, scalarValues);
            Assert.True(
                fastIndices.SequenceEqual(plainIndices) && vectorValues.SequenceEqual(scalarValues)
                    && truth.SequenceEqual(vectorValues),
                $"line {line} of {compression}");
            linesOnVectors += vector.IsOnVectors ? 1 : 0;
        }

        return linesOnVectors;
    }
}
