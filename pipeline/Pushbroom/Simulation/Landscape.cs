using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Pushbroom.Geometry;
using Pushbroom.Kernels;
using Values = System.Runtime.Intrinsics.Vector512<float>;

namespace Pushbroom.Simulation;

/// <summary>
/// A made-up planet of islands, fields, forests, hills and clouds. It is a slice through random fields in space, so it needs
/// no map projection and no memory, and is the same for every plan. Lengths are in km; no edge is much sharper than 100 m.
/// With a <paramref name="shore"/>, land and water lie where the Earth has them.
/// </summary>
internal sealed class Landscape(int seed, double cloudCover, ShoreDistance? shore = null) : IScene
{
    private const double CloudHeightKm = 1.2;
    private const double WindKmPerS = 0.008;
    private const double SlopeStepKm = 0.15;
    private const double CloudFieldSigma = 0.475;

    private readonly uint[] seeds = [.. Enum.GetValues<Field>().Select(field => (uint)Scramble.Key(seed, (long)field))];

    private readonly float cloudLevel =
        (float)Math.Clamp(MathNet.Numerics.Distributions.Normal.InvCDF(0, CloudFieldSigma, 1 - cloudCover), -9, 9);

    private enum Field
    {
        Height,
        Currents,
        Blooms,
        Relief,
        Rivers,
        Farmland,
        Fields,
        Harvest,
        Texture,
        CloudBanks,
        Clouds,
    }

    public CoverAt SeenIn(Sighting sighting)
    {
        // Clouds float: they drift, stand off their ground along the line of sight, and cast their shadows elsewhere.
        Vector3D driftKm = sighting.Up.Cross(Vector3D.UnitZ) * (WindKmPerS * sighting.ElapsedS);
        Vector3D Towards(Vector3D direction) => direction * (CloudHeightKm / Math.Max(0.1, direction.Dot(sighting.Up))) + driftKm;
        Points toCloud = Everywhere(Towards(sighting.ToCamera));
        Points toShadingCloud = Everywhere(Towards(sighting.ToSun));
        Points sunwards = Everywhere((sighting.ToSun - sighting.Up * sighting.ToSun.Dot(sighting.Up)) * SlopeStepKm);
        InlandKm? inlandKm = shore?.Around(sighting.Up);
        return (in place, amounts) =>
        {
            Ground(place, sunwards, inlandKm, amounts);
            Overcast(place + toCloud, place + toShadingCloud, amounts);
        };
    }

    private static Points Everywhere(Vector3D vector) => Points.All((float)vector.X, (float)vector.Y, (float)vector.Z);

    /// <summary>0 at <paramref name="from"/>, 1 at <paramref name="to"/>, and level beyond both.</summary>
    [MethodImpl(Lanes.Inline)]
    private static Values Ramp(Values value, float from, float to)
    {
        Values part = Vector512.ClampNative((value - Vector512.Create(from)) * (1 / (to - from)), Values.Zero, Values.One);
        return part * part * (Vector512.Create(3f) - part - part);
    }

    [MethodImpl(Lanes.Inline)]
    private Values Noise(Field field, in Points place, float longestKm, int octaves, float gain = 0.5f) =>
        ValueNoise.Fractal(place, longestKm, octaves, gain, seeds[(int)field]);

    [MethodImpl(Lanes.Hot)]
    private void Ground(in Points place, in Points sunwards, InlandKm? inlandKm, Span<Values> amounts)
    {
        Values height = Noise(Field.Height, place, 44, 8, 0.54f);
        Values land = Ramp(height, -0.005f, 0.005f);
        if (inlandKm?.Invoke(place) is { } distanceKm)
        {
            // The ground rises from the shore and levels off. Far out, the sea is always deeper than its shelf.
            land = Ramp(distanceKm, -0.05f, 0.05f);
            Values depth = Vector512.Create(0.42f) + 0.4f * Ramp(height, -0.6f, 0.6f);
            Values hills = Vector512.Create(0.12f) + Vector512.Abs(height);
            height = distanceKm / (Vector512.Abs(distanceKm) + Vector512.Create(3f)) * Vector512.Lerp(depth, hills, land);
        }

        if (land != Values.Zero)
        {
            Values river = Ramp(Vector512.Abs(Noise(Field.Rivers, place, 30, 6)), 0.016f, 0.003f) * Ramp(height, 0.5f, 0.15f);
            land *= Values.One - river;
            Land(place, sunwards, height, land, amounts);
        }

        if (land != Values.One)
        {
            Water(place, height, Values.One - land, amounts);
        }
    }

    /// <summary>Silt and algae keep to the shelf, which leaves the open sea uniform.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Water(in Points place, Values height, Values share, Span<Values> amounts)
    {
        Values shelf = Ramp(height, -0.3f, 0);
        if (shelf != Values.Zero)
        {
            Values current = Noise(Field.Currents, place, 7, 3);
            Values swirl = Noise(Field.Blooms, place + new Points(current, -current, current) * 3.5f, 7, 3);
            Values shallows = Ramp(height + 0.05f * swirl, -0.16f, 0.08f);
            amounts[(int)Material.Sediment] = share * shelf * shallows * shallows;
            amounts[(int)Material.Algae] = share * shelf * (Values.One - shallows) * 0.6f * Ramp(swirl, -0.3f, 0.9f);
        }

        amounts[(int)Material.ClearWater] = share - amounts[(int)Material.Sediment] - amounts[(int)Material.Algae];
    }

    [MethodImpl(Lanes.Hot)]
    private void Land(in Points place, in Points sunwards, Values height, Values share, Span<Values> amounts)
    {
        Values relief = Noise(Field.Relief, place, 5, 4);
        Values texture = Noise(Field.Texture, place, 1.1f, 3, 0.7f);
        Values slope = Vector512.Abs(Noise(Field.Relief, place + sunwards, 5, 4)) - Vector512.Abs(relief);
        Values light = Values.One + 11 * slope * Ramp(height, 0, 0.45f) + 0.2f * texture;
        Values lit = share * Vector512.MaxNative(light, Vector512.Create(0.25f));

        Values rock = 0.8f * Ramp(height - 0.35f * Vector512.Abs(relief) + 0.06f * texture, 0.32f, 0.7f);
        Values beach = 0.6f * Ramp(height + 0.012f * relief, 0.014f, 0);
        Values green = lit * (Values.One - rock) * (Values.One - beach);

        Points bent = place + new Points(height, height, -height) * 2;
        Values field = ValueNoise.Patches(bent, 1.1f, 0.1f, seeds[(int)Field.Fields]);
        Values harvested = Ramp(ValueNoise.Patches(bent, 1.1f, 0.1f, seeds[(int)Field.Harvest]), -0.5f, 1.2f);
        Values farmed = Ramp(Noise(Field.Farmland, place, 14, 2) - 2 * height + 0.3f * field, -0.45f, -0.3f);
        Values meadow = 0.45f * Ramp(relief + 0.5f * texture, -0.3f, 1);

        amounts[(int)Material.Rock] = lit * rock;
        amounts[(int)Material.Soil] = lit * beach + green * farmed * harvested * 0.8f;
        amounts[(int)Material.Crops] = green * Vector512.Lerp(meadow, Values.One - harvested, farmed);
        amounts[(int)Material.Forest] = green * (Values.One - farmed) * (Values.One - meadow);
    }

    [MethodImpl(Lanes.Hot)]
    private void Overcast(in Points inSight, in Points beforeSun, Span<Values> amounts)
    {
        Values thickness = CloudThickness(inSight);
        Values opacity = Ramp(thickness, -0.08f, 0.16f);
        Values shading = Ramp(CloudThickness(beforeSun), -0.08f, 0.16f);
        Values seen = (Values.One - opacity) * (Values.One - 0.65f * shading);
        foreach (ref Values amount in amounts)
        {
            amount *= seen;
        }

        amounts[(int)Material.Cloud] = opacity * (Vector512.Create(0.22f) + 0.78f * Ramp(thickness, 0, 0.55f));
    }

    /// <summary>Positive within a cloud.</summary>
    [MethodImpl(Lanes.Inline)]
    private Values CloudThickness(in Points place) =>
        Noise(Field.CloudBanks, place, 38, 1) + 0.62f * Noise(Field.Clouds, place, 4.5f, 5, 0.6f) - Vector512.Create(cloudLevel);
}
