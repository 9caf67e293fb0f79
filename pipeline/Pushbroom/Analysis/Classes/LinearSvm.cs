using System.Numerics.Tensors;
using Pushbroom.Kernels;

namespace Pushbroom.Analysis;

/// <summary>
/// A linear support vector machine: it minimises Σ max(0, 1 - side × weights · row)² + Σ penalty × weight², by the finite Newton
/// method of Keerthi and DeCoste. Each row ends in a 1, whose weight is the bias.
/// </summary>
internal sealed class LinearSvm(double[][] rows, int[] sides)
{
    private const int MostSteps = 40;
    private const double Tolerance = 1e-3;

    public double[] Fit(double[] penalties, double[] start)
    {
        double[] weights = start;
        double cost = Cost(weights, penalties);
        for (int step = 0; step < MostSteps; step++)
        {
            double[] trial = NewtonPoint(weights, penalties);
            double trialCost = Cost(trial, penalties);
            for (int halvings = 0; !(trialCost <= cost) && halvings < 12; halvings++)
            {
                TensorPrimitives.Lerp(weights, trial, 0.5, trial);
                trialCost = Cost(trial, penalties);
            }

            if (!(trialCost < (1 - Tolerance) * cost))
            {
                return trialCost < cost ? trial : weights;
            }

            (weights, cost) = (trial, trialCost);
        }

        return weights;
    }

    /// <summary>The sum of the squared shortfalls from the margin.</summary>
    public double Loss(double[] weights)
    {
        double loss = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            double shortfall = Math.Max(0, Shortfall(i, weights));
            loss += shortfall * shortfall;
        }

        return loss;
    }

    private double Shortfall(int row, double[] weights) => 1 - sides[row] * DotProduct.Of(rows[row], weights);

    private double Cost(double[] weights, double[] penalties) =>
        Loss(weights) + weights.Zip(penalties, (weight, penalty) => penalty * weight * weight).Sum();

    /// <summary>The ridge regression on the rows that are inside the margin now.</summary>
    private double[] NewtonPoint(double[] weights, double[] penalties)
    {
        var system = new SymmetricSystem(weights.Length);
        double[] right = new double[weights.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            if (Shortfall(i, weights) > 0)
            {
                system.AddOuter(rows[i]);
                TensorPrimitives.MultiplyAdd(rows[i], (double)sides[i], right, right);
            }
        }

        for (int i = 0; i < penalties.Length; i++)
        {
            system.AddToDiagonal(i, penalties[i]);
        }

        return system.Solve(right);
    }
}
