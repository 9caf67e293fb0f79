using Pushbroom.Geometry;

namespace Pushbroom.Alignment;

/// <summary>Two captures' ground images, binned to cells of about one size: one level of a coarse-to-fine pyramid.</summary>
internal sealed class MatchScale
{
    private readonly Geolocation referenceGeolocation;
    private readonly PixelGrid referenceGrid;
    private readonly GreyImage referenceImage;

    public MatchScale((Overview View, IImageLines Ground) reference, (Overview View, IImageLines Ground) other, double cellM)
    {
        (GroundSampling first, GroundSampling second) = (reference.View.Sampling!, other.View.Sampling!);

        // Detail that only one of the two resolves cannot be matched.
        double alongM = Math.Max(cellM, Math.Max(first.AlongM, second.AlongM));
        double acrossM = Math.Max(cellM, Math.Max(first.AcrossM, second.AcrossM));
        referenceGeolocation = reference.View.Info.Geolocation!;
        referenceGrid = first.Cells(referenceGeolocation, alongM, acrossM);
        referenceImage = reference.Ground.Binned(referenceGrid);
        Grid = second.Cells(other.View.Info.Geolocation!, alongM, acrossM);
        Image = other.Ground.Binned(Grid);
        CellM = new Offset(Grid.LinesPerPixel * second.AlongM, Grid.SamplesPerPixel * second.AcrossM);
    }

    /// <summary>The cells, on the pixels of the capture being corrected.</summary>
    public PixelGrid Grid { get; }

    /// <summary>That capture on the cells.</summary>
    public GreyImage Image { get; }

    /// <summary>The true size of a cell.</summary>
    public Offset CellM { get; }

    /// <summary>What the cells would show of the reference if they lay where a geolocation says.</summary>
    public GreyImage Predict(Geolocation geolocation) =>
        new PixelMap(geolocation, referenceGeolocation, Grid).Pull(referenceImage, referenceGrid);
}
