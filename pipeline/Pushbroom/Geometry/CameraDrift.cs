namespace Pushbroom.Geometry;

/// <summary>A steady turning of the camera that the telemetry does not know of. Tied to time, it survives a crop.</summary>
/// <param name="Epoch">When it has turned by nothing.</param>
/// <param name="RateRadPerS">About the camera's own axes.</param>
internal readonly record struct CameraDrift(Instant Epoch, Vector3D RateRadPerS)
{
    public Rotation At(Instant time) => Rotation.FromRotationVector(RateRadPerS * (time - Epoch));
}
