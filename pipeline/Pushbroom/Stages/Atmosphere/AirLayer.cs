namespace Pushbroom.Stages;

/// <summary>
/// The light that a flat layer of molecules scatters over black ground, with polarisation and all orders of scattering.
/// </summary>
/// <remarks>
/// A molecule sends on, in each direction, the part of the electric field that lies across that direction. So all that matters
/// of the light at one depth is the 3 × 3 covariance of its field. Four of its components are lit by the Sun. Two are the same
/// in every azimuth, one goes with cos φ and one with cos 2φ, and these three harmonics never mix. The layer is cut into slices;
/// each component in each slice is the direct beam plus what the other slices send, which is one small linear system.
/// </remarks>
internal sealed class AirLayer
{
    public const int Harmonics = 3;

    private const int Slices = 24;
    private const int Directions = 48;

    // Air's depolarisation ratio (Young 1980). It makes a small share of the scattered light isotropic and unpolarised.
    private const double AirDepolarisation = 0.0279;

    private readonly double dipoleShare;
    private readonly double sliceDepth;
    private readonly SymmetricSystem[] systems = new SymmetricSystem[Harmonics];
    private readonly double[] skylight = new double[2 * Slices];

    public AirLayer(double opticalDepth, double depolarisation = AirDepolarisation)
    {
        dipoleShare = (1 - depolarisation) / (1 + depolarisation / 2);
        sliceDepth = opticalDepth / Slices;
        for (int harmonic = 0; harmonic < Harmonics; harmonic++)
        {
            systems[harmonic] = Balance(harmonic);
        }

        for (int direction = 0; direction < Directions; direction++)
        {
            (double cosine, double weight) = Direction(direction);
            double[] beam = Beam(0, cosine);
            for (int i = 0; i < beam.Length; i++)
            {
                skylight[i] += weight * beam[i];
            }
        }

        SphericalAlbedo = 0.75 * sliceDepth * Kernels.DotProduct.Of(skylight, systems[0].Solve(skylight));
    }

    /// <summary>The share of light from an evenly bright ground that the layer sends back down.</summary>
    public double SphericalAlbedo { get; }

    /// <summary>The layer seen or lit from a zenith angle with this cosine.</summary>
    public Slant At(double cosine)
    {
        var beams = new double[Harmonics][];
        var fields = new double[Harmonics][];
        for (int harmonic = 0; harmonic < Harmonics; harmonic++)
        {
            beams[harmonic] = Beam(harmonic, cosine);
            fields[harmonic] = systems[harmonic].Solve(beams[harmonic]);
        }

        // Molecules absorb nothing, so what does not go back up reaches the ground.
        double albedo = 0.375 * sliceDepth * Kernels.DotProduct.Of(skylight, fields[0]) / cosine;
        return new Slant(cosine, 1 - albedo, beams, fields);
    }

    /// <summary>
    /// The layer's own reflectance is the sum of this times cos(harmonic × φ), where φ is 0 with the Sun behind the sensor.
    /// </summary>
    public double PathReflectance(int harmonic, Slant sun, Slant view) =>
        3.0 / 16 * sliceDepth * Kernels.DotProduct.Of(view.Beams[harmonic], sun.Fields[harmonic]) / (sun.Cosine * view.Cosine);

    /// <summary>A rule for integrals over the cosine from 0 to 1. It is dense near the horizon, where thin slices glow.</summary>
    private static (double Cosine, double Weight) Direction(int index)
    {
        double root = (index + 0.5) / Directions;
        return (root * root, 2 * root / Directions);
    }

    /// <summary>How much of each component an unpolarised beam holds. It is also how brightly each shines that way.</summary>
    private static double[] Patterns(int harmonic, double cosine)
    {
        double sineSquared = 1 - cosine * cosine;
        return harmonic switch
        {
            0 => [2 / Math.Sqrt(3), (1 - 3 * cosine * cosine) / Math.Sqrt(6)],
            1 => [cosine * Math.Sqrt(2 * sineSquared)],
            _ => [sineSquared / Math.Sqrt(2)],
        };
    }

    /// <summary>How much of one component is made of another by light that travels at this cosine, over all azimuths.</summary>
    private static double Coupling(int harmonic, int to, int from, double cosine)
    {
        double square = cosine * cosine;
        return (harmonic, to + from) switch
        {
            (0, 0) => 1,
            (0, 1) => (1 - 3 * square) / Math.Sqrt(8),
            (0, _) => (5 - 12 * square + 9 * square * square) / 4,
            (1, _) => 0.75 * (1 - square) * (1 + 2 * square),
            _ => 0.375 * (1 + square) * (1 + square),
        };
    }

    /// <summary>The mean over a slice of a beam that enters it with strength 1, and what is left of the beam after it.</summary>
    private (double Mean, double Left) Crossing(double cosine)
    {
        double left = Math.Exp(-sliceDepth / cosine);
        return ((1 - left) * cosine / sliceDepth, left);
    }

    /// <summary>Each component in each slice, from a beam that enters at the top.</summary>
    private double[] Beam(int harmonic, double cosine)
    {
        double[] patterns = Patterns(harmonic, cosine);
        double[] beam = new double[patterns.Length * Slices];
        (double strength, double left) = Crossing(cosine);
        for (int slice = 0; slice < Slices; slice++, strength *= left)
        {
            for (int component = 0; component < patterns.Length; component++)
            {
                beam[slice * patterns.Length + component] = patterns[component] * strength;
            }
        }

        return beam;
    }

    /// <summary>What reaches a slice from one that is 0, 1, 2 and more slices away.</summary>
    private double[] Exchange(int harmonic, int to, int from)
    {
        double[] byDistance = new double[Slices];
        for (int direction = 0; direction < Directions; direction++)
        {
            (double cosine, double weight) = Direction(direction);
            (double mean, double left) = Crossing(cosine);
            double share = weight * Coupling(harmonic, to, from, cosine);
            byDistance[0] += share * (1 - mean);
            double arriving = share / 2 * (1 - left) * mean;
            for (int distance = 1; distance < Slices; distance++, arriving *= left)
            {
                byDistance[distance] += arriving;
            }
        }

        return byDistance;
    }

    /// <summary>The system whose right side is a <see cref="Beam"/> and whose solution is the field that is scattered.</summary>
    private SymmetricSystem Balance(int harmonic)
    {
        int components = harmonic == 0 ? 2 : 1;
        double[][] exchanges = harmonic == 0
            ? [Exchange(0, 0, 0), Exchange(0, 1, 0), Exchange(0, 1, 1)]
            : [Exchange(harmonic, 0, 0)];
        var system = new SymmetricSystem(components * Slices);
        for (int row = 0; row < components * Slices; row++)
        {
            Span<double> values = system.Row(row);
            for (int column = 0; column <= row; column++)
            {
                values[column] = -exchanges[row % components + column % components][row / components - column / components];
            }

            bool isIntensity = harmonic == 0 && row % components == 0;
            values[row] += isIntensity ? 1 : 1 / dipoleShare;
        }

        return system;
    }

    /// <summary>One zenith angle's part in the solution.</summary>
    /// <param name="Cosine">Of the zenith angle.</param>
    /// <param name="Transmittance">Direct and diffuse light together; the same up and down.</param>
    /// <param name="Beams">The direct beam, by harmonic.</param>
    /// <param name="Fields">The light that it gives rise to after any number of scatterings, by harmonic.</param>
    internal sealed record Slant(double Cosine, double Transmittance, double[][] Beams, double[][] Fields);
}
