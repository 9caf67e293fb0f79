namespace Pushbroom.Kernels;

/// <summary>Sixteen points in space.</summary>
internal readonly record struct Points(Vector512<float> X, Vector512<float> Y, Vector512<float> Z)
{
    [MethodImpl(Lanes.Inline)]
    public static Points operator +(in Points a, in Points b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(Lanes.Inline)]
    public static Points operator *(in Points a, float factor) => new(a.X * factor, a.Y * factor, a.Z * factor);

    [MethodImpl(Lanes.Inline)]
    public static Points All(float x, float y, float z) => new(Vector512.Create(x), Vector512.Create(y), Vector512.Create(z));

    /// <summary>Rotated by an angle that never brings a lattice back onto itself.</summary>
    [MethodImpl(Lanes.Inline)]
    public Points Turned() =>
        new(0.36f * X + 0.48f * Y - 0.8f * Z, 0.6f * Y - 0.8f * X, 0.48f * X + 0.64f * Y + 0.6f * Z);
}

/// <summary>Random fields in space: a value from -1 to 1 at each corner of a cubic lattice, blended in between.</summary>
internal static class ValueNoise
{
    private const uint StepX = 0x9E3779B1;
    private const uint StepY = 0x85EBCA77;
    private const uint StepZ = 0xC2B2AE3D;

    /// <summary>A sum of octaves, each twice as fine as the last and <paramref name="gain"/> times as strong.</summary>
    [MethodImpl(Lanes.Hot)]
    public static Vector512<float> Fractal(in Points points, float longest, int octaves, float gain, uint seed)
    {
        Points scaled = points * (1 / longest);
        Vector512<float> sum = default;
        float strength = 1;
        for (uint octave = 0; octave < octaves; octave++, strength *= gain)
        {
            scaled = scaled.Turned();
            sum += strength * Blend(scaled, 1, seed + octave * StepY);
            scaled *= 2;
        }

        return sum;
    }

    /// <summary>Cubes of one value each, with borders <paramref name="border"/> wide between them.</summary>
    [MethodImpl(Lanes.Hot)]
    public static Vector512<float> Patches(in Points points, float size, float border, uint seed) =>
        Blend(points.Turned() * (1 / size), size / border, seed);

    [MethodImpl(Lanes.Inline)]
    private static Vector512<float> Blend(in Points points, float steepness, uint seed)
    {
        Vector512<float> alongX = Split(points.X, steepness, StepX, out Vector512<uint> x);
        Vector512<float> alongY = Split(points.Y, steepness, StepY, out Vector512<uint> y);
        Vector512<float> alongZ = Split(points.Z, steepness, StepZ, out Vector512<uint> z);
        Vector512<uint> corner = x + y + z + Vector512.Create(seed);
        Vector512<float> near = Face(corner, alongX, alongY);
        Vector512<float> far = Face(corner + Vector512.Create(StepZ), alongX, alongY);
        return (near + (far - near) * alongZ) * (1f / int.MaxValue);
    }

    /// <summary>The eased position within a cell, and that cell's share of the corner's number.</summary>
    [MethodImpl(Lanes.Inline)]
    private static Vector512<float> Split(Vector512<float> position, float steepness, uint step, out Vector512<uint> cell)
    {
        Vector512<float> floor = Vector512.Floor(position);
        var half = Vector512.Create(0.5f);
        cell = Vector512.ConvertToInt32Native(floor).AsUInt32() * step;
        Vector512<float> part =
            Vector512.ClampNative((position - floor - half) * steepness + half, default, Vector512<float>.One);
        return part * part * (Vector512.Create(3f) - part - part);
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector512<float> Face(Vector512<uint> corner, Vector512<float> alongX, Vector512<float> alongY)
    {
        Vector512<float> near = Edge(corner, alongX);
        return near + (Edge(corner + Vector512.Create(StepY), alongX) - near) * alongY;
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector512<float> Edge(Vector512<uint> corner, Vector512<float> alongX)
    {
        Vector512<float> near = Value(corner);
        return near + (Value(corner + Vector512.Create(StepX)) - near) * alongX;
    }

    // The corner's number is already a product, so one more round mixes its high bits well enough for a picture.
    [MethodImpl(Lanes.Inline)]
    private static Vector512<float> Value(Vector512<uint> corner) =>
        Vector512.ConvertToSingle(((corner ^ (corner >> 15)) * 0x2C1B3C6D).AsInt32());
}
