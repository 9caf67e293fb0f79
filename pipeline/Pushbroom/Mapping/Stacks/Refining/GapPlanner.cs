using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Mapping.Stacks;

/// <summary>One of the other captures, as refining sees it.</summary>
/// <param name="Look">Its place, brightness and noise.</param>
/// <param name="HasTrueDetail">Per pixel of the reference.</param>
/// <param name="Weight">Beside the reference's 1.</param>
internal sealed record GapLook(Look Look, bool[] HasTrueDetail, double Weight);

/// <summary>
/// The lines that make a stretch of a new line, and their weights at its two ends: first the reference's, then
/// <see cref="Crossing.Taps"/> of each look. Sharp weights rebuild detail; smooth ones interpolate and average, for the least
/// noise.
/// </summary>
internal sealed record GapPlan(int FirstSample, int EndSample, int FirstOwnLine, int OwnLines, (int Index, int FirstLine)[] Looks)
{
    public (float Sharp, float Smooth)[] AtFirst { get; init; } = [];

    public (float Sharp, float Smooth)[] AtLast { get; init; } = [];

    /// <summary>At its first sample: the widest gap between lines with true detail, in the reference's lines.</summary>
    public double WidestGap { get; init; }
}

/// <summary>Decides, from geometry alone, how each part of a new line is made.</summary>
internal sealed class GapPlanner(CubeShape shape, GapLook[] looks, LineKriging kriging)
{
    /// <summary>The reference's lines that are used on each side of a gap.</summary>
    public const int Reach = 3;

    private const int MostSamples = 32;

    // Weights are linear within a stretch, so a look's lines may only shift so far along it.
    private const double MostShiftLines = 0.2;

    // A look whose lines cross the reference's steeply has its blur in another direction.
    private const double MostShiftPerSample = 0.05;
    private const double LeastLinesPerLine = 0.3;

    private enum Role : byte
    {
        None,
        LowersNoise,
        AddsDetail,
    }

    public GapLook[] Looks => looks;

    /// <summary>The stretches of the new line that lies a fraction of the way from one of the reference's to the next.</summary>
    [MethodImpl(Lanes.Hot)]
    public List<GapPlan> Plan(int line, double fraction)
    {
        var plans = new List<GapPlan>();
        var roles = new Role[looks.Length];
        var starts = new Crossing[looks.Length];
        for (int first = 0, end; first < shape.Samples; first = end)
        {
            for (int look = 0; look < looks.Length; look++)
            {
                roles[look] = RoleOf(look, line, fraction, first, out starts[look]);
            }

            end = first + 1;
            while (end < Math.Min(shape.Samples, first + MostSamples) && Continues(roles, starts, line, fraction, end))
            {
                end++;
            }

            plans.Add(Weigh(roles, starts, line, fraction, first, end));
        }

        return plans;
    }

    private static float Tap(TapWeights weights, int index) => index switch
    {
        0 => weights.Before,
        1 => weights.Left,
        2 => weights.Right,
        _ => weights.After,
    };

    private static double WidestGap(List<double> distances, double fraction)
    {
        double[] inside =
            [-fraction, 1 - fraction, .. distances.FindAll(distance => distance > -fraction && distance < 1 - fraction)];
        Array.Sort(inside);
        return inside.Skip(1).Select((distance, before) => distance - inside[before]).Max();
    }

    [MethodImpl(Lanes.Hot)]
    private bool Continues(Role[] roles, Crossing[] starts, int line, double fraction, int sample)
    {
        for (int look = 0; look < looks.Length; look++)
        {
            if (RoleOf(look, line, fraction, sample, out Crossing here) != roles[look]
                || (roles[look] != Role.None && Math.Abs(here.At.Line - starts[look].At.Line) > MostShiftLines))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(Lanes.Hot)]
    private Role RoleOf(int index, int line, double fraction, int sample, out Crossing crossing)
    {
        (Overlay overlay, bool[] hasDetail) = (looks[index].Look.Overlay, looks[index].HasTrueDetail);
        (int above, int below) = (line * shape.Samples + sample, Math.Min(line + 1, shape.Lines - 1) * shape.Samples + sample);
        crossing = Crossing.Of(overlay.Map, line, fraction, sample);
        int beside = sample > 0 ? sample - 1 : Math.Min(1, shape.Samples - 1);
        double shift = overlay.Map[line, beside].Line - overlay.Map[line, sample].Line;
        bool isUsable = Math.Abs(crossing.LinesPerLine) >= LeastLinesPerLine && Math.Abs(shift) <= MostShiftPerSample
            && crossing.At.Line >= 1 && crossing.At.Line < overlay.Cube.Info.Shape.Lines - 2;
        return !isUsable ? Role.None
            : hasDetail[above] && hasDetail[below] ? Role.AddsDetail
            : overlay.IsUsed[above] && overlay.IsUsed[below] ? Role.LowersNoise
            : Role.None;
    }

    private GapPlan Weigh(Role[] roles, Crossing[] starts, int line, double fraction, int first, int end)
    {
        int top = Math.Max(0, line + 1 - Reach);
        var used = new List<(int Index, int FirstLine)>();
        for (int look = 0; look < looks.Length; look++)
        {
            if (roles[look] != Role.None)
            {
                used.Add((look, starts[look].FirstLine));
            }
        }

        var plan = new GapPlan(first, end, top, Math.Min(shape.Lines, line + 1 + Reach) - top, [.. used]);
        var distances = new List<double>();
        (float, float)[] atFirst = WeighAt(plan, roles, line, fraction, first, distances);
        return plan with
        {
            AtFirst = atFirst,
            WidestGap = WidestGap(distances, fraction),
            AtLast = end - first == 1 || used.Count == 0 ? atFirst : WeighAt(plan, roles, line, fraction, end - 1, []),
        };
    }

    [MethodImpl(Lanes.Hot)]
    private (float Sharp, float Smooth)[] WeighAt(
        GapPlan plan, Role[] roles, int line, double fraction, int sample, List<double> distances)
    {
        var weights = new (float Sharp, float Smooth)[plan.OwnLines + Crossing.Taps * plan.Looks.Length];
        Span<int> captures = stackalloc int[weights.Length], slots = stackalloc int[weights.Length];
        double total = 1;
        Array.ForEach(plan.Looks, used => total += looks[used.Index].Weight);
        for (int own = 0; own < plan.OwnLines; own++)
        {
            slots[own] = own;
            distances.Add(plan.FirstOwnLine + own - line - fraction);
        }

        for (int tap = 0; tap < Crossing.Taps; tap++)
        {
            int slot = Math.Clamp(line - 1 + tap - plan.FirstOwnLine, 0, plan.OwnLines - 1);
            weights[slot].Smooth += (float)(Tap(TapWeights.Cubic((float)fraction), tap) / total);
        }

        int next = plan.OwnLines;
        foreach ((int index, int firstLine) in plan.Looks)
        {
            var crossing = Crossing.Of(looks[index].Look.Overlay.Map, line, fraction, sample);
            TapWeights cubic = TapWeights.Cubic((float)(crossing.At.Line - firstLine - 1));
            for (int tap = 0; tap < Crossing.Taps; tap++, next++)
            {
                weights[next].Smooth = (float)(Tap(cubic, tap) * looks[index].Weight / total);
                if (roles[index] == Role.AddsDetail)
                {
                    (captures[distances.Count], slots[distances.Count]) = (index + 1, next);
                    distances.Add(crossing.DistanceTo(firstLine + tap));
                }
            }
        }

        double[] sharp = kriging.Weights(CollectionsMarshal.AsSpan(distances), captures);
        for (int tap = 0; tap < sharp.Length; tap++)
        {
            weights[slots[tap]].Sharp = (float)sharp[tap];
        }

        return weights;
    }
}
