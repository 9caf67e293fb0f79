using Pushbroom.Kernels;

namespace Pushbroom.Tests.Kernels;

public class AirRemovalTests
{
    private readonly Random random = new(0);

    [Fact]
    public void Removal_matches_its_formula_at_every_length()
    {
        for (int length = 0; length <= 256; length++)
        {
            float[] polynomials = Numbers(3 * AirRemoval.Terms, 0.05f);
            polynomials[AirRemoval.Terms] += 0.8f;
            (float[] values, float[] roots, float[] ozone) = (Numbers(length, 1), Numbers(length, 1), Numbers(length, 0.1f));
            values.AsSpan(length / 2, length % 2).Fill(float.NaN);
            float[] actual = [.. values];

            AirRemoval.Apply(actual, polynomials, roots, rootPressure: 0.9f, ozone, airMass: 5);

            for (int band = 0; band < length; band++)
            {
                double root = 0.9 * roots[band];
                double Polynomial(int which) => Enumerable.Range(0, AirRemoval.Terms)
                    .Sum(power => polynomials[which * AirRemoval.Terms + power] * Math.Pow(2 * root - 1, power));
                double y = values[band] * Math.Exp(5 * ozone[band]) - root * root * Polynomial(0);
                Assert.Equal(y / (Polynomial(1) + Polynomial(2) * y), actual[band], 1e-5);
            }
        }
    }

    [Fact]
    public void Blending_matches_a_scalar_sum_over_corners_and_harmonics()
    {
        const double Azimuth = 1.1;
        float[][] rows = [Numbers(96, 1), Numbers(96, 1)];
        float[] actual = new float[16];

        AirRemoval.Blend(rows[0], rows[1], (0.25f, 0.6f), (float)Math.Cos(Azimuth), scale: 3, actual);

        for (int term = 0; term < actual.Length; term++)
        {
            double Cell(int row, int column) => Enumerable.Range(0, 3)
                .Sum(harmonic => rows[row][48 * column + 16 * harmonic + term] * Math.Cos(harmonic * Azimuth));
            double blend = 0.75 * (0.4 * Cell(0, 0) + 0.6 * Cell(0, 1)) + 0.25 * (0.4 * Cell(1, 0) + 0.6 * Cell(1, 1));
            Assert.Equal(term < AirRemoval.Terms ? 3 * blend : blend, actual[term], 1e-5);
        }
    }

    private float[] Numbers(int count, float most) => [.. Enumerable.Range(0, count).Select(_ => most * random.NextSingle())];
}
