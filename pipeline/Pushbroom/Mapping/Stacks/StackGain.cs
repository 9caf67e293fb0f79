using Pushbroom.Alignment;
using Pushbroom.Analysis;
using Pushbroom.Analysis.Gains;
using Pushbroom.Cubes;
using Pushbroom.Stages;

namespace Pushbroom.Mapping.Stacks;

/// <summary>Measures on calm ground what a stack gains, and holds that to what its pixels gained.</summary>
internal sealed class StackGain
{
    private const double LeastShareInRegion = 0.5;

    private readonly Overview view;
    private readonly StackMember[] members;
    private readonly bool isLocal;
    private readonly GainResult? measured;

    public StackGain(ComparedCapture reference, Overview view, StackMember[] all, Fusion fusion, Region? region)
    {
        (this.view, members) = (view, Array.FindAll(all, member => member.CanGain));
        isLocal = region is not null || fusion.IsPlainMean;
        if (members.Length == 0)
        {
            Warn("No gain is given, since no capture was both registered and of measurable noise.");
        }
        else if (view.Info.UsableBands().Length < NoiseFit.LeastBandsForTexture)
        {
            Warn(Invariant(
                $"No gain is given: with fewer than {NoiseFit.LeastBandsForTexture} bands, texture passes for noise."));
        }
        else if ((region ?? ChooseRegion()) is not { } calm)
        {
            Warn("The captures share too little cloud-free, unsaturated ground to measure the gain. Name some with --region.");
        }
        else
        {
            Look[] looks = [.. fusion.Looks.Where((_, index) => all[index].CanGain)];
            (measured, ApparentSpectralGain) = Measure(reference, fusion with { Looks = looks }, calm);
            Warnings.AddRange(measured.TypedWarnings);
        }
    }

    public double? ApparentSpectralGain { get; }

    public List<Warning> Warnings { get; } = [];

    /// <summary>The error of many pixels before over their error after. NaN is left out.</summary>
    public static double Combined(IEnumerable<float> gains)
    {
        (double sum, long count) = (0, 0);
        foreach (float gain in gains)
        {
            (sum, count) = float.IsNaN(gain) ? (sum, count) : (sum + 1 / (gain * gain), count + 1);
        }

        return Math.Sqrt(count / sum);
    }

    /// <summary>
    /// The measured gain, but no more than the pixels of its region gained, nor than all stacked pixels did. A region that the
    /// user named, and the plain mean, which is there to be compared with others' figures, answer for that region alone.
    /// </summary>
    public GainResult? HeldTo(PixelLayers layers)
    {
        if (measured is null)
        {
            return null;
        }

        (Region region, int samples) = (measured.Baseline.Region, view.Info.Shape.Samples);
        double inRegion = Combined(Enumerable.Range(region.FirstLine, region.Lines)
            .SelectMany(line => new ArraySegment<float>(layers.Gains, line * samples + region.FirstSample, region.Samples)));
        double most = isLocal ? inRegion : double.MinNumber(inRegion, layers.OverallGain);
        (double spectral, double spatial) = (Scale(measured.Spectral, most), Scale(measured.Spatial, most));
        return measured with
        {
            Spectral = Times(measured.Spectral, spectral),
            Spatial = Times(measured.Spatial, spatial),
            SpectralByBand = [.. measured.SpectralByBand.Select(band => Times(band, spectral))],
            SpatialByBand = [.. measured.SpatialByBand.Select(band => Times(band, spatial))],
        };
    }

    private static double Scale(GainFigure gain, double most) => gain.Value > most ? most / gain.Value : 1;

    private static GainFigure Times(GainFigure gain, double scale) =>
        new(gain.Value * scale, gain.Low * scale, gain.High * scale);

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
    private (GainResult Gain, double Apparent) Measure(ComparedCapture reference, Fusion fusion, Region region)
    {
        Patch Restack(bool takesNearest)
        {
            Look[] looks = [.. fusion.Looks.Select((look, index) => look with
            {
                Overlay = look.Overlay with { Cube = members[index].Capture.Unsmoothed(), TakesNearest = takesNearest },
            })];
            Cube own = reference.Unsmoothed();
            var mean = new StackedCube(own.Info, own, new Fusion(fusion.Noise, looks, Basis: null));
            return new Patch(mean.Then(new Crop(region)), region);
        }

        var patches = new Patch[3];
        Parallelism.For(patches.Length, index => patches[index] = index < 2 ? Restack(index == 0) : reference.Cut(region));
        (Patch nearest, Patch interpolated, Patch single) = (patches[0], patches[1], patches[2]);
        GainResult gain = GainEstimate.Between(single, nearest) with
        {
            Expected = Math.Sqrt(ExposureIn(region)),
            TypedWarnings = single.Snr.TypedWarnings,
        };
        return (gain, GainEstimate.Spectral(single, interpolated));
    }
}
