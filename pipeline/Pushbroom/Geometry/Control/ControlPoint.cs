namespace Pushbroom.Geometry.Control;

/// <summary>A pixel and the ground it shows, from a line of a file.</summary>
internal sealed record ControlPoint(PixelPosition Pixel, Vector3D GroundEarthM, int FileLine);

/// <summary>A geolocation fitted to control points.</summary>
internal interface IControlFit
{
    /// <summary>
    /// The distance over the ground from a point to where the fit puts its pixel; infinite if it puts it nowhere.
    /// </summary>
    double MissM(ControlPoint point);
}
