using System.Runtime.CompilerServices;
using Pushbroom.Kernels;

namespace Pushbroom.Cubes;

/// <summary>The stored values that a file calls valid, both ends included. All others are no-data.</summary>
internal sealed record ValidRange(double Least, double Most)
{
    /// <summary>One range for a cube of several parts. It is null, as for no limits, unless every part has one.</summary>
    public static ValidRange? Spanning(IReadOnlyList<ValidRange?> ranges) => ranges.Contains(null)
        ? null
        : new ValidRange(ranges.Min(range => range!.Least), ranges.Max(range => range!.Most));

    /// <summary>Turns the stored values outside it into NaN, and counts them.</summary>
    [MethodImpl(Lanes.Hot)]
    public int Blank(Span<float> stored)
    {
        (float least, float most) = ((float)Least, (float)Most);
        int outside = 0;
        foreach (ref float value in stored)
        {
            if (value < least || value > most)
            {
                value = float.NaN;
                outside++;
            }
        }

        return outside;
    }

    public override string ToString() => Invariant($"{(float)Least} to {(float)Most}");
}
