using System.Runtime.CompilerServices;
using Pushbroom.Alignment;
using Pushbroom.Geometry;
using Pushbroom.Kernels;

namespace Pushbroom.Mapping.Stacks;

/// <summary>How one of the reference's samples runs across another capture's lines, near a place between its own.</summary>
/// <param name="At">The place, in the other capture.</param>
/// <param name="LinesPerLine">How many of its lines pass for one of the reference's.</param>
/// <param name="SamplesPerLine">The same for its samples.</param>
internal readonly record struct Crossing(PixelPosition At, double LinesPerLine, double SamplesPerLine)
{
    /// <summary>The other capture's lines that are used around a place.</summary>
    public const int Taps = 4;

    public int FirstLine => (int)Math.Floor(At.Line) - 1;

    /// <summary>The place is a fraction of the way from a line of the reference to the next.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Crossing Of(PixelMap map, int line, double fraction, int sample)
    {
        int before = Math.Min(line, map.Grid.Lines - 2);
        (PixelPosition from, PixelPosition to) = (map[before, sample], map[before + 1, sample]);
        (double lines, double samples, double past) = (to.Line - from.Line, to.Sample - from.Sample, line - before + fraction);
        return new Crossing(new PixelPosition(from.Line + past * lines, from.Sample + past * samples), lines, samples);
    }

    /// <summary>From the place to one of the other capture's lines, in the reference's lines.</summary>
    [MethodImpl(Lanes.Inline)]
    public double DistanceTo(int otherLine) => (otherLine - At.Line) / LinesPerLine;

    [MethodImpl(Lanes.Inline)]
    public double SampleOn(int otherLine) => At.Sample + SamplesPerLine * DistanceTo(otherLine);
}
