using Pushbroom.Cubes;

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
    internal static readonly OptionKey BandsKey = new(
        "map_bands", "MosaicOptions.Bands", "LIST",
        $"The product's bands to map as values: {BandList.Examples}. Default: a picture.");

    internal static readonly OptionKey GridKey = new(
        "map_grid", "MosaicOptions.Coordinates", ["utm", "latlon"], "The map's coordinates. Default: utm.");

    internal static readonly OptionKey ResolutionKey = new(
        "map_resolution", "MosaicOptions.ResolutionM", "M",
        "The side of the map's cells in metres. Default: the finest pixel spacing.")
    {
        Range = (1e-6, 1e6),
    };

    internal static readonly OptionKey RegisterKey = new(
        "register", "MosaicOptions.Registers = false", placeholder: null,
        "Trust the geolocation; do not match overlaps by their content.")
    {
        IsOnByDefault = true,
    };

    internal static readonly OptionKey BrightnessKey = new(
        "match_brightness", "MosaicOptions.MatchesBrightness", placeholder: null,
        "Scale each band of the other captures to meet the first. Default: each keeps its values.");

    /// <summary>Those that the map of a single capture has too.</summary>
    internal static readonly OptionKey[] Keys = [BandsKey, GridKey, ResolutionKey];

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

    /// <summary>The bands to write as values, as the user named them. <see cref="For"/> finds them in a cube.</summary>
    internal BandList? NamedBands { get; init; }

    /// <summary>The options as flags or a recipe give them.</summary>
    internal static MosaicOptions From(OptionValues values)
    {
        BandList? bands = values.Parsed(BandsKey, BandList.Parse);
        return new MosaicOptions
        {
            Coordinates = values.Choice<MapCoordinates>(GridKey) ?? MapCoordinates.Utm,
            ResolutionM = values.Number(ResolutionKey),
            Bands = bands?.Indices,
            NamedBands = bands,
        };
    }

    /// <summary>For a map whose first cube is this. An index or classes make no picture, so they are values.</summary>
    internal MosaicOptions For(CubeInfo info) => info.Quantity is Quantity.Index or Quantity.Classes
        ? this with { Bands = Bands ?? NamedBands?.In(info) ?? [0], RgbWavelengthsNm = null }
        : this with { Bands = Bands ?? NamedBands?.In(info) };

    internal void Validate()
    {
        ResolutionKey.Check(ResolutionM);
        OptionException.ThrowIfOutside("The number of bands to map", Bands?.Count ?? 1, 1, CubeShape.MostBands);
        if ((Bands is not null || NamedBands is not null) && RgbWavelengthsNm is not null)
        {
            throw new OptionException("A map holds either chosen bands or an RGB picture, not both.");
        }

        if (MatchesBrightness && !Registers)
        {
            throw new OptionException($"Brightness is matched on registered ground: give {BrightnessKey} or {RegisterKey}.");
        }
    }
}
