namespace Pushbroom.Geometry;

/// <summary>The contents of a TLE or an OMM: mean elements in TEME, which have meaning only to SGP4.</summary>
public sealed record MeanElements
{
    /// <summary>The satellite's name, or empty.</summary>
    public string Name { get; init; } = "";

    /// <summary>The NORAD catalogue number.</summary>
    public int CatalogueNumber { get; init; }

    /// <summary>The international designator, such as 2022-002BX, or empty.</summary>
    public string Designator { get; init; } = "";

    /// <summary>The time at which the elements hold.</summary>
    public required Instant Epoch { get; init; }

    /// <summary>Kozai's mean motion.</summary>
    public required double MeanMotionRevPerDay { get; init; }

    /// <summary>0 for a circle.</summary>
    public required double Eccentricity { get; init; }

    /// <summary>0 to 180.</summary>
    public required double InclinationDeg { get; init; }

    /// <summary>The right ascension of the ascending node.</summary>
    public required double AscendingNodeDeg { get; init; }

    /// <summary>From the ascending node to perigee.</summary>
    public required double ArgumentOfPerigeeDeg { get; init; }

    /// <summary>From perigee, at the epoch.</summary>
    public required double MeanAnomalyDeg { get; init; }

    /// <summary>The drag term B*.</summary>
    public double DragPerEarthRadius { get; init; }

    internal string Label => Name.Length > 0 ? Name : Invariant($"satellite {CatalogueNumber}");
}
