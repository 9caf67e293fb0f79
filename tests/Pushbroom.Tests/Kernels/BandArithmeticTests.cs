using Pushbroom.Kernels;

namespace Pushbroom.Tests.Kernels;

public sealed class BandArithmeticTests
{
    [Fact]
    public void Every_operation_matches_plain_arithmetic_at_every_length()
    {
        (Operation, Func<float, float, float>)[] operations =
        [
            (Operation.Add, (a, b) => a + b), (Operation.Subtract, (a, b) => a - b), (Operation.Multiply, (a, b) => a * b),
            (Operation.Divide, (a, b) => a / b), (Operation.Power, (a, b) => (float)Math.Pow(a, b)),
            (Operation.Negate, (_, b) => -b), (Operation.Abs, (_, b) => Math.Abs(b)), (Operation.Sqrt, (_, b) => MathF.Sqrt(b)),
            (Operation.Exp, (_, b) => (float)Math.Exp(b)), (Operation.Ln, (_, b) => (float)Math.Log(b)),
            (Operation.Log10, (_, b) => (float)Math.Log10(b)),
        ];
        var random = new Random(1);
        foreach ((Operation operation, Func<float, float, float> plain) in operations)
        {
            Instruction[] left = operation <= Operation.Power ? [new(Operation.PushBand, 2)] : [];
            Instruction[] formula = [.. left, new(Operation.PushBand, 1), new(operation)];
            for (int pixels = 0; pixels <= 50; pixels++)
            {
                float[] spectra = [.. Enumerable.Range(0, 3 * pixels).Select(_ => random.Next(-8, 20) / 3f)];
                float[] results = new float[pixels];
                BandArithmetic.Evaluate(spectra, 3, formula, results);
                IEnumerable<float> expected = spectra.Chunk(3).Select(spectrum => plain(spectrum[2], spectrum[1]));
                Assert.Equal(expected.Select(value => float.IsFinite(value) ? value : float.NaN), results);
            }
        }
    }
}
