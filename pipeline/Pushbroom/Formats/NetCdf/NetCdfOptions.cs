namespace Pushbroom.Formats;

/// <summary>Where the variables of a NetCDF product lie.</summary>
public enum NetCdfLayout
{
    /// <summary>In groups such as <c>products/</c> and <c>navigation/</c>, as in NTNU's files until 2026.</summary>
    Grouped,

    /// <summary>In the root group, as in NTNU's format 2.0. Only the metadata stays in groups.</summary>
    Flat,
}

/// <summary>How a NetCDF product is written.</summary>
public sealed record NetCdfOptions
{
    /// <summary>Whether the cube is shuffled and deflated. Either way is lossless.</summary>
    public bool Compresses { get; init; } = true;

    /// <summary>Whether the variables lie in groups or in the root.</summary>
    public NetCdfLayout Layout { get; init; }

    /// <summary>The options of the run, recorded in the product as they are.</summary>
    public string? OptionsRecord { get; init; }
}
