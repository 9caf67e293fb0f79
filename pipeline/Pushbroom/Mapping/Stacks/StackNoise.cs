using Pushbroom.Alignment;
using Pushbroom.Analysis;
using Pushbroom.Analysis.Gains;
using Pushbroom.Cubes;
using Pushbroom.Stages;

namespace Pushbroom.Mapping.Stacks;

/// <summary>Weighs the captures of a stack by their noise over calm ground, and measures there what the stack gains.</summary>
internal sealed class StackNoise
{
    // A cube without noise must not silence the others, nor be silenced.
    private const double MostWeight = 100;
    private const double LeastShareInRegion = 0.5;

    private readonly ComparedCapture reference;
    private readonly Overview view;
    private readonly StackMember[] members;
    private readonly Dictionary<Region, Patch> referencePatches = [];

    public StackNoise(ComparedCapture reference, Overview view, StackMember[] members, Region? region)
    {
        (this.reference, this.view, this.members) = (reference, view, members);
        region ??= CalmIn(members);

        // Captures that cover different parts of the reference are each weighed on ground of their own.
        Region?[] regions = Array.ConvertAll(members, member => region ?? (members.Length > 1 ? CalmIn(member) : null));
        Layers =
            [.. members.Select((member, index) => new StackLayer(member.Overlay, member.Matches, Weigh(member, regions[index])))];
        if (regions.OfType<Region>().MaxBy(ExposureIn) is { } measured)
        {
            MeasureGain(measured);
        }
        else
        {
            Warnings.Add(
                "gain-not-measured",
                "The captures share too little cloud-free, unsaturated ground to measure the gain. Name some with --region.");
        }
    }

    public StackLayer[] Layers { get; }

    public GainResult? Gain { get; private set; }

    public double? ApparentSpectralGain { get; private set; }

    public List<Warning> Warnings { get; } = [];

    /// <summary>Binning counts, and exposure times that are not known count as equal.</summary>
    private static double RelativeExposure(CubeInfo other, CubeInfo own)
    {
        static double Readings(CubeInfo info) => (double)info.SensorGrid.LinesPerPixel * info.SensorGrid.SamplesPerPixel;
        bool areTimed = other.Capture?.ExposureMs > 0 && own.Capture?.ExposureMs > 0;
        return Readings(other) / Readings(own) * (areTimed ? other.Capture!.ExposureMs / own.Capture!.ExposureMs : 1);
    }

    private Region? CalmIn(params StackMember[] group)
    {
        bool[] isShared = [.. group[0].Overlay.IsUsed];
        foreach (bool[] isUsed in group.Skip(1).Select(member => member.Overlay.IsUsed))
        {
            for (int pixel = 0; pixel < isShared.Length; pixel++)
            {
                isShared[pixel] &= isUsed[pixel];
            }
        }

        return CalmGround.Find(view, Array.ConvertAll(group, member => member.Registered), isShared);
    }

    private Patch ReferenceIn(Region region) =>
        referencePatches.TryGetValue(region, out Patch? patch) ? patch : referencePatches[region] = reference.Cut(region);

    /// <summary>Inverse variances, after the brightness match. A band that cannot be measured takes the median weight.</summary>
    private double[] Weigh(StackMember member, Region? region)
    {
        double[] weights = new double[member.Matches.Length];
        Array.Fill(weights, double.NaN);
        if (region is not null && member.Cut(view, region) is { } patch)
        {
            double[] matchedNoise = [.. patch.Snr.Noise.Select((noise, band) => noise * member.Matches[band].Gain)];
            weights = Array.ConvertAll(SnrResult.Ratio([.. ReferenceIn(region).Snr.Noise], matchedNoise), ratio => ratio * ratio);
        }

        double typical = Statistics.Median(weights);
        if (double.IsNaN(typical))
        {
            Warnings.Add(
                "noise-not-measured",
                $"The noise of {member.Capture.Name} could not be measured, so it counts as much as the reference.");
            typical = 1;
        }

        return Array.ConvertAll(weights, weight => Math.Clamp(weight > 0 ? weight : typical, 1 / MostWeight, MostWeight));
    }

    /// <summary>How many times as much exposure goes into a pixel of the region as the reference has alone.</summary>
    private double ExposureIn(Region region)
    {
        int least = (int)Math.Ceiling(LeastShareInRegion * region.Lines * region.Samples);
        return 1 + members
            .Where(member => PixelMask.Count(member.Overlay.IsUsed, view.Info.Shape.Samples, region) >= least)
            .Sum(member => RelativeExposure(member.Overlay.Cube.Info, view.Info));
    }

    /// <summary>On a second stack of nearest pixels with the smile left in, so that no interpolation touches the noise.</summary>
    private void MeasureGain(Region region)
    {
        Patch single = ReferenceIn(region);
        var stacks = new Patch[2];
        Parallelism.For(stacks.Length, index => stacks[index] = Restack(region, takesNearest: index == 0));
        Warnings.AddRange(single.Snr.TypedWarnings);
        double expected = Math.Sqrt(ExposureIn(region));
        Gain = GainEstimate.Between(single, stacks[0]) with { Expected = expected, TypedWarnings = single.Snr.TypedWarnings };
        ApparentSpectralGain = GainEstimate.Spectral(single, stacks[1]);
    }

    private Patch Restack(Region region, bool takesNearest)
    {
        StackLayer[] layers = [.. Layers.Select((layer, index) => layer with
        {
            Overlay = layer.Overlay with { Cube = members[index].Capture.Unsmoothed(), TakesNearest = takesNearest },
        })];
        Cube own = reference.Unsmoothed();
        return new Patch(new StackedCube(own.Info, own, layers).Then(new Crop(region)), region);
    }
}
