namespace Pushbroom.Kernels;

/// <summary>Three Cartesian components.</summary>
internal readonly record struct Triple(double X, double Y, double Z);

/// <summary>Rays from one origin: ray i runs along <paramref name="First"/> + i × <paramref name="Step"/>.</summary>
internal readonly record struct RayFan(Triple Origin, Triple First, Triple Step);

/// <summary>
/// Meets rays with an ellipsoid of revolution. A ray that misses it, or NaN anywhere, gives NaN in every layer.
/// </summary>
internal static class RayToGround
{
    public const int Layers = 6;

    /// <summary>
    /// Fills six equal layers, in degrees: geodetic latitude, longitude, and the zenith angle and azimuth of the Sun and then
    /// of the rays' origin. <paramref name="heights"/>, if given, add to both radii for each ray.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void Locate(
        in RayFan fan, in Triple sun, double equatorialRadius, double polarRadius, Span<double> layers,
        ReadOnlySpan<double> heights = default)
    {
        int rays = layers.Length / Layers;
        Lanes.Require(layers.Length % Layers == 0 && (heights.IsEmpty || heights.Length == rays));
        Triple origin = fan.Origin;
        for (int first = 0; first < rays; first += Lanes.Doubles)
        {
            Vector512<double> height = heights.IsEmpty ? Vector512<double>.Zero : Take(heights, first);
            Vector512<double> equatorial = height + Vector512.Create(equatorialRadius);
            Vector512<double> polar = height + Vector512.Create(polarRadius);
            Vector512<double> stretch = equatorial * equatorial / (polar * polar);
            Vector512<double> c = Vector512.Create(origin.X * origin.X + origin.Y * origin.Y) + origin.Z * origin.Z * stretch
                - equatorial * equatorial;
            Vector512<double> index = Vector512<double>.Indices + Vector512.Create((double)first);
            Vector512<double> rayX = index * fan.Step.X + Vector512.Create(fan.First.X);
            Vector512<double> rayY = index * fan.Step.Y + Vector512.Create(fan.First.Y);
            Vector512<double> rayZ = index * fan.Step.Z + Vector512.Create(fan.First.Z);
            Vector512<double> a = rayX * rayX + rayY * rayY + rayZ * rayZ * stretch;
            Vector512<double> b = rayX * origin.X + rayY * origin.Y + rayZ * (origin.Z * stretch);
            Vector512<double> reach = (-b - Vector512.Sqrt(b * b - a * c)) / a;
            Vector512<double> isAhead = Vector512.GreaterThan(reach, Vector512<double>.Zero);
            reach = Vector512.ConditionalSelect(isAhead, reach, Vector512.Create(double.NaN));

            Vector512<double> x = rayX * reach + Vector512.Create(origin.X);
            Vector512<double> y = rayY * reach + Vector512.Create(origin.Y);
            Vector512<double> z = rayZ * reach + Vector512.Create(origin.Z);
            var ground = new Ground(x, y, z, stretch);
            Put(layers, 0, first, Arctangent.Degrees(ground.SinLatitude, ground.CosLatitude));
            Put(layers, 1, first, Arctangent.Degrees(y, x));
            PutBearing(layers, 2, first, ground, sun);
            PutBearing(layers, 4, first, ground, origin);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void PutBearing(Span<double> layers, int layer, int first, in Ground ground, in Triple target)
    {
        Vector512<double> x = Vector512.Create(target.X) - ground.X;
        Vector512<double> y = Vector512.Create(target.Y) - ground.Y;
        Vector512<double> z = Vector512.Create(target.Z) - ground.Z;
        Vector512<double> outward = x * ground.CosLongitude + y * ground.SinLongitude;
        Vector512<double> east = y * ground.CosLongitude - x * ground.SinLongitude;
        Vector512<double> north = z * ground.CosLatitude - outward * ground.SinLatitude;
        Vector512<double> up = z * ground.SinLatitude + outward * ground.CosLatitude;
        Vector512<double> azimuth = Arctangent.Degrees(east, north);
        Put(layers, layer, first, Arctangent.Degrees(Vector512.Sqrt(east * east + north * north), up));
        Put(layers, layer + 1, first, azimuth + (Vector512.Create(360.0) & Vector512.LessThan(azimuth, Vector512<double>.Zero)));
    }

    /// <summary>Lanes past the end are 0.</summary>
    [MethodImpl(Lanes.Inline)]
    private static Vector512<double> Take(ReadOnlySpan<double> values, int first)
    {
        if (first + Lanes.Doubles <= values.Length)
        {
            return values.Load(first);
        }

        Vector512<double> rest = Vector512<double>.Zero;
        for (int lane = 0; first + lane < values.Length; lane++)
        {
            rest = rest.WithElement(lane, values[first + lane]);
        }

        return rest;
    }

    [MethodImpl(Lanes.Inline)]
    private static void Put(Span<double> layers, int layer, int first, Vector512<double> values)
    {
        int rays = layers.Length / Layers;
        if (first + Lanes.Doubles <= rays)
        {
            layers.Store(layer * rays + first, values);
            return;
        }

        for (int lane = 0; first + lane < rays; lane++)
        {
            layers[layer * rays + first + lane] = values[lane];
        }
    }

    /// <summary>Points on the ellipsoid, with the directions of their normals.</summary>
    private readonly struct Ground
    {
        public readonly Vector512<double> X, Y, Z, SinLatitude, CosLatitude, SinLongitude, CosLongitude;

        [MethodImpl(Lanes.Inline)]
        public Ground(Vector512<double> x, Vector512<double> y, Vector512<double> z, Vector512<double> stretch)
        {
            Vector512<double> fromAxis = Vector512.Sqrt(x * x + y * y);
            Vector512<double> alongAxis = z * stretch;
            Vector512<double> perFromAxis = Vector512<double>.One / fromAxis;
            Vector512<double> perNormal = Vector512<double>.One / Vector512.Sqrt(fromAxis * fromAxis + alongAxis * alongAxis);
            (X, Y, Z) = (x, y, z);
            (SinLatitude, CosLatitude) = (alongAxis * perNormal, fromAxis * perNormal);
            (SinLongitude, CosLongitude) = (y * perFromAxis, x * perFromAxis);
        }
    }
}
