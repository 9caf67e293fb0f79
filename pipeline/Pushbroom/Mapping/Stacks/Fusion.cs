using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Mapping.Stacks;

/// <summary>All that is measured before a stack is computed.</summary>
/// <param name="Noise">The reference's.</param>
/// <param name="Looks">The other captures that go into it.</param>
/// <param name="Basis">The spectral directions in which they differ most from the reference; null for the plain mean.</param>
internal sealed record Fusion(NoiseModel Noise, Look[] Looks, SpectralBasis? Basis)
{
    private const int MostSpectra = 4000;

    public bool IsPlainMean => Basis is null;

    public static Fusion Of(CubeInfo reference, StackMember[] members, StackMethod method)
    {
        NoiseModel noise = members.MaxBy(member => member.UsedShare)!.ReferenceNoise;
        if (method == StackMethod.Fuse)
        {
            return new Fusion(
                noise, Array.ConvertAll(members, member => member.Look), ErrorDirections(reference, noise, members));
        }

        // In a band whose noise is not known for all, all count alike.
        NoiseModel[] all = [noise, .. members.Where(member => member.UsedShare > 0).Select(member => member.Look.Noise)];
        bool IsKnown(int band) => Array.TrueForAll(all, model => model.Knows(band));
        int[] evened = Array.FindAll(reference.UsableBands(), band => !IsKnown(band));
        NoiseModel Evened(NoiseModel model, Func<int, double> variance) =>
            model.With(band => evened.Contains(band) ? variance(band) : null);

        Look[] looks = [.. members.Select(member => member.Look).Select(look =>
            new Look(look.Overlay, look.Matches, Evened(look.Noise, band => Math.Pow(look.Matches[band].Gain, -2))))];
        return new Fusion(Evened(noise, _ => 1), looks, null);
    }

    /// <summary>
    /// From a sample of the differences. A direction that it misses is caught band by band, at some cost in gain.
    /// </summary>
    public static SpectralBasis ErrorDirections(CubeInfo reference, NoiseModel noise, StackMember[] members)
    {
        int bands = reference.Shape.Bands;
        float[][] all = [.. members.Where(member => member.UsedShare > 0).SelectMany(member => member.Differences)];
        int count = Math.Min(all.Length, MostSpectra);
        float[] spectra = new float[Math.Max(1, count) * bands];
        for (int index = 0; index < count; index++)
        {
            all[(long)index * all.Length / count].CopyTo(spectra, index * bands);
        }

        // Midway, in ratio, between the noise of the darkest ground and of the brightest.
        double[] scales = [.. Enumerable.Range(0, bands)
            .Select(band => Math.Pow((double)noise.Curves.Least[band] * noise.Curves.Most[band], 0.25))];
        var directions = new PrincipalDirections(PrincipalDirections.MomentsOf(spectra, reference.Bands), scales);
        return directions.ToBasis(directions.Variances.Length);
    }
}
