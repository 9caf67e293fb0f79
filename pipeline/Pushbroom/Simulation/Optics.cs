using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Kernels;

namespace Pushbroom.Simulation;

/// <summary>The camera at the start, middle and end of one line's exposure.</summary>
internal readonly record struct Exposure(Instant Time, LinePose Opening, LinePose Middle, LinePose Closing);

/// <summary>
/// Finds the light that reaches each sample: the scene under a Gaussian point spread, smeared by the motion in the exposure.
/// Each line casts its own grid of rays, so the scan may run in any direction, stand still or turn back.
/// </summary>
internal sealed class Optics
{
    private const double ReferenceRangeM = 500e3;
    private const double ReachSigmas = 3;
    private const double RowSpacingSigmas = 0.45;
    private const int MostRowsEachSide = 24;
    private const int MostRaysPerSample = 8;
    private const int MostRaysEachSide = 256;
    private const int Surfaces = (int)Material.Haze;

    private readonly IScene scene;
    private readonly SlitCamera camera;
    private readonly Instant culmination;
    private readonly double alongSigmaRad;
    private readonly double acrossSigmaRad;
    private readonly int raysPerSample;

    public Optics(IScene scene, SlitCamera camera, Instant culmination, SimulationOptions options)
    {
        (this.scene, this.camera, this.culmination) = (scene, camera, culmination);
        alongSigmaRad = options.PsfAlongM / ReferenceRangeM / Gaussian.FwhmPerSigma;
        acrossSigmaRad = options.PsfAcrossM / ReferenceRangeM / Gaussian.FwhmPerSigma;
        raysPerSample = (int)Math.Clamp(Math.Ceiling(Math.Abs(camera.TangentPerSample) / acrossSigmaRad), 1, MostRaysPerSample);
    }

    /// <summary>Fills in, sample by sample, the amount of each material times its share of overhead sunlight.</summary>
    public void Gather(Exposure exposure, Span<float> amounts)
    {
        (double alongRad, double acrossRad) = Smear(exposure);
        double reachRad = ReachSigmas * alongSigmaRad + alongRad / 2;
        double rowStepRad = Math.Max(RowSpacingSigmas * alongSigmaRad, reachRad / MostRowsEachSide);
        float[] rowWeights = Weights(alongSigmaRad, alongRad, rowStepRad);
        float[] rayWeights = Weights(acrossSigmaRad, acrossRad, Math.Abs(camera.TangentPerSample) / raysPerSample);

        int rays = (camera.Samples - 1) * raysPerSample + rayWeights.Length;
        int stride = (rays + Lanes.Floats - 1) / Lanes.Floats * Lanes.Floats;
        Vector3D sunM = Sun.PositionEarthM(exposure.Time);
        CoverAt coverAt = scene.SeenIn(Sight(exposure, sunM));
        using var planes = new Scratch<float>(Spectra.Materials * stride);
        Span<Vector512<float>> sums = stackalloc Vector512<float>[Spectra.Materials];
        for (int ray = 0; ray < stride; ray += Lanes.Floats)
        {
            double firstSample = (ray - rayWeights.Length / 2) / (double)raysPerSample;
            SumRows(Cast(exposure.Middle, firstSample, rowStepRad, sunM), rowWeights, coverAt, sums);
            for (int material = 0; material < sums.Length; material++)
            {
                sums[material].CopyTo(planes.Span[(material * stride + ray)..]);
            }
        }

        BlurAlongSlit(planes.Span, stride, rayWeights, amounts);
    }

    /// <summary>A Gaussian smeared over a length, at even steps either side of its middle. The weights sum to 1.</summary>
    private static float[] Weights(double sigma, double smear, double step)
    {
        // A length of zero would divide by zero, and one this short changes nothing.
        double half = Math.Max(smear, 0.01 * sigma) / 2;
        int eachSide = (int)Math.Min(MostRaysEachSide, Math.Round((ReachSigmas * sigma + half) / step));
        double[] weights = new double[2 * eachSide + 1];
        for (int i = 0; i < weights.Length; i++)
        {
            double offset = (i - eachSide) * step;
            weights[i] = Gaussian.Step(offset + half, sigma) - Gaussian.Step(offset - half, sigma);
        }

        double total = weights.Sum();
        return Array.ConvertAll(weights, weight => (float)(weight / total));
    }

    /// <summary>How far the boresight's ground point moves in the exposure, square to the slit and along it.</summary>
    private static (double AlongRad, double AcrossRad) Smear(Exposure exposure)
    {
        if (Wgs84.Intersect(exposure.Opening.OriginM, exposure.Opening.Boresight) is not { } fromM
            || Wgs84.Intersect(exposure.Closing.OriginM, exposure.Closing.Boresight) is not { } toM)
        {
            return (0, 0);
        }

        Vector3D movedRad = (toM - fromM) / (toM - exposure.Middle.OriginM).Length;
        return (Math.Abs(movedRad.Dot(exposure.Middle.Normal)), Math.Abs(movedRad.Dot(exposure.Middle.Slit)));
    }

    [MethodImpl(Lanes.Hot)]
    private static void SumRows(in Rays rays, float[] weights, CoverAt coverAt, Span<Vector512<float>> sums)
    {
        Span<Vector512<float>> amounts = stackalloc Vector512<float>[Surfaces];
        sums.Clear();
        for (int row = 0; row < weights.Length; row++)
        {
            amounts.Clear();
            coverAt(rays.GroundKm + rays.PerRowKm * (row - weights.Length / 2), amounts);
            for (int material = 0; material < Surfaces; material++)
            {
                sums[material] += amounts[material] * rays.Sunlight * weights[row];
            }
        }

        sums[(int)Material.Haze] = rays.Sunlight;
    }

    private Sighting Sight(Exposure exposure, Vector3D sunM)
    {
        LinePose pose = exposure.Middle;
        Vector3D groundM = Wgs84.Intersect(pose.OriginM, pose.Boresight) ?? pose.OriginM.Normalized() * Wgs84.PolarRadiusM;
        return new Sighting(
            Wgs84.Up(groundM), sunM.Normalized(), (pose.OriginM - groundM).Normalized(), exposure.Time - culmination);
    }

    /// <summary>Sixteen neighbouring rays. One that passes the horizon gets no light.</summary>
    [MethodImpl(Lanes.Hot)]
    private Rays Cast(in LinePose pose, double firstSample, double rowStepRad, Vector3D sunM)
    {
        Rays rays = default;
        Span<float> lanes = MemoryMarshal.Cast<Rays, float>(new Span<Rays>(ref rays));
        Vector3D toSun = sunM.Normalized() * Math.Pow(Sun.AstronomicalUnitM / sunM.Length, 2);
        for (int lane = 0; lane < Lanes.Floats; lane++)
        {
            Vector3D ray = pose.Ray(camera.TangentAt(firstSample + lane / (double)raysPerSample));
            if (Wgs84.Intersect(pose.OriginM, ray) is { } groundM
                && Wgs84.Intersect(pose.OriginM, ray + pose.Normal * rowStepRad) is { } nextRowM)
            {
                (Vector3D atKm, Vector3D stepKm) = (groundM / 1000, (nextRowM - groundM) / 1000);
                double sunlight = Math.Max(0, Wgs84.Up(groundM).Dot(toSun));
                ReadOnlySpan<double> fields = [atKm.X, atKm.Y, atKm.Z, stepKm.X, stepKm.Y, stepKm.Z, sunlight];
                for (int field = 0; field < fields.Length; field++)
                {
                    lanes[field * Lanes.Floats + lane] = (float)fields[field];
                }
            }
        }

        return rays;
    }

    [MethodImpl(Lanes.Hot)]
    private void BlurAlongSlit(ReadOnlySpan<float> planes, int stride, float[] weights, Span<float> amounts)
    {
        using var blurred = new Scratch<float>((camera.Samples - 1) * raysPerSample + 1);
        for (int material = 0; material < Spectra.Materials; material++)
        {
            LineFilter.Apply(planes.Slice(material * stride, stride), 1, weights, blurred.Span);
            for (int sample = 0; sample < camera.Samples; sample++)
            {
                amounts[sample * Spectra.Materials + material] = blurred.Span[sample * raysPerSample];
            }
        }
    }

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Rays(Points GroundKm, Points PerRowKm, Vector512<float> Sunlight);
}
