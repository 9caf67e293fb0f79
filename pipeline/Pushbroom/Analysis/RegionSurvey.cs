using System.Runtime.CompilerServices;
using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Stages;

namespace Pushbroom.Analysis;

/// <summary>
/// Finds the most uniform unsaturated region. It notes the mean and variance of a few bands in short cells of each line, and
/// then slides a window over the cells. Variance is judged against each band's scene mean, so dark water wins over bright cloud.
/// </summary>
internal sealed class RegionSurvey : IBlockSink
{
    private const int WantedPixels = 2304;
    private const int FewestPixels = Snr.FewestReliablePixels + 50;
    private const int WidestWindow = 96;
    private const int CellsPerWindow = 4;
    private const int MostCells = 300_000;
    private const int Probes = 4;
    private const int UnusableSteps = 200;

    private readonly CubeInfo info;
    private readonly Region area;
    private readonly int[] probeBands;
    private readonly int samplesPerCell;
    private readonly int cellsPerRow;
    private readonly int linesPerRow;
    private readonly int windowLines;
    private readonly Cell[] cells;

    /// <summary>Searches a part of the cube, or else all of it.</summary>
    public RegionSurvey(CubeInfo info, Region? within = null)
    {
        this.info = info;
        area = within ?? Region.Whole(info.Shape);
        (int lines, int samples) = (area.Lines, area.Samples);
        int[] usable = info.UsableBands();
        probeBands = [.. Enumerable.Range(0, Probes).Select(probe => usable[(3 + 2 * probe) * usable.Length / 10])];
        samplesPerCell = Math.Min(samples, Math.Clamp(samples / 3, 12, WidestWindow) / CellsPerWindow);

        // A small cube gives a smaller window, so that there is a choice, but not one too small to measure on.
        int widestNeeded = Math.Min(samples / CellsPerWindow, (FewestPixels - 1) / (lines * CellsPerWindow) + 1);
        samplesPerCell = Math.Max(samplesPerCell, widestNeeded);
        cellsPerRow = samples / samplesPerCell;
        int width = WindowCells * samplesPerCell;
        windowLines = Math.Min(lines, Math.Max((FewestPixels - 1) / width + 1, Math.Min(lines / 2, WantedPixels / width)));
        linesPerRow = (int)(((long)lines * cellsPerRow + MostCells - 1) / MostCells);
        cells = new Cell[(lines + linesPerRow - 1) / linesPerRow * cellsPerRow * Probes];
    }

    private int WindowCells => Math.Min(CellsPerWindow, cellsPerRow);

    public static Region Find(Cube cube)
    {
        var survey = new RegionSurvey(cube.Info);
        cube.Run(survey);
        return survey.Best();
    }

    /// <summary>Seeing a line twice does no harm, so the survey can listen in on any stage's input.</summary>
    public void Accept(LineBlock block)
    {
        for (int line = 0; line < block.Lines; line++)
        {
            int lineInArea = block.FirstLine + line - area.FirstLine;
            (int row, int rest) = Math.DivRem(lineInArea, linesPerRow);
            if (rest == 0 && lineInArea >= 0 && lineInArea < area.Lines)
            {
                Note(block.Line(line), block.LineQuality(line), cells.AsSpan(row * cellsPerRow * Probes, cellsPerRow * Probes));
            }
        }
    }

    /// <summary>Once all is seen: makes the cells unusable that a mask blanks in a product of the cube.</summary>
    public void PassOver(Mask mask, CubeInfo product)
    {
        if (product.Surface is not { } layer)
        {
            return;
        }

        PixelPosition InProduct(int line, int sample) => product.SensorGrid.FromParent(
            info.SensorGrid.ToParent(new PixelPosition(area.FirstLine + line, area.FirstSample + sample)));
        static int Nearest(double index, int count) => Math.Clamp((int)Math.Round(index), 0, count - 1);

        int[] samples = [.. Enumerable.Range(0, area.Samples).Select(at => Nearest(InProduct(0, at).Sample, layer.Samples))];
        for (int row = 0; row * linesPerRow < area.Lines; row++)
        {
            ReadOnlySpan<Surface> surfaces = layer.Line(Nearest(InProduct(row * linesPerRow, 0).Line, layer.Lines));
            for (int sample = 0; sample < cellsPerRow * samplesPerCell; sample++)
            {
                if (mask.IsUnwanted(surfaces[samples[sample]]))
                {
                    cells.AsSpan((row * cellsPerRow + sample / samplesPerCell) * Probes, Probes).Clear();
                }
            }
        }
    }

    /// <summary>The window on the Earth with the fewest unusable pixels and, among those, the least variance.</summary>
    public Region Best()
    {
        double[] weights = ProbeWeights();
        int windowRows = (windowLines + linesPerRow - 1) / linesPerRow;
        (double Unusable, double Variance, Region Window) best = (double.PositiveInfinity, 0, WindowAt(0, 0));
        bool IsBetter(double unusable, double variance) =>
            unusable < best.Unusable || (unusable == best.Unusable && variance < best.Variance);
        for (int row = 0; row * linesPerRow + windowLines <= area.Lines; row += Math.Max(1, windowRows / 4))
        {
            for (int cell = 0; cell + WindowCells <= cellsPerRow; cell++)
            {
                (double unusable, double variance) = Score(row, windowRows, cell, weights);
                if (IsBetter(unusable, variance))
                {
                    // Nothing is as uniform as space, so it ranks behind the worst of the ground.
                    Region window = WindowAt(row, cell);
                    unusable += Snr.CornersInSpace(info, window) * (UnusableSteps + 1);
                    best = IsBetter(unusable, variance) ? (unusable, variance, window) : best;
                }
            }
        }

        return best.Window;
    }

    private Region WindowAt(int row, int cell) => new Region(0, windowLines, 0, WindowCells * samplesPerCell)
        .Shifted(area.FirstLine + row * linesPerRow, area.FirstSample + cell * samplesPerCell);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Note(ReadOnlySpan<float> values, ReadOnlySpan<PixelQuality> quality, Span<Cell> row)
    {
        int bands = info.Shape.Bands;
        for (int index = 0; index < row.Length; index++)
        {
            int firstSample = area.FirstSample + index / Probes * samplesPerCell;
            int band = probeBands[index % Probes];
            double sum = 0, squares = 0;
            int count = 0;
            for (int sample = firstSample; sample < firstSample + samplesPerCell; sample++)
            {
                double value = values[sample * bands + band];
                if (!double.IsNaN(value) && (quality[sample] & PixelQuality.Saturated) == 0)
                {
                    (sum, squares, count) = (sum + value, squares + value * value, count + 1);
                }
            }

            row[index] = count == 0 ? default : new Cell(count, (float)(sum / count), (float)(squares - sum * sum / count));
        }
    }

    private double[] ProbeWeights()
    {
        double[] levels = new double[Probes];
        for (int i = 0; i < cells.Length; i++)
        {
            levels[i % Probes] += cells[i].Count * Math.Abs(cells[i].Mean - info.DarkLevel);
        }

        return Array.ConvertAll(levels, level => level > 0 ? 1 / (level * level) : 0);
    }

    private (double Unusable, double Variance) Score(int firstRow, int rows, int firstCell, double[] weights)
    {
        double pixels = rows * WindowCells * samplesPerCell;
        double unusable = 0, variance = 0;
        for (int probe = 0; probe < Probes; probe++)
        {
            double count = 0, sum = 0, squares = 0, flat = 0;
            for (int row = firstRow; row < firstRow + rows; row++)
            {
                for (int column = firstCell; column < firstCell + WindowCells; column++)
                {
                    Cell cell = cells[(row * cellsPerRow + column) * Probes + probe];
                    double cellSum = (double)cell.Count * cell.Mean;
                    (count, sum, squares) = (count + cell.Count, sum + cellSum, squares + cell.Scatter + cellSum * cell.Mean);

                    // No sensor gives a dozen equal values in a row: that is fill or clipping.
                    flat += cell is { Count: >= 12, Scatter: <= 0 } or { Mean: 0, Scatter: <= 0 } ? cell.Count : 0;
                }
            }

            unusable += pixels - count + flat;
            variance += count > 0 ? weights[probe] * (squares - sum * sum / count) / count : 0;
        }

        // A stray bad pixel is simply left out later, and must not outweigh uniformity.
        return (Math.Floor(unusable / (Probes * pixels) * UnusableSteps), variance);
    }

    /// <summary>The usable values of one band in one cell: their number, mean, and sum of squares about it.</summary>
    private readonly record struct Cell(int Count, float Mean, float Scatter);
}
