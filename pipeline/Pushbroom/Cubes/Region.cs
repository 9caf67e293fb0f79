using System.Globalization;
using Pushbroom.Geometry;

namespace Pushbroom.Cubes;

/// <summary>A rectangle of pixels. Indices start at 0 and the ends are excluded.</summary>
/// <param name="FirstLine">The first line inside.</param>
/// <param name="EndLine">The first line past it.</param>
/// <param name="FirstSample">The first sample inside.</param>
/// <param name="EndSample">The first sample past it.</param>
public sealed record Region(int FirstLine, int EndLine, int FirstSample, int EndSample)
{
    /// <summary>What stands for a region in the help.</summary>
    internal const string Form = "L0:L1,S0:S1";

    /// <summary>The number of lines.</summary>
    public int Lines => EndLine - FirstLine;

    /// <summary>The number of samples.</summary>
    public int Samples => EndSample - FirstSample;

    /// <summary>Reads <c>LINE0:LINE1,SAMPLE0:SAMPLE1</c>.</summary>
    /// <exception cref="OptionException">The text is not of that form, or the region is empty.</exception>
    public static Region Parse(string text)
    {
        string[][] axes = Array.ConvertAll(text.Split(','), axis => axis.Split(':', StringSplitOptions.TrimEntries));
        if (axes is [[var line0, var line1], [var sample0, var sample1]])
        {
            var region = new Region(Index(line0), Index(line1), Index(sample0), Index(sample1));
            if (region is { FirstLine: >= 0, FirstSample: >= 0, Lines: > 0, Samples: > 0 })
            {
                return region;
            }
        }

        throw new OptionException(
            $"'{text}' is not a region", "Write LINE0:LINE1,SAMPLE0:SAMPLE1, ends excluded, such as 100:140,200:320.");
    }

    /// <summary>The form that <see cref="Parse"/> reads.</summary>
    public override string ToString() => Invariant($"{FirstLine}:{EndLine},{FirstSample}:{EndSample}");

    internal static Region Whole(CubeShape shape) => new(0, shape.Lines, 0, shape.Samples);

    internal PixelPosition Middle() => new((FirstLine + EndLine - 1) / 2.0, (FirstSample + EndSample - 1) / 2.0);

    /// <summary>The smallest region that holds both.</summary>
    internal Region Joined(Region? other) => other is null ? this : new(
        Math.Min(FirstLine, other.FirstLine), Math.Max(EndLine, other.EndLine),
        Math.Min(FirstSample, other.FirstSample), Math.Max(EndSample, other.EndSample));

    internal bool Holds(Region other) => Joined(other) == this;

    internal Region Shifted(int lines, int samples) =>
        new(FirstLine + lines, EndLine + lines, FirstSample + samples, EndSample + samples);

    internal void ThrowIfOutside(CubeInfo info)
    {
        bool isEmpty = Lines < 1 || Samples < 1;
        if (isEmpty || FirstLine < 0 || FirstSample < 0 || EndLine > info.Shape.Lines || EndSample > info.Shape.Samples)
        {
            throw info.Refusal($"the region {this} does not lie in the cube", $"Choose one within {Whole(info.Shape)}.");
        }
    }

    private static int Index(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int index) ? index : -1;
}
