using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Alignment;

/// <summary>
/// The first, coarse step: scores every roll and pitch within reach. A turn shifts the parts of a slanted or slewed capture by
/// different amounts, so each part is correlated on its own, and the parts are added up by angle.
/// </summary>
internal sealed class TurnSearch
{
    private const int MostReachCells = 64;
    private const int LeastPartCells = 16;
    private const int MostStretches = 8;
    private const int MostPartsAcross = 3;

    private readonly Steering steering;
    private readonly PixelGrid cells;
    private readonly Part[] parts;
    private readonly (double Roll, double Pitch) stepRad;
    private readonly (int Roll, int Pitch) reachSteps;

    private TurnSearch(Steering steering, PixelGrid cells, Part[] parts, double reachRad)
    {
        (this.steering, this.cells, this.parts) = (steering, cells, parts);
        double StepRad(Func<Part, Offset> perRad) => 1 / Statistics.Median(Array.ConvertAll(parts, part => perRad(part).Length));
        int Steps(double eachRad) => (int)Math.Clamp(Math.Ceiling(reachRad / eachRad), 1, MostReachCells);
        stepRad = (StepRad(part => part.PerRollRad), StepRad(part => part.PerPitchRad));
        reachSteps = (Steps(stepRad.Roll), Steps(stepRad.Pitch));
    }

    /// <summary>The best turn and how it stands out; null if no turn within reach brings the reference into view.</summary>
    public static (AttitudeFit Fit, Peak Peak)? Find(
        EdgePicture capture, IEdgeReference reference, EdgeScale scale, double reachRad)
    {
        PixelGrid cells = capture.Cells(scale);
        if (PartsOf(capture.Steering, cells, reachRad / 4) is not [_, ..] parts)
        {
            return null;
        }

        var search = new TurnSearch(capture.Steering, cells, parts, reachRad);
        ShiftWindow window = search.Window();
        EdgeField drawn = reference.Draw(capture.Steering.Telemetry, window.Around(cells), scale);
        return Peak.Of(search.Score(capture.Edges(scale), drawn, window)) is { } peak ? (search.FitTo(peak), peak) : null;
    }

    private static Part[] PartsOf(Steering steering, PixelGrid cells, double probeRad)
    {
        Geolocation[] probes = Array.ConvertAll(
            [Vector3D.UnitX, -Vector3D.UnitX, Vector3D.UnitY, -Vector3D.UnitY], axis => steering.Turned(axis * probeRad));
        int stretches = Math.Clamp(cells.Lines / LeastPartCells, 1, MostStretches);
        int across = Math.Clamp(cells.Samples / LeastPartCells, 1, MostPartsAcross);
        var parts = new List<Part>();
        for (int index = 0; index < stretches * across; index++)
        {
            (int row, int column) = Math.DivRem(index, across);
            var tile = new Region(
                row * cells.Lines / stretches,
                (row + 1) * cells.Lines / stretches,
                column * cells.Samples / across,
                (column + 1) * cells.Samples / across);
            PixelPosition middle = cells.ToParent(tile.Middle());
            PixelPosition Shown(int probe) =>
                probes[probe].PixelToEarth(middle.Line, middle.Sample) is { } earthM
                && steering.Telemetry.EarthToPixel(earthM, middle) is { } pixel
                    ? cells.FromParent(pixel)
                    : new PixelPosition(double.NaN, double.NaN);
            Offset PerRad(int probe) => Offset.Between(Shown(probe + 1), Shown(probe)) * (0.5 / probeRad);
            parts.Add(new Part(tile, steering.PhaseAt(middle.Line), PerRad(0), PerRad(2)));
        }

        return [.. parts.FindAll(part => double.IsFinite(part.PerRollRad.Length + part.PerPitchRad.Length))];
    }

    private Offset ShiftCells(Part part, double rollSteps, double pitchSteps) =>
        part.PerRollRad * (rollSteps * stepRad.Roll) + part.PerPitchRad * (pitchSteps * stepRad.Pitch);

    private ShiftWindow Window()
    {
        int Reach(Func<Offset, double> axis) => (int)Math.Min(1.5 * MostReachCells, parts.Max(part =>
            Math.Abs(axis(ShiftCells(part, reachSteps.Roll, 0))) + Math.Abs(axis(ShiftCells(part, 0, reachSteps.Pitch)))));
        return ShiftWindow.Reaching(Reach(shift => shift.Lines), Reach(shift => shift.Samples));
    }

    /// <summary>For each stretch of the scan, the sums at every turn: pitch down the lines, and roll along the samples.</summary>
    private StretchScores[] Score(EdgeField seen, EdgeField drawn, ShiftWindow window)
    {
        Part[][] stretches = [.. parts.GroupBy(part => part.Tile.FirstLine).Select(group => group.ToArray())];
        var scores = new StretchScores[stretches.Length];
        Parallelism.For(stretches.Length, index =>
        {
            scores[index] = new StretchScores(stretches[index][0].Phase, 2 * reachSteps.Pitch + 1, 2 * reachSteps.Roll + 1);
            foreach (Part part in stretches[index])
            {
                if (seen.Correlate(part.Tile, drawn, window) is var (agreement, variance))
                {
                    scores[index].Add(agreement, variance, ShiftCells(part, 0, 1), ShiftCells(part, 1, 0));
                }
            }
        });
        return scores;
    }

    /// <summary>The search took shifts to grow evenly with the angle; a fit to those shifts gives the exact turn.</summary>
    private AttitudeFit FitTo(Peak peak)
    {
        TiePoint? Tie(Part part)
        {
            Offset steps = peak.Steps + peak.DriftSteps * part.Phase;
            Offset shift = ShiftCells(part, rollSteps: steps.Samples, pitchSteps: steps.Lines);
            return TiePoint.OfCell(steering.Telemetry, cells, part.Tile.Middle(), shift, Symmetric.Independent(new(0.5, 0.5)));
        }

        TiePoint[] ties = [.. parts.Select(Tie).OfType<TiePoint>()];
        var start = new AttitudeFit(steering, DriftRad: peak.DriftSteps == default ? null : new Vector3D());
        return start.Improved(ties).Improved(ties);
    }

    /// <summary>A rectangle of cells, and how many cells away lies the ground that it shows after a turn.</summary>
    private sealed record Part(Region Tile, double Phase, Offset PerRollRad, Offset PerPitchRad);
}
