namespace Pushbroom.Cubes;

/// <summary>What a user may give for a region: pixels, or an area on the ground. One of the two is set.</summary>
internal sealed record RegionOrArea(Region? Region, GroundArea? Area)
{
    /// <summary>What stands for either in the help.</summary>
    public const string Form = Region.Form + "|AREA";

    /// <summary>The pixels to measure in.</summary>
    public Region Inside(CubeInfo info) => Region ?? Area!.RegionInside(info);
}
