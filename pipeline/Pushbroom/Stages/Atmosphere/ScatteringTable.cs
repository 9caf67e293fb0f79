using Pushbroom.Kernels;

namespace Pushbroom.Stages;

/// <summary>
/// <see cref="AirLayer"/> solved for a grid of solar and sensor zenith angles, as polynomials in the square root of the optical
/// depth. So one table serves every band and every height. It takes milliseconds to make.
/// </summary>
internal sealed class ScatteringTable
{
    /// <summary>That of 350 nm, some way below sea level.</summary>
    public const double MostOpticalDepth = 0.7;

    public const double MostZenithDeg = (Angles - 1) * StepDeg;

    private const int Angles = 35;
    private const double StepDeg = 2.5;
    private const int Terms = AirRemoval.Terms;

    // For each harmonic, the path reflectance and then the two-way transmittance, which only the first harmonic has.
    private const int FloatsPerCell = AirLayer.Harmonics * 2 * Terms;

    private static readonly Lazy<ScatteringTable> Solved = new(() => new ScatteringTable());

    private readonly float[] cells = new float[Angles * Angles * FloatsPerCell];
    private readonly float[] sphericalAlbedo = new float[Terms];

    private ScatteringTable()
    {
        // Chebyshev's nodes keep a polynomial through them close to the function everywhere between.
        double[] nodes = new double[Terms];
        for (int node = 0; node < Terms; node++)
        {
            nodes[node] = double.CosPi((node + 0.5) / Terms);
        }

        double[] sums = new double[cells.Length + Terms];
        for (int node = 0; node < Terms; node++)
        {
            AddNode((nodes[node] + 1) / 2, LagrangePolynomial(nodes, node), sums);
        }

        Conversion.Narrow(sums.AsSpan(0, cells.Length), cells);
        Conversion.Narrow(sums.AsSpan(cells.Length), sphericalAlbedo);
    }

    public static ScatteringTable Shared => Solved.Value;

    /// <summary>An optical depth on the scale that <see cref="AirRemoval"/> takes, from 0 to 1.</summary>
    public static float RootDepth(double opticalDepth) => (float)Math.Sqrt(opticalDepth / MostOpticalDepth);

    /// <summary>Whether a pixel's angles are known, and lie within the table.</summary>
    public static bool Covers(PixelAir pixel) =>
        pixel is { SolarZenithDeg: >= 0 and <= (float)MostZenithDeg, SensorZenithDeg: >= 0 and <= (float)MostZenithDeg }
        && float.IsFinite(pixel.RelativeAzimuthDeg + pixel.RootPressure);

    /// <summary>Turns top-of-atmosphere reflectance into that of the ground, for a pixel that the table covers.</summary>
    public void Remove(Span<float> spectrum, AirBands bands, PixelAir pixel)
    {
        const float RadiansPerDegree = MathF.PI / 180;
        float sunCosine = MathF.Cos(pixel.SolarZenithDeg * RadiansPerDegree);
        float viewCosine = MathF.Cos(pixel.SensorZenithDeg * RadiansPerDegree);
        (int row, float down) = Step(pixel.SolarZenithDeg);
        (int column, float across) = Step(pixel.SensorZenithDeg);
        Span<float> polynomials = stackalloc float[3 * Terms];
        AirRemoval.Blend(
            cells.AsSpan((row * Angles + column) * FloatsPerCell, 2 * FloatsPerCell),
            cells.AsSpan(((row + 1) * Angles + column) * FloatsPerCell, 2 * FloatsPerCell),
            (down, across),
            MathF.Cos(pixel.RelativeAzimuthDeg * RadiansPerDegree),
            1 / (sunCosine * viewCosine),
            polynomials);
        sphericalAlbedo.CopyTo(polynomials[(2 * Terms)..]);
        AirRemoval.Apply(
            spectrum, polynomials, bands.RootDepths, pixel.RootPressure, bands.OzoneDepths, 1 / sunCosine + 1 / viewCosine);
    }

    private static (int Index, float Fraction) Step(float zenithDeg)
    {
        float steps = zenithDeg / (float)StepDeg;
        int index = Math.Min((int)steps, Angles - 2);
        return (index, steps - index);
    }

    /// <summary>The coefficients, lowest first, of the polynomial that is 1 at one node and 0 at the others.</summary>
    private static double[] LagrangePolynomial(double[] nodes, int one)
    {
        double[] coefficients = new double[Terms];
        coefficients[0] = 1;
        for (int other = 0; other < Terms; other++)
        {
            for (int power = Terms - 1; power >= 0 && other != one; power--)
            {
                double lower = power > 0 ? coefficients[power - 1] : 0;
                coefficients[power] = (lower - nodes[other] * coefficients[power]) / (nodes[one] - nodes[other]);
            }
        }

        return coefficients;
    }

    private static void AddNode(double rootDepth, double[] polynomial, double[] sums)
    {
        void Add(int start, double value)
        {
            for (int power = 0; power < Terms; power++)
            {
                sums[start + power] += value * polynomial[power];
            }
        }

        var layer = new AirLayer(MostOpticalDepth * rootDepth * rootDepth);
        var slants = new AirLayer.Slant[Angles];
        for (int angle = 0; angle < Angles; angle++)
        {
            slants[angle] = layer.At(double.CosPi(angle * StepDeg / 180));
        }

        for (int cell = 0; cell < Angles * Angles; cell++)
        {
            (AirLayer.Slant sun, AirLayer.Slant view) = (slants[cell / Angles], slants[cell % Angles]);

            // Without its steep factors the path reflectance is nearly flat, in angle and in depth.
            double flattening = sun.Cosine * view.Cosine / (rootDepth * rootDepth);
            for (int harmonic = 0; harmonic < AirLayer.Harmonics; harmonic++)
            {
                Add(cell * FloatsPerCell + harmonic * 2 * Terms, layer.PathReflectance(harmonic, sun, view) * flattening);
            }

            Add(cell * FloatsPerCell + Terms, sun.Transmittance * view.Transmittance);
        }

        Add(sums.Length - Terms, layer.SphericalAlbedo);
    }
}

/// <summary>The air between the Sun, one pixel and the sensor.</summary>
/// <param name="SolarZenithDeg">The Sun's zenith angle.</param>
/// <param name="SensorZenithDeg">The sensor's zenith angle.</param>
/// <param name="RelativeAzimuthDeg">0 with the Sun behind the sensor.</param>
/// <param name="RootPressure">The square root of <see cref="StandardAir.RelativePressure"/>.</param>
internal readonly record struct PixelAir(
    float SolarZenithDeg, float SensorZenithDeg, float RelativeAzimuthDeg, float RootPressure);
