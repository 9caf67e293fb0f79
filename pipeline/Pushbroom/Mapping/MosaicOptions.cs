namespace Pushbroom.Mapping;

/// <summary>The coordinates of a map, on WGS 84.</summary>
public enum MapCoordinates
{
    /// <summary>The UTM zone of the map's centre; north of 84° N and south of 80° S, Universal Polar Stereographic.</summary>
    Utm,

    /// <summary>Latitude and longitude.</summary>
    LatLon,
}

/// <summary>What a map shows, and on what grid.</summary>
public sealed record MosaicOptions
{
    /// <summary>The grid's coordinates.</summary>
    public MapCoordinates Coordinates { get; init; }

    /// <summary>The side of a cell on the ground. Without it, the finest spacing of the captures' pixels.</summary>
    public double? ResolutionM { get; init; }

    /// <summary>The bands to write as values, counted from 0. Without them the map is an 8-bit RGB picture.</summary>
    public IReadOnlyList<int>? Bands { get; init; }

    /// <summary>The picture's red, green and blue. Without them it is in true colour.</summary>
    public IReadOnlyList<double>? RgbWavelengthsNm { get; init; }

    /// <summary>Whether captures that overlap are registered by their content.</summary>
    public bool Registers { get; init; } = true;

    /// <summary>Whether each registered capture is scaled, band by band, to the brightness of the first.</summary>
    public bool MatchesBrightness { get; init; }

    internal void Validate()
    {
        OptionException.ThrowIfOutside("The resolution in metres", ResolutionM ?? 1, 1e-6, 1e6);
        OptionException.ThrowIfOutside("The number of bands to map", Bands?.Count ?? 1, 1, Cubes.CubeShape.MostBands);
        if (Bands is not null && RgbWavelengthsNm is not null)
        {
            throw new OptionException("A map holds either chosen bands or an RGB picture: give --bands or --rgb, not both.");
        }

        if (MatchesBrightness && !Registers)
        {
            throw new OptionException("Brightness is matched on registered ground: give --match-brightness or --no-register.");
        }
    }
}
