using System.Collections.Concurrent;
using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Tests.Support;

/// <summary>
/// One look at fields around a lake, with photon noise and a blur of 520 m by 250 m. At 12 lines a second its lines skip detail,
/// as HYPSO's do. Looks with other numbers fall on other lines, and have other noise and another attitude error.
/// </summary>
internal sealed record CoastLook(int Number)
{
    private const double FeatureDepth = 0.45;
    private const double FeatureNm = 620;
    private const double AlongSigmaM = 520 / Gaussian.FwhmPerSigma;
    private const double AcrossSigmaM = 250 / Gaussian.FwhmPerSigma;

    private static readonly (double Along, double Across, double Phase, double Height)[][] Fields = [Waves(1), Waves(2)];

    private static readonly ConcurrentDictionary<(CoastLook, int), float[,,]> Truths = [];

    public int Bands { get; init; } = 40;

    /// <summary>How far its lines lie past the first look's, in lines.</summary>
    public double Phase { get; init; } = Number * 0.38 % 1;

    public bool HasLake { get; init; } = true;

    public double Haze { get; init; }

    /// <summary>The brightest glint on the water, in patches a few pixels wide.</summary>
    public double Glint { get; init; }

    /// <summary>Where a cloud of 2 km radius lies, along track from the lake.</summary>
    public double? CloudAlongM { get; init; }

    /// <summary>Whether a few pixels in the lake have an absorption two bands wide, found nowhere else.</summary>
    public bool HasFeature { get; init; }

    public double PitchErrorDeg { get; init; } = 0.1 * (Number % 3);

    public int Lines { get; init; } = 56;

    /// <summary>Another one gives the same look other noise.</summary>
    public int Seed { get; init; }

    public SceneCapture Geometry => new()
    {
        Lines = Lines,
        Samples = 192,
        RowsPerSample = 2,
        LinesPerSecond = 12,
        Pass = new TestPass { Centre = new TestPass().Centre + Phase / 12, ArgumentOfLatitudeDeg = Latitude(Phase / 12) },
        RollDeg = 0.004 * Number,
    };

    public int FeatureBand => (int)Math.Round((FeatureNm - 420) / StepNm);

    private double StepNm => 380.0 / (Bands - 1);

    /// <summary>With noise, and each value passed through <paramref name="spoil"/> (band, value). NaN makes a band bad.</summary>
    public Cube Cube(Func<int, double, double> spoil = null)
    {
        float[,,] truth = Truth();
        var random = new Random(Number + 100 * Seed);
        Band Describe(int band) =>
            new() { WavelengthNm = 420 + StepNm * band, IsBad = double.IsNaN(spoil?.Invoke(band, 0) ?? 0) };
        CubeInfo info = new($"look{Number}", new CubeShape(Lines, truth.GetLength(1), Bands))
        {
            Bands = [.. Enumerable.Range(0, Bands).Select(Describe)],
            Quantity = Quantity.Radiance,
            Units = CubeInfo.RadianceUnits,
            Geolocation = Geometry.Told().Turned(Rotation.FromEuler(new EulerAngles(0, -PitchErrorDeg, 0))),
        };
        return TestCubes.From(info, (line, sample, band) =>
        {
            double value =
                truth[line, sample, band] + Math.Sqrt(0.002 + 0.001 * truth[line, sample, band]) * random.NextGaussian();
            return spoil?.Invoke(band, value) ?? value;
        });
    }

    /// <summary>Without noise, on <paramref name="factor"/> times the lines.</summary>
    public float[,,] Truth(int factor = 1) => Truths.GetOrAdd((this with { Seed = 0 }, factor), _ => Render(factor));

    private float[,,] Render(int factor)
    {
        (double AlongM, double AcrossM)[,] places = Places(factor);
        double[][] materials = [.. Enumerable.Range(0, Bands).Select(band => Materials(420 + StepNm * band))];
        float[,,] truth = new float[places.GetLength(0), places.GetLength(1), Bands];
        for (int pixel = 0; pixel < places.Length; pixel++)
        {
            (int line, int sample) = Math.DivRem(pixel, places.GetLength(1));
            double[] amounts = Amounts(places[line, sample].AlongM, places[line, sample].AcrossM);
            for (int band = 0; band < Bands; band++)
            {
                for (int material = 0; material < amounts.Length; material++)
                {
                    truth[line, sample, band] += (float)(amounts[material] * materials[band][material]);
                }
            }
        }

        return truth;
    }

    /// <summary>Each pixel's place, from the middle of the lake.</summary>
    public (double AlongM, double AcrossM)[,] Places(int factor = 1)
    {
        (SensorModel nadir, SensorModel model) = (new TestPass().Model(3, 1), Geometry.Told());
        Vector3D lakeEarthM = nadir.PixelToEarth(1, 0).Value;
        Vector3D along = (nadir.PixelToEarth(2, 0).Value - lakeEarthM).Normalized();
        Vector3D across = Wgs84.Up(lakeEarthM).Cross(along);
        var places = new (double, double)[Lines * factor, model.Samples];
        for (int pixel = 0; pixel < places.Length; pixel++)
        {
            (int line, int sample) = Math.DivRem(pixel, model.Samples);
            Vector3D offsetM = model.PixelToEarth((double)line / factor, sample).Value - lakeEarthM;
            places[line, sample] = (offsetM.Dot(along), offsetM.Dot(across));
        }

        return places;
    }

    private static double Latitude(double delayS) => new TestPass().ArgumentOfLatitudeDeg + delayS * 0.06342;

    /// <summary>From 500 m to 12 km long, each as weak as the blur leaves it.</summary>
    private static (double, double, double, double)[] Waves(int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, 28).Select(wave =>
        {
            (double sine, double cosine) = Math.SinCos(Math.Tau * random.NextDouble());
            double perM = Math.Tau / (500 * Math.Pow(1.125, wave));
            double height = Math.Exp(-0.5 * (Math.Pow(perM * sine * AlongSigmaM, 2) + Math.Pow(perM * cosine * AcrossSigmaM, 2)));
            return (perM * sine, perM * cosine, Math.Tau * random.NextDouble(), height);
        })];
    }

    private static double Field(int index, double alongM, double acrossM) =>
        Fields[index].Sum(wave => wave.Height * Math.Sin(wave.Along * alongM + wave.Across * acrossM + wave.Phase));

    /// <summary>Water, plants, soil, cloud or glint, haze, and the feature.</summary>
    private double[] Materials(double nm)
    {
        double sky = 75 * Math.Pow(440 / nm, 3.4);
        double plants = 8 + 15 * Math.Exp(-Math.Pow((nm - 552) / 35, 2)) + 100 / (1 + Math.Exp((718 - nm) / 11));
        double feature = Math.Abs(nm - FeatureNm - StepNm / 2) <= StepNm ? -FeatureDepth * sky : 0;
        return [sky, sky + plants, sky + 10 + 0.1 * (nm - 400), 200 - 0.15 * (nm - 400), Math.Pow(550 / nm, 1.3), feature];
    }

    private double[] Amounts(double alongM, double acrossM)
    {
        double water = HasLake ? Gaussian.Step(SceneCapture.LakeRadiusM - double.Hypot(alongM, acrossM), AlongSigmaM) : 0;
        double cloud = CloudAlongM is { } atM ? Gaussian.Step(2000 - double.Hypot(alongM - atM, acrossM), 300) : 0;
        (double plants, double shade) = (0.5 + 0.05 * Field(0, alongM, acrossM), 1 + 0.01 * Field(1, alongM, acrossM));
        double glint = Glint * water * Math.Pow(Math.Sin(alongM / 700 + Number) * Math.Sin(acrossM / 260), 2);
        double spot =
            HasFeature ? Math.Exp(-0.5 * (Math.Pow((alongM - 290) / AlongSigmaM, 2) + Math.Pow(acrossM / AcrossSigmaM, 2))) : 0;
        double land = (1 - water) * shade * (1 - cloud);
        return [water * (1 - cloud), land * plants, land * (1 - plants), cloud + glint / 200, Haze * (1 + alongM / 40e3), spot];
    }
}
