using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Kernels;

namespace Pushbroom.Alignment;

/// <summary>
/// A capture in three broad colours: all that registration and the searches for change and calm ground look at.
/// </summary>
internal sealed class Overview : IBlockSink
{
    public const int MostPixels = 50_000_000;
    private const int MostBandsPerColour = 12;
    private const double CloudRimM = 600;

    private static readonly (double FromNm, double ToNm)[] ColourRanges = [(430, 500), (520, 680), (740, 900)];

    private readonly int[][] bandsOfColour;
    private readonly bool hasTrueColours;
    private readonly GreyImage infraredAsRead;

    private Overview(CubeInfo info)
    {
        Info = info;
        Sampling = info.Geolocation is { } geolocation ? GroundSampling.Of(geolocation) : null;
        int[] usable = info.UsableBands();
        int[][] inRange = Array.ConvertAll(ColourRanges, range => Array.FindAll(usable, band =>
            info.Bands[band].WavelengthNm >= range.FromNm && info.Bands[band].WavelengthNm <= range.ToNm));
        hasTrueColours = Array.TrueForAll(inRange, bands => bands.Length > 0);
        bandsOfColour = Array.ConvertAll(hasTrueColours ? inRange : Thirds(usable), Thinned);
        Colours = Array.ConvertAll(bandsOfColour, _ => new GreyImage(info.Shape.Lines, info.Shape.Samples));
        infraredAsRead = new GreyImage(info.Shape.Lines, info.Shape.Samples);
        Quality = new PixelQuality[info.Shape.Lines * info.Shape.Samples];
    }

    public CubeInfo Info { get; private set; }

    /// <summary>Null without geolocation.</summary>
    public GroundSampling? Sampling { get; }

    /// <summary>
    /// Signal in blue, green to red, and near infrared, or else in thirds of the bands. Flagged pixels are NaN.
    /// </summary>
    public GreyImage[] Colours { get; }

    public PixelQuality[] Quality { get; }

    /// <summary>Cloud, with its saturated core and a rim around it for its thin edge.</summary>
    public bool[] IsCloud { get; private set; } = [];

    /// <summary>Where coasts and fields stand out most, and haze least.</summary>
    public GreyImage Infrared => Colours[^1];

    public double SaturatedShare =>
        (double)MemoryMarshal.AsBytes(Quality.AsSpan()).Count((byte)PixelQuality.Saturated) / Quality.Length;

    /// <summary>Reads the cube once.</summary>
    public static Overview Of(Cube cube)
    {
        if ((long)cube.Info.Shape.Lines * cube.Info.Shape.Samples > MostPixels)
        {
            string cause = Invariant($"{cube.Info.Shape} is past the limit of {MostPixels} pixels for comparing captures");
            throw cube.Info.Refusal(cause, "Crop or bin it first.");
        }

        var overview = new Overview(cube.Info);
        cube.Run(overview);
        overview.IsCloud = overview.WithSaturatedCores(overview.FindClouds());
        return overview;
    }

    /// <summary>The same images, where a corrected geolocation puts them.</summary>
    public Overview At(Geolocation geolocation)
    {
        var moved = (Overview)MemberwiseClone();
        moved.Info = Info with { Geolocation = geolocation };
        return moved;
    }

    /// <summary>
    /// The infrared image without its clouds, which move. Saturated pixels may be kept, though perhaps clipped.
    /// </summary>
    public GreyImage Ground(bool keepsSaturated = false)
    {
        GreyImage source = keepsSaturated ? infraredAsRead : Infrared;
        var ground = new GreyImage(Infrared.Lines, Infrared.Samples);
        for (int pixel = 0; pixel < IsCloud.Length; pixel++)
        {
            ground.Values[pixel] = IsCloud[pixel] ? float.NaN : source.Values[pixel];
        }

        return ground;
    }

    /// <summary>A distance on the ground in whole lines and samples, from 1 to <paramref name="most"/>.</summary>
    public (int Lines, int Samples) InPixels(double distanceM, int most)
    {
        int Count(double? spacingM) => spacingM > 0 ? (int)Math.Clamp(Math.Round(distanceM / spacingM.Value), 1, most) : 1;
        return (Count(Sampling?.AlongM), Count(Sampling?.AcrossM));
    }

    [MethodImpl(Lanes.Hot)]
    public void Accept(LineBlock block)
    {
        int first = block.FirstLine * block.Samples;
        ReadOnlySpan<float> values = block.Values;
        ReadOnlySpan<PixelQuality> quality = block.Quality;
        quality.CopyTo(Quality.AsSpan(first));
        for (int pixel = 0; pixel < quality.Length; pixel++)
        {
            float signal = 0;
            for (int colour = 0; colour < Colours.Length; colour++)
            {
                float sum = 0;
                foreach (int band in bandsOfColour[colour])
                {
                    sum += values[pixel * block.Bands + band];
                }

                signal = sum / bandsOfColour[colour].Length - (float)Info.DarkLevel;
                Colours[colour].Values[first + pixel] = quality[pixel] == PixelQuality.Good ? signal : float.NaN;
            }

            infraredAsRead.Values[first + pixel] = signal;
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

    /// <summary>
    /// Cloud is brighter in blue than the clear part of the scene. Bare soil is too, but far brighter still in the infrared,
    /// so where the colours are calibrated even thin cloud can be told from it.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private bool[] FindClouds()
    {
        const float SunBluePerInfrared = 1.65f;
        const float Whiteness = 0.36f;
        bool isCalibrated = hasTrueColours && Info.Quantity is Quantity.Radiance or Quantity.Reflectance;
        float sunlight = Info.Quantity == Quantity.Radiance ? SunBluePerInfrared : 1;
        float perInfrared = isCalibrated ? Whiteness * sunlight : 0;
        float clearBlue = (float)Colours[0].Quantile(0.1);
        float leastExcess = (isCalibrated ? 0.12f : 0.6f) * clearBlue;
        bool[] isCloud = new bool[Quality.Length];

        // Without wavelengths, nothing says that a bright pixel is a cloud.
        for (int pixel = 0; hasTrueColours && pixel < isCloud.Length; pixel++)
        {
            isCloud[pixel] = Colours[0].Values[pixel] - clearBlue > Math.Max(leastExcess, perInfrared * Infrared.Values[pixel]);
        }

        (int reachLines, int reachSamples) = InPixels(CloudRimM, most: 12);
        return PixelMask.Grown(isCloud, Info.Shape.Samples, reachLines, reachSamples);
    }

    /// <summary>A clipped spectrum does not tell cloud from bright land, but what lies around it does.</summary>
    [MethodImpl(Lanes.Hot)]
    private bool[] WithSaturatedCores(bool[] isCloud)
    {
        bool[] isSaturated = new bool[Quality.Length];
        for (int pixel = 0; pixel < isSaturated.Length; pixel++)
        {
            isSaturated[pixel] = (Quality[pixel] & PixelQuality.Saturated) != 0;
        }

        bool[] isCore = PixelMask.RingedBy(isSaturated, isCloud, Info.Shape.Samples);
        for (int pixel = 0; pixel < isCore.Length; pixel++)
        {
            isCore[pixel] |= isCloud[pixel];
        }

        return isCore;
    }
}
