using Pushbroom.Alignment;
using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Mapping;

/// <summary>
/// Registers one capture on another by image content: first as an attitude correction, from the directions of edges, then
/// locally for relief, from brightness, where the two are alike enough.
/// </summary>
public static class Registration
{
    // Each capture's telemetry may be a degree off, and the two in opposite directions.
    private const double ReachDeg = 2.1;
    private const double WantedResidualPx = 0.25;

    /// <summary>
    /// Reads both cubes once. Captures that share no ground are no error: see <see cref="RegistrationResult.Overlaps"/>.
    /// </summary>
    /// <exception cref="BadFileException">A capture has no geolocation.</exception>
    public static RegistrationResult Align(Cube reference, Cube other)
    {
        ThrowIfNotLocated(reference.Info);
        ThrowIfNotLocated(other.Info);
        return Align(Overview.Of(reference), Overview.Of(other));
    }

    /// <summary>For callers that register a capture more than once, and need read it only once.</summary>
    internal static RegistrationResult Align(Overview reference, Overview other) => AlignAndMap(reference, other).Result;

    /// <summary>The map says where each pixel of the reference lies in the other capture.</summary>
    internal static (RegistrationResult Result, PixelMap Map) AlignAndMap(Overview reference, Overview other)
    {
        var brightness = new BrightnessRegistration(reference, other);
        bool shareClouds = PairMatch.ShareClouds(reference.Info, other.Info) ?? true;
        RegistrationResult? alike = null;
        EdgeMatch match = PairMatch.Find(
            reference, other, ReachDeg, shareClouds, isEnough: rough => (alike = brightness.IfAlikeAllOver(rough)) is not null);
        RegistrationResult result = alike ?? (match.Failure is null ? brightness.Refine(match) : new(other.Info.Geolocation!));
        var map = new PixelMap(reference.Info.Geolocation!, result.Geolocation);
        double share = map.ShareInside(result.Geolocation);
        (string name, string referenceName) = (other.Info.Name, reference.Info.Name);
        Warning[] warnings = result switch
        {
            _ when share == 0 => [new("no-overlap", $"{name} does not overlap {referenceName}.")],
            { FellBackOnTelemetry: true } => [new(
                "registration-fell-back",
                $"{name} shares no features with {referenceName}, as over open water or cloud "
                + "or where they do not truly meet, so registration fell back on telemetry, which may be kilometres off.")],
            { ResidualPx: > WantedResidualPx } =>
                [new("poor-registration", Invariant($"{name} is registered to only {result.ResidualPx:F2} px."))],
            _ => [],
        };
        return (result with { OverlapShare = share, TypedWarnings = warnings }, map);
    }

    internal static bool IsLocated(CubeInfo info) =>
        info.Geolocation is { } geolocation && GroundSampling.Of(geolocation) is { AlongM: > 0, AcrossM: > 0 };

    internal static void ThrowIfNotLocated(CubeInfo info)
    {
        if (!IsLocated(info))
        {
            throw info.Refusal(
                "its pixels have no places to start registration from", $"Give its telemetry with {InputKeys.Telemetry}.");
        }
    }
}
