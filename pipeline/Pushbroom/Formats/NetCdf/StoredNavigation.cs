using Pushbroom.Cubes;
using Pushbroom.Formats.Hdf5;
using Pushbroom.Geometry;

namespace Pushbroom.Formats.NetCdf;

/// <summary>
/// Chooses among the latitudes and longitudes that a file holds. Control points beat telemetry, which beats the rest.
/// </summary>
internal sealed class StoredNavigation(NetCdfTree tree, Dimension lines, Dimension samples)
{
    public const string OwnPointsKind = "stored-control-points";

    /// <summary>
    /// Null if there are none, or if the file's telemetry, which must cover <paramref name="clock"/>, is as good.
    /// </summary>
    public Geolocation? Choose(LineClock? clock, List<Warning> warnings)
    {
        if (Places("_indirect") is { } indirect)
        {
            warnings.Add(OwnPointsKind, "The places are the file's own, from control points (latitude_indirect).");
            return WithAngles(indirect, "_indirect", "");
        }

        double[]? direct = Read("latitude_direct");
        if (direct is not null && !direct.AsSpan().SequenceEqual(Read("latitude")) && Places("") is { } corrected)
        {
            warnings.Add(
                OwnPointsKind,
                "The places are the file's own, from control points (latitude, which differs from latitude_direct).");
            return WithAngles(corrected, "");
        }

        // Outside navigation/, a latitude without its direct twin may come from control points.
        bool isFromTelemetry = direct is not null || tree.Find("navigation/latitude") is not null;
        return (isFromTelemetry && IsCovered(clock)) || (Places("") ?? Places("_direct")) is not { } stored
            ? null
            : WithAngles(stored, "", "_direct");
    }

    private bool IsCovered(LineClock? clock)
    {
        if (clock is null)
        {
            return false;
        }

        (PositionSample[] positions, AttitudeSample[] attitudes) = HypsoMetadata.TelemetryRows(tree.Root);
        var telemetry = new Telemetry(positions, attitudes);
        Instant middle = clock.TimeAt(clock.Lines / 2);
        return telemetry.StateAt(middle) is not null && telemetry.BodyToTemeAt(middle) is not null;
    }

    private GridGeolocation? Places(string suffix) =>
        Read("latitude" + suffix, "latitudes" + suffix, "lat" + suffix) is { } latitudes
        && Read("longitude" + suffix, "longitudes" + suffix, "lon" + suffix) is { } longitudes
        && new GridGeolocation(lines.Length, samples.Length, latitudes, longitudes) is { HasPlaces: true } grid
            ? grid
            : null;

    private Geolocation WithAngles(Geolocation places, params string[] suffixes)
    {
        foreach (string suffix in suffixes)
        {
            string[] names = [.. ProductLayout.AllLayers[NavigationLine.PlaceLayers..].Select(layer => layer.Name + suffix)];
            if (Array.TrueForAll(names, name => Find(name) is not null))
            {
                return new AngledGeolocation(places, new Lazy<double[][]>(() => Array.ConvertAll(names, name => Read(name)!)));
            }
        }

        return places;
    }

    private NetCdfVariable? Find(params string[] names) => tree.Variables.Find(variable =>
        variable.Type is not null
        && names.Contains(variable.Name, StringComparer.OrdinalIgnoreCase)
        && (long)lines.Length * samples.Length * sizeof(double) <= Hdf5Values.MostBytes
        && StepsOf(variable) is not null);

    /// <summary>
    /// How far a variable's index moves with a line and with a sample. A grid's coordinates have one axis each.
    /// </summary>
    private (int Line, int Sample)? StepsOf(NetCdfVariable variable) => variable.Dimensions switch
    {
        [var first, var second] when lines != samples && (first, second) == (samples, lines) => (1, lines.Length),
        [var first, var second] when (first.Length, second.Length) == (lines.Length, samples.Length) => (samples.Length, 1),
        [var only] when only == lines && only != samples && IsGrid => (1, 0),
        [var only] when only == samples && only != lines && IsGrid => (0, 1),
        _ => null,
    };

    // A latitude and a longitude that both run along the lines are the platform's track, not the pixels' places.
    private bool IsGrid => AxisOf("lat") is { } north && AxisOf("lon") is { } east && north != east;

    private Dimension? AxisOf(string prefix) => tree.Variables
        .Find(variable => variable.Dimensions.Count == 1 && variable.Name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase))
        ?.Dimensions[0];

    private double[]? Read(params string[] names)
    {
        if (Find(names) is not { } variable)
        {
            return null;
        }

        ValueEncoding encoding = variable.ReadEncoding();
        (int lineStep, int sampleStep) = StepsOf(variable)!.Value;
        double[] stored = NumericArrays.ToDoubles(variable.Content.Read());
        double[] values = (lineStep, sampleStep) == (samples.Length, 1) ? stored : new double[lines.Length * samples.Length];
        for (int line = 0, pixel = 0; line < lines.Length; line++)
        {
            for (int sample = 0; sample < samples.Length; sample++)
            {
                double value = stored[line * lineStep + sample * sampleStep];
                values[pixel++] = value == encoding.NoData ? double.NaN : value * encoding.Scale + encoding.Offset;
            }
        }

        return values;
    }
}
