namespace Pushbroom.Analysis;

/// <summary>A model trained on all the labels, and how well its kind does on pixels that were held out.</summary>
public sealed class TrainingResult
{
    internal TrainingResult(ClassModel model, int pixels, int[][] confusion, IReadOnlyList<Warning> warnings) =>
        (Model, Pixels, Confusion, TypedWarnings) = (model, pixels, confusion, warnings);

    /// <summary>The classifier.</summary>
    public ClassModel Model { get; }

    /// <summary>The labelled pixels it learnt from.</summary>
    public int Pixels { get; }

    /// <summary>Held-out pixels by true class (rows) and class given (columns), in the order of the model's classes.</summary>
    public IReadOnlyList<IReadOnlyList<int>> Confusion { get; }

    /// <summary>The share of held-out pixels that got their own class, from 0 to 1; NaN if none could be held out.</summary>
    public double HeldOutAccuracy => (double)Confusion.Select((row, index) => row[index]).Sum() / Confusion.Sum(row => row.Sum());

    /// <summary>What was left out, and why.</summary>
    public IReadOnlyList<string> Warnings => TypedWarnings.Texts();

    /// <summary>The same warnings, each with its kind.</summary>
    public IReadOnlyList<Warning> TypedWarnings { get; }
}
