using System.Runtime.InteropServices;
using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Alignment;

/// <summary>
/// A capture in three broad colours: all that registration and the searches for change and calm ground look at.
/// </summary>
internal sealed class Overview
{
    public const int MostPixels = BroadColours.MostPixels;
    private const double CloudRimM = 600;

    // With the air removed, clear ground is so dark in blue that no share of it tells cloud from bright water.
    private const float LeastCloudReflectance = 0.018f;

    private readonly bool areColoursTrue;

    // Few pixels are flagged as a rule, so this takes far less memory than a second set of images.
    private readonly TakenValues[] flaggedValues;

    private Overview(CubeInfo info, BroadColours asRead)
    {
        (Info, Colours, Quality, areColoursTrue) = (info, asRead.Images, asRead.Quality, asRead.AreTrue);
        Sampling = info.Geolocation is { } geolocation ? GroundSampling.Of(geolocation) : null;
        int[] flagged = FindFlagged();
        flaggedValues = Array.ConvertAll(Colours, image => image.TakeOut(flagged));
        IsCloud = FindClouds();
        AddSaturatedCores(Array.FindAll(flagged, pixel => (Quality[pixel] & PixelQuality.Saturated) != 0));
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
    public bool[] IsCloud { get; }

    /// <summary>Where coasts and fields stand out most, and haze least.</summary>
    public GreyImage Infrared => Colours[^1];

    public double SaturatedShare =>
        (double)MemoryMarshal.AsBytes(Quality.AsSpan()).Count((byte)PixelQuality.Saturated) / Quality.Length;

    private bool IsCalibrated => areColoursTrue && Info.Quantity is Quantity.Radiance or Quantity.Reflectance or Quantity.Rhorc;

    private bool IsWithoutAir => Info.Quantity == Quantity.Rhorc || Info.Reflectance == ReflectanceKind.Surface;

    private float WhiteBluePerInfrared => Info.Quantity == Quantity.Radiance ? 1.65f : 1;

    /// <summary>Reads the cube once.</summary>
    public static Overview Of(Cube cube) => new(cube.Info, BroadColours.Of(cube));

    /// <summary>The same images, where a corrected geolocation puts them.</summary>
    public Overview At(Geolocation geolocation)
    {
        var moved = (Overview)MemberwiseClone();
        moved.Info = Info with { Geolocation = geolocation };
        return moved;
    }

    /// <summary>Makes the colours unknown wherever a layer has cloud.</summary>
    public void HideCloud(SurfaceLayer layer)
    {
        for (int line = 0; line < layer.Lines; line++)
        {
            ReadOnlySpan<Surface> surfaces = layer.Line(line);
            foreach (GreyImage image in Colours)
            {
                for (int sample = 0; sample < surfaces.Length; sample++)
                {
                    image[line, sample] = (surfaces[sample] & Surface.Cloud) != 0 ? float.NaN : image[line, sample];
                }
            }
        }
    }

    /// <summary>
    /// The infrared image without its clouds, which move. Saturated pixels may be kept, though perhaps clipped.
    /// </summary>
    public VeiledImage Ground(bool keepsSaturated) => new(Infrared, keepsSaturated ? flaggedValues[^1] : null, IsCloud);

    /// <summary>All colours, saturated or not: the edge of saturated snow is still a coast.</summary>
    public EdgePicture Picture(bool hidesClouds)
    {
        bool[]? isHidden = !hidesClouds ? null : IsOvercast() ? Array.ConvertAll(IsCloud, _ => true) : IsCloud;
        return new EdgePicture(
            [.. Colours.Zip(flaggedValues, (image, flagged) => new VeiledImage(image, flagged, isHidden))],
            new Steering(Info.Geolocation!, Sampling!));
    }

    /// <summary>A distance on the ground in whole lines and samples, from 1 to <paramref name="most"/>.</summary>
    public (int Lines, int Samples) InPixels(double distanceM, int most)
    {
        int Count(double? spacingM) => spacingM > 0 ? (int)Math.Clamp(Math.Round(distanceM / spacingM.Value), 1, most) : 1;
        return (Count(Sampling?.AlongM), Count(Sampling?.AcrossM));
    }

    /// <summary>
    /// Whether it is white from its darkest tenth to its brightest, so that there is no clear part to tell cloud from. Water is
    /// far darker in the infrared than in blue, and land far brighter.
    /// </summary>
    private bool IsOvercast()
    {
        double BlueToInfrared(double quantile) =>
            Colours[0].Quantile(quantile) / Infrared.Quantile(quantile) / WhiteBluePerInfrared;
        return IsCalibrated && Array.TrueForAll([0.1, 0.5, 0.9], quantile => BlueToInfrared(quantile) is > 0.8 and < 1.25);
    }

    /// <summary>
    /// Cloud is brighter in blue than the clear part of the scene. Bare soil is too, but far brighter still in the infrared,
    /// so where the colours are calibrated even thin cloud can be told from it.
    /// </summary>
    private bool[] FindClouds()
    {
        const float Whiteness = 0.36f;
        float perInfrared = IsCalibrated ? Whiteness * WhiteBluePerInfrared : 0;
        float clearBlue = (float)Colours[0].Quantile(0.1);
        float leastExcess = (IsCalibrated ? 0.12f : 0.6f) * clearBlue;
        leastExcess = IsCalibrated && IsWithoutAir ? Math.Max(leastExcess, LeastCloudReflectance) : leastExcess;
        bool[] isCloud = new bool[Quality.Length];

        // Without wavelengths, nothing says that a bright pixel is a cloud.
        Parallelism.For(areColoursTrue ? Infrared.Lines : 0, line =>
        {
            ReadOnlySpan<float> blue = Colours[0].Line(line), infrared = Infrared.Line(line);
            Span<bool> onLine = isCloud.AsSpan(line * blue.Length, blue.Length);
            for (int sample = 0; sample < onLine.Length; sample++)
            {
                onLine[sample] = blue[sample] - clearBlue > Math.Max(leastExcess, perInfrared * infrared[sample]);
            }
        });

        (int reachLines, int reachSamples) = InPixels(CloudRimM, most: 12);
        return PixelMask.Grown(isCloud, Info.Shape.Samples, reachLines, reachSamples);
    }

    /// <summary>A clipped spectrum does not tell cloud from bright land, but what lies around it does.</summary>
    private void AddSaturatedCores(int[] saturated)
    {
        if (saturated.Length == 0)
        {
            return;
        }

        bool[] isSaturated = new bool[Quality.Length];
        Array.ForEach(saturated, pixel => isSaturated[pixel] = true);
        bool[] isCore = PixelMask.RingedBy(isSaturated, IsCloud, Info.Shape.Samples);
        Array.ForEach(saturated, pixel => IsCloud[pixel] |= isCore[pixel]);
    }

    private int[] FindFlagged()
    {
        ReadOnlySpan<byte> flags = MemoryMarshal.AsBytes(Quality.AsSpan());
        int[] flagged = new int[flags.Length - flags.Count((byte)PixelQuality.Good)];
        for (int index = 0, next = 0; index < flagged.Length; index++)
        {
            next += flags[next..].IndexOfAnyExcept((byte)PixelQuality.Good);
            flagged[index] = next++;
        }

        return flagged;
    }
}
