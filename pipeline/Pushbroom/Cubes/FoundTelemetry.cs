using Pushbroom.Geometry;

namespace Pushbroom.Cubes;

/// <summary>The rows of the telemetry files in a raw capture's folder, and what was inferred in reading them.</summary>
internal sealed record FoundTelemetry(
    IReadOnlyList<PositionSample> Positions, IReadOnlyList<AttitudeSample> Attitudes, IReadOnlyList<Warning> Warnings);
