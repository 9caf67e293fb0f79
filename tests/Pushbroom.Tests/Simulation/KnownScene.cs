using System.Runtime.Intrinsics;
using Pushbroom.Geometry;
using Pushbroom.Kernels;
using Pushbroom.Simulation;

namespace Pushbroom.Tests.Simulation;

/// <summary>Scenes simple enough to work out by hand what a camera must see. They are made of cloud, which is grey.</summary>
internal sealed class KnownScene(Func<Points, Vector512<float>> brightness) : IScene
{
    public static KnownScene Uniform(float amount) => new(_ => Vector512.Create(amount));

    /// <summary>A round Gaussian spot on black ground.</summary>
    public static KnownScene Spot(GeodeticPoint place, double sigmaM)
    {
        Vector3D centreKm = Wgs84.ToEarth(place) / 1000;
        return new KnownScene(points =>
        {
            (var x, var y, var z) = (points + Points.All((float)-centreKm.X, (float)-centreKm.Y, (float)-centreKm.Z)) * 1000;
            return Vector512.Exp((x * x + y * y + z * z) * (float)(-0.5 / (sigmaM * sigmaM)));
        });
    }

    public CoverAt SeenIn(Sighting sighting) => (in place, amounts) => amounts[(int)Material.Cloud] = brightness(place);
}
