using System.Numerics.Tensors;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace Pushbroom;

/// <summary>
/// A small positive-definite system. It goes to Math.NET's Cholesky solver as a bare array, since thousands are solved at a time
/// and its matrix classes take twice as long.
/// </summary>
internal sealed class SymmetricSystem(int size)
{
    private readonly double[] lower = new double[size * size];

    /// <summary>The lower triangle L, where L L' is the matrix, by columns; NaN if it is not positive definite.</summary>
    private double[] Factor => field ??= Factorise();

    /// <summary>A row up to and including the diagonal. Fill every row before the first <see cref="Solve"/>.</summary>
    public Span<double> Row(int row) => lower.AsSpan(row * size, row + 1);

    /// <summary>Adds the outer product of a vector with itself.</summary>
    public void AddOuter(ReadOnlySpan<double> vector)
    {
        for (int row = 0; row < size; row++)
        {
            TensorPrimitives.MultiplyAdd(vector[..(row + 1)], vector[row], Row(row), Row(row));
        }
    }

    public void AddToDiagonal(int row, double value) => Row(row)[row] += value;

    /// <summary>The solution; NaN if the matrix is not positive definite.</summary>
    public double[] Solve(ReadOnlySpan<double> right)
    {
        double[] x = right.ToArray();
        ManagedLinearAlgebraProvider.Instance.CholeskySolveFactored(Factor, size, x, 1);
        return x;
    }

    /// <summary>An element of L.</summary>
    public double FactorAt(int row, int column) => Factor[column * size + row];

    /// <summary>A row of L, up to and including the diagonal.</summary>
    public double[] FactorRow(int row) => [.. Enumerable.Range(0, row + 1).Select(column => FactorAt(row, column))];

    public double LogDeterminant() => 2 * Enumerable.Range(0, size).Sum(row => Math.Log(FactorAt(row, row)));

    /// <summary>A copy to add to.</summary>
    public SymmetricSystem Copy()
    {
        var copy = new SymmetricSystem(size);
        lower.CopyTo(copy.lower, 0);
        return copy;
    }

    private double[] Factorise()
    {
        double[] factor = new double[lower.Length];
        Kernels.Transpose.Copy<double>(lower, size, size, size, factor);
        try
        {
            ManagedLinearAlgebraProvider.Instance.CholeskyFactor(factor, size);
        }
        catch (ArgumentException)
        {
            Array.Fill(factor, double.NaN);
        }

        return factor;
    }
}
