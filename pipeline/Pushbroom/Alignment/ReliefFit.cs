using Pushbroom.Geometry;

namespace Pushbroom.Alignment;

/// <summary>
/// What an attitude correction leaves, mostly the parallax of relief, as a membrane drawn towards the tie points. It is as
/// stiff as they allow: over flat ground it stays flat, and away from them it sinks to zero.
/// </summary>
internal static class ReliefFit
{
    private const int Sweeps = 60;
    private const double FadeNodes = 4;
    private const double LeastStepPx = 0.01;

    public static OffsetField Fit(TieGrid grid, Geolocation geolocation)
    {
        Offset[] misses =
            Parallelism.ConvertAll(grid.Ties, tie => tie?.Miss(geolocation) ?? new Offset(double.NaN, double.NaN));
        bool[] isTrusted = Parallelism.ConvertAll([.. Enumerable.Range(0, misses.Length)], node =>
            grid.Ties[node] is { } tie && AgreesWithNeighbours(grid.Lattice, misses, node, tie.CovariancePx));
        var weights = new Symmetric[misses.Length];
        var pulls = new Offset[misses.Length];
        (Symmetric excess, int count) = (default, 0);
        for (int node = 0; node < misses.Length; node++)
        {
            if (isTrusted[node] && grid.Ties[node] is { } tie)
            {
                weights[node] = tie.CovariancePx.Inverse();
                pulls[node] = weights[node] * misses[node];
                excess += Symmetric.Outer(misses[node]) + tie.CovariancePx * -1;
                count++;
            }
        }

        // The scatter that the ties' own errors do not explain is real, and sets how far neighbouring nodes may differ.
        double Step(double variance) => Math.Max(LeastStepPx, Math.Sqrt(Math.Max(0, variance) / Math.Max(1, count)));
        Symmetric stiffness = Symmetric.Independent(new Offset(Step(excess.Lines), Step(excess.Samples))).Inverse();
        return new OffsetField(grid.Lattice, Relax(grid.Lattice, weights, pulls, stiffness));
    }

    /// <summary>The normalised median test of particle image velocimetry: a cloud's ties disagree with those around it.</summary>
    private static bool AgreesWithNeighbours(PixelGrid lattice, Offset[] misses, int node, Symmetric covariancePx)
    {
        (int row, int column) = Math.DivRem(node, lattice.Samples);
        Span<Offset> around = stackalloc Offset[25];
        int count = 0;
        for (int near = Math.Max(0, row - 2); near <= Math.Min(lattice.Lines - 1, row + 2); near++)
        {
            for (int beside = Math.Max(0, column - 2); beside <= Math.Min(lattice.Samples - 1, column + 2); beside++)
            {
                around[count] = misses[near * lattice.Samples + beside];
                count += double.IsNaN(around[count].Lines) ? 0 : 1;
            }
        }

        Offset median = Offset.Median(around[..count]);
        Symmetric spread = covariancePx + Symmetric.Independent(Offset.Scatter(around[..count], median));
        return count >= 4 && spread.Inverse().Between(misses[node] - median, misses[node] - median) < 16;
    }

    /// <summary>Gauss-Seidel sweeps: each node moves to the weighted mean of its tie, its four neighbours and zero.</summary>
    private static Offset[] Relax(PixelGrid lattice, Symmetric[] weights, Offset[] pulls, Symmetric stiffness)
    {
        var nodes = new Offset[weights.Length];
        Symmetric hold = stiffness * (4 + 1 / (FadeNodes * FadeNodes));
        Symmetric[] compliances = Array.ConvertAll(weights, weight => (weight + hold).Inverse());
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            for (int node = 0; node < nodes.Length; node++)
            {
                (int row, int column) = Math.DivRem(node, lattice.Samples);
                Offset neighbours = nodes[row > 0 ? node - lattice.Samples : node]
                    + nodes[row + 1 < lattice.Lines ? node + lattice.Samples : node]
                    + nodes[column > 0 ? node - 1 : node]
                    + nodes[column + 1 < lattice.Samples ? node + 1 : node];
                nodes[node] = compliances[node] * (pulls[node] + stiffness * neighbours);
            }
        }

        return nodes;
    }
}
