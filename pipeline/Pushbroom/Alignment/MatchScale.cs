using Pushbroom.Geometry;

namespace Pushbroom.Alignment;

/// <summary>Two captures' ground images, binned to cells of about one size: one level of a coarse-to-fine pyramid.</summary>
internal sealed class MatchScale
{
    private readonly Geolocation referenceGeolocation;
    private readonly PixelGrid referenceGrid;
    private readonly GreyImage referenceImage;

    public MatchScale((Overview View, GreyImage Ground) reference, (Overview View, GreyImage Ground) other, double cellM)
    {
        (GroundSampling first, GroundSampling second) = (reference.View.Sampling!, other.View.Sampling!);

        // Detail that only one of the two resolves cannot be matched.
        double alongM = Math.Max(cellM, Math.Max(first.AlongM, second.AlongM));
        double acrossM = Math.Max(cellM, Math.Max(first.AcrossM, second.AcrossM));
        referenceGeolocation = reference.View.Info.Geolocation!;
        referenceGrid = Cells(reference.View, alongM, acrossM);
        referenceImage = reference.Ground.Binned(referenceGrid);
        Grid = Cells(other.View, alongM, acrossM);
        Image = other.Ground.Binned(Grid);
        CellM = new Offset(Grid.LinesPerPixel * second.AlongM, Grid.SamplesPerPixel * second.AcrossM);
    }

    /// <summary>The cells, on the pixels of the capture being corrected.</summary>
    public PixelGrid Grid { get; }

    /// <summary>That capture on the cells.</summary>
    public GreyImage Image { get; }

    /// <summary>The true size of a cell.</summary>
    public Offset CellM { get; }

    /// <summary>
    /// What the cells, and a margin of more cells, would show of the reference if they lay where a geolocation says.
    /// </summary>
    public GreyImage Predict(Geolocation geolocation, int marginLines = 0, int marginSamples = 0)
    {
        var widened = new PixelGrid(Grid.Lines + 2 * marginLines, Grid.Samples + 2 * marginSamples, -marginLines, -marginSamples);
        return new PixelMap(geolocation, referenceGeolocation, Grid.Then(widened)).Pull(referenceImage, referenceGrid);
    }

    /// <summary>The tie that says: this cell shows what <paramref name="geolocation"/> expects some cells away.</summary>
    public TiePoint? Tie(Geolocation geolocation, PixelPosition cell, Offset shiftCells, Symmetric covarianceCells)
    {
        (double lines, double samples) = (Grid.LinesPerPixel, Grid.SamplesPerPixel);
        var covariancePx = new Symmetric(
            covarianceCells.Lines * lines * lines,
            covarianceCells.Mixed * lines * samples,
            covarianceCells.Samples * samples * samples);
        PixelPosition shown = ToPixel(cell + shiftCells);
        return geolocation.PixelToEarth(shown.Line, shown.Sample) is { } earthM ? new(ToPixel(cell), earthM, covariancePx) : null;
    }

    private static PixelGrid Cells(Overview view, double alongM, double acrossM)
    {
        (int lines, int samples, _) = view.Info.Shape;
        (int linesPerCell, int samplesPerCell) = (view.InPixels(alongM, lines).Lines, view.InPixels(acrossM, samples).Samples);
        return new PixelGrid(lines / linesPerCell, samples / samplesPerCell, 0, 0, linesPerCell, samplesPerCell);
    }

    private PixelPosition ToPixel(PixelPosition cell) => new(Grid.ParentLine(cell.Line), Grid.ParentSample(cell.Sample));
}
