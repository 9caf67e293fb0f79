using Pushbroom.Cubes;

namespace Pushbroom.Mapping.Stacks;

/// <summary>A stack with new lines between its own, computed as it is read. It does not own the captures.</summary>
/// <param name="info">With <paramref name="factor"/> times the lines.</param>
/// <param name="stack">Gives every line that the reference has.</param>
/// <param name="reference">Before stacking.</param>
/// <param name="planner">Knows the other captures.</param>
/// <param name="fusion">With a basis, whatever the stack's method.</param>
/// <param name="factor">The lines for each of the reference's.</param>
internal sealed class RefinedCube(CubeInfo info, Cube stack, Cube reference, GapPlanner planner, Fusion fusion, int factor)
    : Cube(info)
{
    public override void Read(LineBlock block)
    {
        int[] lines = [.. Enumerable.Range(block.FirstLine, block.Lines)];
        CopyStacked(block, Array.FindAll(lines, line => line % factor == 0));
        MakeNew(block, Array.FindAll(lines, line => line % factor != 0));
    }

    private void CopyStacked(LineBlock block, int[] lines)
    {
        if (lines.Length == 0)
        {
            return;
        }

        using LineBlock stacked = stack.ReadLines(lines[0] / factor, lines.Length);
        for (int index = 0; index < lines.Length; index++)
        {
            stacked.Line(index).CopyTo(block.Line(lines[index] - block.FirstLine));
            stacked.LineQuality(index).CopyTo(block.LineQuality(lines[index] - block.FirstLine));
        }
    }

    private void MakeNew(LineBlock block, int[] lines)
    {
        if (lines.Length == 0)
        {
            return;
        }

        List<GapPlan>[] plans = Array.ConvertAll(lines, line => planner.Plan(line / factor, Fraction(line)));
        (GapPlan top, GapPlan bottom) = (plans[0][0], plans[^1][0]);
        using LineBlock own = reference.ReadLines(top.FirstOwnLine, bottom.FirstOwnLine + bottom.OwnLines - top.FirstOwnLine);
        using var fuser = new Fuser(fusion.Noise, fusion.Basis);
        var windows = new LineBlock?[planner.Looks.Length];
        try
        {
            foreach (var uses in plans.SelectMany(line => line).SelectMany(plan => plan.Looks).GroupBy(used => used.Index))
            {
                (int first, int end) = (uses.Min(used => used.FirstLine), uses.Max(used => used.FirstLine) + Crossing.Taps);
                windows[uses.Key] = planner.Looks[uses.Key].Look.Overlay.Cube.ReadLines(first, end - first);
            }

            var maker = new GapLine(own, windows, planner.Looks, fusion.Noise);
            foreach ((int line, List<GapPlan> stretches) in lines.Zip(plans))
            {
                int inBlock = line - block.FirstLine;
                maker.Fill(line / factor, Fraction(line), stretches, fuser, block.Line(inBlock), block.LineQuality(inBlock));
            }
        }
        finally
        {
            Array.ForEach(windows, window => window?.Dispose());
        }
    }

    private double Fraction(int line) => (double)(line % factor) / factor;
}
