namespace Pushbroom.Cubes;

/// <summary>What is known of one band.</summary>
public sealed record Band
{
    /// <summary>The centre.</summary>
    public double? WavelengthNm { get; init; }

    /// <summary>The full width at half maximum.</summary>
    public double? FwhmNm { get; init; }

    /// <summary>The name its file gave it.</summary>
    public string? Name { get; init; }

    /// <summary>Whether it is uncalibrated or on a bad-band list. Quicklooks, searches and quality flags pass over it.</summary>
    public bool IsBad { get; init; }
}
