using System.Runtime.CompilerServices;
using Pushbroom.Kernels;

namespace Pushbroom.Mapping.Stacks;

/// <summary>
/// The best weights for lines that lie unevenly around a place, given the camera's blur. The ground is taken to be made of edges
/// at all scales, a random walk, which favours no size of detail. Each other capture may be off by a constant of its own, so its
/// weights sum to 0 and its haze stays out.
/// </summary>
internal sealed class LineKriging
{
    private const int StepsPerLine = 64;
    private const int TabulatedLines = 32;

    // As shares of the variogram at one line. They stand for noise, and for other captures also for errors of registration.
    private const double OwnError = 0.001;
    private const double OthersError = 0.003;

    // A prior this wide leaves a constant free.
    private const double Unknown = 1e6;

    private readonly double[] variogram;

    /// <summary>The blur is the full width at half maximum, in the reference's lines.</summary>
    public LineKriging(double blurLines)
    {
        // The mean of |distance + d|, where d is the offset between two points that are each spread by the blur.
        double sigma = Math.Sqrt(2) * blurLines / Gaussian.FwhmPerSigma;
        double Apart(double lines) =>
            lines * (2 * Gaussian.Step(lines, sigma) - 1) + 2 * sigma * sigma * Gaussian.Density(lines, sigma);
        variogram = [.. Enumerable.Range(0, StepsPerLine * TabulatedLines + 2)
            .Select(step => (Apart((double)step / StepsPerLine) - Apart(0)) / (Apart(1) - Apart(0)))];
    }

    /// <summary>
    /// For lines at these distances from the place, each from the capture with that number; the reference is 0.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public double[] Weights(ReadOnlySpan<double> distancesLines, ReadOnlySpan<int> captures)
    {
        var system = new SymmetricSystem(distancesLines.Length);
        Span<double> toPlace = stackalloc double[distancesLines.Length];
        for (int tap = 0; tap < toPlace.Length; tap++)
        {
            Span<double> row = system.Row(tap);
            for (int other = 0; other <= tap; other++)
            {
                double offset = captures[tap] > 0 && captures[tap] == captures[other] ? Unknown : 0;
                row[other] = Covariance(distancesLines[tap] - distancesLines[other]) + offset;
            }

            row[tap] += captures[tap] == 0 ? OwnError : OthersError;
            toPlace[tap] = Covariance(distancesLines[tap]);
        }

        return system.Solve(toPlace);
    }

    /// <summary>Beyond the table the variogram is a straight line.</summary>
    [MethodImpl(Lanes.Inline)]
    private double Covariance(double distanceLines)
    {
        double steps = Math.Abs(distanceLines) * StepsPerLine;
        int below = Math.Min((int)steps, variogram.Length - 2);
        return Unknown - (variogram[below] + (variogram[below + 1] - variogram[below]) * (steps - below));
    }
}
