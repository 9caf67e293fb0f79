namespace Pushbroom.Geometry;

/// <summary>Places, angles and heights for one line of pixels. Azimuths run clockwise from north; NaN means unknown.</summary>
internal sealed class NavigationLine(int samples)
{
    public const int PlaceLayers = 2;
    public const int AllLayers = 6;
    public const int HeightLayer = AllLayers;

    /// <summary>The layers one after another, in the order of the properties.</summary>
    public double[] Values { get; } = new double[(AllLayers + 1) * samples];

    public Span<double> LatitudeDeg => Layer(0);

    public Span<double> LongitudeDeg => Layer(1);

    public Span<double> SolarZenithDeg => Layer(2);

    public Span<double> SolarAzimuthDeg => Layer(3);

    public Span<double> SensorZenithDeg => Layer(4);

    public Span<double> SensorAzimuthDeg => Layer(5);

    /// <summary>The ground's height above sea level. Level ground gives its height as it was stated.</summary>
    public Span<double> HeightM => Layer(HeightLayer);

    public Span<double> PlacesAndAngles => Values.AsSpan(0, AllLayers * samples);

    public Span<double> Layer(int index) => Values.AsSpan(index * samples, samples);

    public void Clear() => Values.AsSpan().Fill(double.NaN);
}
