using Pushbroom.Mapping.Maps;

namespace Pushbroom.Mapping;

/// <summary>How one capture of a mosaic was registered on another.</summary>
public sealed record MosaicSeam
{
    internal MosaicSeam(int capture, int reference, RegistrationResult registration, SeamOverlap overlap)
    {
        (Capture, Reference, Registration, Overlap) = (capture, reference, registration, overlap);
    }

    /// <summary>The one that was moved, counted from 0 in the order given.</summary>
    public int Capture { get; }

    /// <summary>The one it was moved onto.</summary>
    public int Reference { get; }

    /// <summary>How well they met.</summary>
    public RegistrationResult Registration { get; }

    /// <summary>The reference's signal over the capture's, as both were given; null without clear ground in common.</summary>
    public double? BrightnessFactor => Overlap.BrightnessFactor;

    internal SeamOverlap Overlap { get; }
}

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
    public IReadOnlyList<string> Warnings => TypedWarnings.Texts();

    /// <summary>The same warnings, each with its kind.</summary>
    public IReadOnlyList<Warning> TypedWarnings { get; internal init; } = [];
}
