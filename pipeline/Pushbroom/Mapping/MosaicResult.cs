namespace Pushbroom.Mapping;

/// <summary>How one capture of a mosaic was registered on another.</summary>
/// <param name="Capture">The one that was moved, counted from 0 in the order given.</param>
/// <param name="Reference">The one it was moved onto.</param>
/// <param name="Registration">How well they met.</param>
public sealed record MosaicSeam(int Capture, int Reference, RegistrationResult Registration);

/// <summary>A map that was written.</summary>
public sealed record MosaicResult
{
    internal MosaicResult()
    {
    }

    /// <summary>The coordinate system's name.</summary>
    public string CoordinateSystem { get; internal init; } = "";

    /// <summary>Its EPSG code.</summary>
    public int EpsgCode { get; internal init; }

    /// <summary>The width in cells.</summary>
    public int Columns { get; internal init; }

    /// <summary>The height in cells.</summary>
    public int Rows { get; internal init; }

    /// <summary>The side of a cell.</summary>
    public double ResolutionM { get; internal init; }

    /// <summary>The first capture's bands that it shows.</summary>
    public IReadOnlyList<int> Bands { get; internal init; } = [];

    /// <summary>The longest unbroken stretch of covered ground, square to the scan, through the middle of any capture.</summary>
    public double SwathKm { get; internal init; }

    /// <summary>The ground that has data; overlaps count once.</summary>
    public double AreaKm2 { get; internal init; }

    /// <summary>One for each capture that was registered on another.</summary>
    public IReadOnlyList<MosaicSeam> Seams { get; internal init; } = [];

    /// <summary>What the user should know about the map. The captures' own warnings are not repeated.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}
