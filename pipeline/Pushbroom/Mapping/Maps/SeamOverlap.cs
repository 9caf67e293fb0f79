using System.Runtime.CompilerServices;
using Pushbroom.Alignment;
using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Kernels;

namespace Pushbroom.Mapping.Maps;

/// <summary>The ground that two placed captures share: how their brightness compares, and whose clouds show.</summary>
internal sealed class SeamOverlap
{
    private const int MostPairs = 1000;
    private const int LeastPairs = 30;

    // With the rim that clouds have already, this joins a cloud to where it was a minute or two before.
    private const double CloudDriftM = 500;

    // A band with no signal has a ratio of noise to noise.
    private const double MostBandOverColours = 2;

    private readonly (PixelPosition Own, PixelPosition Reference)[] clearPairs;
    private readonly (double Own, double Reference) darkLevels;

    /// <summary>Both overviews must be where registration put them.</summary>
    public SeamOverlap(Overview own, Overview reference)
    {
        int[] inReference = Nearest(own, reference);
        darkLevels = (own.Info.DarkLevel, reference.Info.DarkLevel);
        int[] clear = ClearPixels(own, reference, inReference);
        clearPairs = Array.ConvertAll(clear, pixel => (PositionOf(own, pixel), PositionOf(reference, inReference[pixel])));
        double FactorOf(int colour) => Statistics.Median(Array.ConvertAll(
            clear, pixel => (double)reference.Colours[colour].Values[inReference[pixel]] / own.Colours[colour].Values[pixel]));
        double factor = Statistics.Median([.. Enumerable.Range(0, own.Colours.Length).Select(FactorOf)]);
        BrightnessFactor = clear.Length >= LeastPairs && factor > 0 && double.IsFinite(factor) ? factor : null;

        (OwnYields, bool[] ownPrevails) = ShareOutClouds(own, reference, inReference);
        ReferenceYields = ownPrevails.Contains(true)
            ? Array.ConvertAll(Nearest(reference, own), pixel => pixel >= 0 && ownPrevails[pixel])
            : new bool[reference.IsCloud.Length];
    }

    /// <summary>The reference's signal over the capture's, on clear ground; null if they share too little.</summary>
    public double? BrightnessFactor { get; }

    /// <summary>The capture's pixels that the map takes from the reference alone.</summary>
    public bool[] OwnYields { get; }

    /// <summary>The reference's pixels that the map takes from the capture alone.</summary>
    public bool[] ReferenceYields { get; }

    /// <summary><see cref="BrightnessFactor"/> for one of the map's planes; 1 if it is not known.</summary>
    public double FactorIn(int plane, IPlaneSource own, IPlaneSource reference)
    {
        if (BrightnessFactor is not { } overall)
        {
            return 1;
        }

        double Ratio((PixelPosition Own, PixelPosition Reference) pair) =>
            (ValueAt(reference, plane, pair.Reference) - darkLevels.Reference) / (ValueAt(own, plane, pair.Own) - darkLevels.Own);

        double factor = Statistics.Median(Array.ConvertAll(clearPairs, Ratio));
        return factor > overall / MostBandOverColours && factor < overall * MostBandOverColours ? factor : overall;
    }

    private static float ValueAt(IPlaneSource planes, int plane, PixelPosition pixel)
    {
        Span<float> value = stackalloc float[1];
        (int line, int sample) = ((int)pixel.Line, (int)pixel.Sample);
        planes.Read(plane, new Region(line, line + 1, sample, sample + 1), value);
        return value[0];
    }

    private static PixelPosition PositionOf(Overview view, int pixel)
    {
        (int line, int sample) = Math.DivRem(pixel, view.Info.Shape.Samples);
        return new PixelPosition(line, sample);
    }

    /// <summary>For each pixel of one capture, the nearest of the other; -1 where that does not show it.</summary>
    [MethodImpl(Lanes.Hot)]
    private static int[] Nearest(Overview from, Overview to)
    {
        var map = new PixelMap(from.Info.Geolocation!, to.Info.Geolocation!);
        (int lines, int samples, _) = to.Info.Shape;
        int[] nearest = new int[from.IsCloud.Length];
        for (int pixel = 0; pixel < nearest.Length; pixel++)
        {
            PixelPosition position = map[pixel / map.Grid.Samples, pixel % map.Grid.Samples];
            (double line, double sample) = (Math.Round(position.Line), Math.Round(position.Sample));
            bool isShown = line >= 0 && line < lines && sample >= 0 && sample < samples;
            nearest[pixel] = isShown ? (int)line * samples + (int)sample : -1;
        }

        return nearest;
    }

    /// <summary>An even sample of the capture's pixels that are good and clear in both.</summary>
    [MethodImpl(Lanes.Hot)]
    private static int[] ClearPixels(Overview own, Overview reference, int[] inReference)
    {
        static bool IsClear(Overview view, int pixel) => !view.IsCloud[pixel] && view.Quality[pixel] == PixelQuality.Good;

        var clear = new List<int>();
        for (int pixel = 0; pixel < inReference.Length; pixel++)
        {
            if (inReference[pixel] >= 0 && IsClear(own, pixel) && IsClear(reference, inReference[pixel]))
            {
                clear.Add(pixel);
            }
        }

        int count = Math.Min(MostPairs, clear.Count);
        return [.. Enumerable.Range(0, count).Select(index => clear[(int)((long)index * clear.Count / count)])];
    }

    /// <summary>
    /// Gives each cloudy area to the capture that holds it further from its edges, so that a cloud is seldom cut off.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private static (bool[] Yields, bool[] Prevails) ShareOutClouds(Overview own, Overview reference, int[] inReference)
    {
        bool[] isCloudy = new bool[inReference.Length];
        for (int pixel = 0; pixel < isCloudy.Length; pixel++)
        {
            isCloudy[pixel] = inReference[pixel] >= 0 && (own.IsCloud[pixel] || reference.IsCloud[inReference[pixel]]);
        }

        int samples = own.Info.Shape.Samples;
        (int reachLines, int reachSamples) = own.InPixels(CloudDriftM, most: 12);
        (bool[] yields, bool[] prevails) = (new bool[isCloudy.Length], new bool[isCloudy.Length]);
        foreach (List<int> area in PixelMask.Areas(PixelMask.Grown(isCloudy, samples, reachLines, reachSamples), samples))
        {
            double lead = area.Sum(
                pixel => inReference[pixel] < 0 ? 0 : Weight(own, pixel) - Weight(reference, inReference[pixel]));
            bool[] outcome = lead > 0 ? prevails : yields;
            area.ForEach(pixel => outcome[pixel] = true);
        }

        return (yields, prevails);
    }

    private static double Weight(Overview view, int pixel)
    {
        (int line, int sample) = Math.DivRem(pixel, view.Info.Shape.Samples);
        return MapLayer.Feather(view.Info.Shape, line, sample);
    }
}
