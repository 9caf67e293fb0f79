namespace Pushbroom.Mapping;

/// <summary>What the new lines of a refined stack reach. The figures are means over its ground.</summary>
public sealed record Refinement
{
    internal Refinement(int factor)
    {
        Factor = factor;
    }

    /// <summary>The stack's lines for each of the reference's.</summary>
    public int Factor { get; }

    /// <summary>The camera's blur along track that was assumed, as a full width at half maximum. The stack keeps it.</summary>
    public double BlurM { get; internal init; }

    /// <summary>From one of the reference's lines to the next.</summary>
    public double ReferenceSpacingM { get; internal init; }

    /// <summary>The widest gap that all the captures' lines leave between two of the reference's.</summary>
    public double SamplingM { get; internal init; }

    /// <summary>The share of the ground where the other captures fell on the reference's lines, and added nothing.</summary>
    public double SameLinesShare { get; internal init; }

    /// <summary>The share of the ground where no other capture could be used for detail.</summary>
    public double UnseenShare { get; internal init; }

    /// <summary>The new lines' noise over one capture's, in what makes up the detail.</summary>
    public double NoiseOnDetail { get; internal init; }

    /// <summary>The same where there is no detail to rebuild.</summary>
    public double NoiseOnSmoothGround { get; internal init; }
}
