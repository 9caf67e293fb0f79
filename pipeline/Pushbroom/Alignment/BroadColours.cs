using System.Runtime.CompilerServices;
using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Alignment;

/// <summary>A cube's signal in blue, green to red, and near infrared, or else in thirds of its bands.</summary>
internal sealed class BroadColours : IBlockSink
{
    public const int MostPixels = 50_000_000;
    private const int MostBandsPerColour = 12;

    private static readonly (double FromNm, double ToNm)[] ColourRanges = [(430, 500), (520, 680), (740, 900)];

    private readonly int[][] bandsOfColour;
    private readonly float darkLevel;

    private BroadColours(CubeInfo info)
    {
        int[] usable = info.UsableBands();
        int[][] inRange = Array.ConvertAll(ColourRanges, range => Array.FindAll(usable, band =>
            info.Bands[band].WavelengthNm >= range.FromNm && info.Bands[band].WavelengthNm <= range.ToNm));
        AreTrue = Array.TrueForAll(inRange, bands => bands.Length > 0);
        bandsOfColour = Array.ConvertAll(AreTrue ? inRange : Thirds(usable), Thinned);
        darkLevel = (float)info.DarkLevel;
        Images = GreyImage.Several(bandsOfColour.Length, info.Shape.Lines, info.Shape.Samples);
        Quality = new PixelQuality[info.Shape.Lines * info.Shape.Samples];
    }

    /// <summary>Whether they are blue, green to red, and infrared, and not mere thirds.</summary>
    public bool AreTrue { get; }

    /// <summary>As read: saturated pixels keep their clipped values.</summary>
    public GreyImage[] Images { get; }

    public PixelQuality[] Quality { get; }

    /// <summary>Reads the cube once.</summary>
    public static BroadColours Of(Cube cube)
    {
        if ((long)cube.Info.Shape.Lines * cube.Info.Shape.Samples > MostPixels)
        {
            string cause = Invariant($"{cube.Info.Shape} is past the limit of {MostPixels} pixels for matching pictures");
            throw cube.Info.Refusal(cause, "Crop or bin it first.");
        }

        var colours = new BroadColours(cube.Info);
        cube.Run(colours);
        return colours;
    }

    [MethodImpl(Lanes.Hot)]
    public void Accept(LineBlock block)
    {
        int first = block.FirstLine * block.Samples;
        ReadOnlySpan<float> values = block.Values;
        block.Quality.CopyTo(Quality.AsSpan(first));
        for (int pixel = 0, pixels = block.Quality.Length; pixel < pixels; pixel++)
        {
            ReadOnlySpan<float> spectrum = values.Slice(pixel * block.Bands, block.Bands);
            for (int colour = 0; colour < Images.Length; colour++)
            {
                float sum = 0;
                foreach (int band in bandsOfColour[colour])
                {
                    sum += spectrum[band];
                }

                Images[colour].Values[first + pixel] = sum / bandsOfColour[colour].Length - darkLevel;
            }
        }
    }

    private static int[][] Thirds(int[] bands)
    {
        int count = Math.Max(1, bands.Length / 3);
        return [bands[..count], bands[((bands.Length - count) / 2)..][..count], bands[^count..]];
    }

    private static int[] Thinned(int[] bands) => bands.Length <= MostBandsPerColour
        ? bands
        : [.. Enumerable.Range(0, MostBandsPerColour).Select(index => bands[index * bands.Length / MostBandsPerColour])];
}
