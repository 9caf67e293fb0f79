using Pushbroom.Alignment;
using Pushbroom.Analysis;
using Pushbroom.Analysis.Gains;
using Pushbroom.Cubes;
using Pushbroom.Stages;

namespace Pushbroom.Mapping.Stacks;

/// <summary>Measures on calm ground what a stack gains.</summary>
internal sealed class StackGain
{
    private const double LeastShareInRegion = 0.5;

    private readonly Overview view;
    private readonly StackMember[] members;

    public StackGain(ComparedCapture reference, Overview view, StackMember[] all, Fusion fusion, Region? region)
    {
        (this.view, members) = (view, Array.FindAll(all, member => member.CanGain));
        if (members.Length == 0)
        {
            Warn("No gain is given, since no capture was both registered and of measurable noise.");
        }
        else if (!NoiseFit.TellsNoiseFromTexture(view.Info))
        {
            Warn(Invariant(
                $"No gain is given: with fewer than {NoiseFit.LeastBandsForTexture} bands, texture passes for noise."));
        }
        else if ((region ?? ChooseRegion()) is not { } calm)
        {
            Warn("The captures share too little cloud-free, unsaturated ground to measure the gain. "
                + $"Name some with {StackOptions.RegionKey}.");
        }
        else
        {
            Look[] looks = [.. fusion.Looks.Where((_, index) => all[index].CanGain)];
            (Measured, ApparentSpectralGain) = Measure(reference, fusion with { Looks = looks }, calm, region is null);
            Warnings.AddRange(Measured.TypedWarnings);
        }
    }

    /// <summary>Before it is held to what the stack's pixels gained.</summary>
    public GainResult? Measured { get; }

    public double? ApparentSpectralGain { get; }

    public List<Warning> Warnings { get; } = [];

    /// <summary>Binning counts, and exposure times that are not known count as equal.</summary>
    private static double RelativeExposure(CubeInfo other, CubeInfo own)
    {
        static double Readings(CubeInfo info) => (double)info.SensorGrid.LinesPerPixel * info.SensorGrid.SamplesPerPixel;
        bool areTimed = other.Capture?.ExposureMs > 0 && own.Capture?.ExposureMs > 0;
        return Readings(other) / Readings(own) * (areTimed ? other.Capture!.ExposureMs / own.Capture!.ExposureMs : 1);
    }

    private void Warn(string text) => Warnings.Add("gain-not-measured", text);

    /// <summary>Captures that cover different parts of the reference may have no ground that all share.</summary>
    private Region? ChooseRegion() =>
        CalmIn(members)
            ?? (members.Length > 1 ? members.Select(member => CalmIn(member)).OfType<Region>().MaxBy(ExposureIn) : null);

    private Region? CalmIn(params StackMember[] group)
    {
        bool[] isShared = [.. group[0].Look.Overlay.IsUsed];
        foreach (bool[] isUsed in group.Skip(1).Select(member => member.Look.Overlay.IsUsed))
        {
            for (int pixel = 0; pixel < isShared.Length; pixel++)
            {
                isShared[pixel] &= isUsed[pixel];
            }
        }

        return CalmGround.Find(view, Array.ConvertAll(group, member => member.Registered), isShared);
    }

    /// <summary>How many times as much exposure goes into a pixel of the region as the reference has alone.</summary>
    private double ExposureIn(Region region)
    {
        int least = (int)Math.Ceiling(LeastShareInRegion * region.Lines * region.Samples);
        return 1 + members.Select(member => member.Look.Overlay)
            .Where(overlay => PixelMask.Count(overlay.IsUsed, view.Info.Shape.Samples, region) >= least)
            .Sum(overlay => RelativeExposure(overlay.Cube.Info, view.Info));
    }

    /// <summary>On a plain mean of nearest pixels with the smile left in, so that no interpolation touches the noise.</summary>
    private (GainResult Gain, double Apparent) Measure(
        ComparedCapture reference, Fusion fusion, Region region, bool isChosenByUs)
    {
        Cube own = reference.Unsmoothed();
        Cube[] others = Array.ConvertAll(members, member => member.Capture.Unsmoothed());
        Patch Restack(bool takesNearest)
        {
            Look[] looks = [.. fusion.Looks.Select((look, index) =>
                look with { Overlay = look.Overlay with { Cube = others[index], TakesNearest = takesNearest } })];
            var mean = new StackedCube(own.Info, own, new Fusion(fusion.Noise, looks, Basis: null));
            return new Patch(mean.Then(new Crop(region)), region);
        }

        var patches = new Patch[3];
        Parallelism.For(patches.Length, index => patches[index] = index < 2 ? Restack(index == 0) : reference.Cut(region));
        (Patch nearest, Patch interpolated, Patch single) = (patches[0], patches[1], patches[2]);
        GainResult gain = GainEstimate.Between(single, nearest) with
        {
            Expected = Math.Sqrt(ExposureIn(region)),
            TypedWarnings = (isChosenByUs ? Snr.OfOwnChoice(single.Snr) : single.Snr).TypedWarnings,
        };
        return (gain, GainEstimate.Spectral(single, interpolated));
    }
}
