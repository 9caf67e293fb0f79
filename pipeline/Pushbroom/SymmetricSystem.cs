using System.Numerics.Tensors;
using Pushbroom.Kernels;

namespace Pushbroom;

/// <summary>
/// A small positive-definite system, solved in place by Cholesky's method. Restoring and training solve thousands of them
/// inside parallel loops, where a general matrix library would allocate, and start threads of its own, for each.
/// </summary>
internal sealed class SymmetricSystem(int size)
{
    private readonly double[] lower = new double[size * size];
    private bool isFactored;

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
        if (!isFactored)
        {
            Factor();
        }

        double[] x = right.ToArray();
        for (int row = 0; row < size; row++)
        {
            x[row] = (x[row] - DotProduct.Of(Row(row)[..row], x.AsSpan(0, row))) / Row(row)[row];
        }

        for (int row = size - 1; row >= 0; row--)
        {
            x[row] /= Row(row)[row];
            TensorPrimitives.MultiplyAdd(Row(row)[..row], -x[row], x.AsSpan(0, row), x.AsSpan(0, row));
        }

        return x;
    }

    /// <summary>A row of the lower triangle L, where L L' is the matrix.</summary>
    public ReadOnlySpan<double> FactorRow(int row)
    {
        if (!isFactored)
        {
            Factor();
        }

        return Row(row);
    }

    /// <summary>The logarithm of the determinant, once <see cref="Solve"/> has been called.</summary>
    public double LogDeterminant() => 2 * Enumerable.Range(0, size).Sum(row => Math.Log(Row(row)[row]));

    /// <summary>A copy to add to. Make it before the first <see cref="Solve"/>.</summary>
    public SymmetricSystem Copy()
    {
        var copy = new SymmetricSystem(size);
        lower.CopyTo(copy.lower, 0);
        return copy;
    }

    private void Factor()
    {
        for (int row = 0; row < size; row++)
        {
            Span<double> values = Row(row);
            for (int column = 0; column <= row; column++)
            {
                double rest = values[column] - DotProduct.Of(values[..column], Row(column)[..column]);
                values[column] = column < row ? rest / Row(column)[column] : Math.Sqrt(rest);
            }
        }

        isFactored = true;
    }
}
