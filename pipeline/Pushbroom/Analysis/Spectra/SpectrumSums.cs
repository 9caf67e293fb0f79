using System.Numerics;
using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Kernels;

namespace Pushbroom.Analysis;

/// <summary>The running sums behind a <see cref="MeanSpectrum"/>.</summary>
internal sealed class SpectrumSums(CubeInfo info)
{
    private readonly double[] origin = new double[info.Shape.Bands];
    private readonly double[] sums = new double[info.Shape.Bands];
    private readonly double[] squares = new double[info.Shape.Bands];
    private readonly NavigationLine located = new(info.Shape.Samples);
    private readonly LineClock? clock = (info.Geolocation as SensorModel)?.Clock ?? info.Clock;
    private int pixels;
    private int flagged;
    private int placed;
    private bool isBridged;
    private double sinceFirstLineS;
    private Vector3D placesM;
    private double solarZenithsDeg;
    private double sensorZenithsDeg;

    // Azimuths are summed as arrows, which is right across north.
    private Complex solarAzimuths;
    private Complex sensorAzimuths;

    public void Add(LineBlock block, int line, ReadOnlySpan<bool> isWanted)
    {
        int cubeLine = block.FirstLine + line;
        info.Geolocation!.Locate(cubeLine, located);
        int pixelsBefore = pixels;
        for (int sample = 0; sample < isWanted.Length; sample++)
        {
            if (isWanted[sample])
            {
                AddValues(block.Pixel(line, sample), block.LineQuality(line)[sample]);
                AddGeometry(sample);
                sinceFirstLineS += clock is null ? 0 : clock.TimeAt(cubeLine) - clock.TimeAt(0);
            }
        }

        isBridged |= pixels > pixelsBefore && info.Geolocation.IsBridged(cubeLine);
    }

    public MeanSpectrum Finish()
    {
        double Deviation(int band) =>
            pixels > 1 ? Math.Sqrt(Math.Max(0, squares[band] - sums[band] * sums[band] / pixels) / (pixels - 1)) : double.NaN;
        double? Angle(double angleDeg) => placed > 0 && double.IsFinite(angleDeg) ? angleDeg : null;
        static double AzimuthDeg(Complex arrows) => (double.RadiansToDegrees(arrows.Phase) + 360) % 360;

        return new MeanSpectrum
        {
            Pixels = pixels,
            FlaggedPixels = flagged,
            IsBridged = isBridged,
            Mean = Array.ConvertAll(sums, sum => sum / pixels),
            Deviation = [.. Enumerable.Range(0, sums.Length).Select(Deviation)],
            Time = clock?.TimeAt(0) + sinceFirstLineS / (pixels + flagged) ?? info.Acquired,
            Centre = placed > 0 ? Wgs84.ToGeodetic(placesM / placed) with { HeightM = 0 } : null,
            SolarZenithDeg = Angle(solarZenithsDeg / placed),
            SolarAzimuthDeg = Angle(AzimuthDeg(solarAzimuths)),
            SensorZenithDeg = Angle(sensorZenithsDeg / placed),
            SensorAzimuthDeg = Angle(AzimuthDeg(sensorAzimuths)),
        };
    }

    private void AddValues(ReadOnlySpan<float> spectrum, PixelQuality quality)
    {
        if (quality == PixelQuality.Good)
        {
            Moments.Accumulate(spectrum, origin, sums, squares);
            pixels++;
        }
        else
        {
            flagged++;
        }
    }

    private void AddGeometry(int sample)
    {
        if (double.IsNaN(located.LatitudeDeg[sample]))
        {
            return;
        }

        placed++;
        placesM += Wgs84.ToEarth(new GeodeticPoint(located.LatitudeDeg[sample], located.LongitudeDeg[sample]));
        solarZenithsDeg += located.SolarZenithDeg[sample];
        sensorZenithsDeg += located.SensorZenithDeg[sample];
        solarAzimuths += Complex.FromPolarCoordinates(1, double.DegreesToRadians(located.SolarAzimuthDeg[sample]));
        sensorAzimuths += Complex.FromPolarCoordinates(1, double.DegreesToRadians(located.SensorAzimuthDeg[sample]));
    }
}
