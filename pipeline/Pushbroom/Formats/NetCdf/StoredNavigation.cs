using Pushbroom.Cubes;
using Pushbroom.Formats.Hdf5;
using Pushbroom.Geometry;

namespace Pushbroom.Formats.NetCdf;

/// <summary>
/// Chooses among the latitudes and longitudes that a file holds. Control points beat telemetry, which beats the rest.
/// </summary>
internal sealed class StoredNavigation(NetCdfTree tree, NetCdfVariable cube, Dimension lines, Dimension samples)
{
    public const string OwnPointsKind = "stored-control-points";

    private static readonly string[] LatitudeNames = ["latitude", "latitudes", "lat"];
    private static readonly string[] LongitudeNames = ["longitude", "longitudes", "lon", "long"];

    /// <summary>Why the latitudes and longitudes that the file has were of no use.</summary>
    public string? Fault { get; private set; }

    /// <summary>
    /// Null if there are none, or if the file's telemetry, which must cover <paramref name="clock"/>, is as good.
    /// </summary>
    public Geolocation? Choose(LineClock? clock, List<Warning> warnings)
    {
        if (Places("_indirect", warnings) is { } indirect)
        {
            warnings.Add(OwnPointsKind, "The places are the file's own, from control points (latitude_indirect).");
            return WithAngles(indirect, "_indirect", "");
        }

        double[]? direct = Read("latitude_direct");
        if (direct is not null && !direct.AsSpan().SequenceEqual(Read("latitude")) && Places("", warnings) is { } corrected)
        {
            warnings.Add(
                OwnPointsKind,
                "The places are the file's own, from control points (latitude, which differs from latitude_direct).");
            return WithAngles(corrected, "");
        }

        // Outside navigation/, a latitude without its direct twin may come from control points.
        bool isFromTelemetry = direct is not null || tree.Find("navigation/latitude") is not null;
        string[] suffixes = Missions.PrismaArm(cube) is not { } arm ? ["", "_direct"]
            : Missions.IsCoregistered(cube) ? ["", $"_{arm}", "_Vnir"]
            : ["", $"_{arm}"];
        return (isFromTelemetry && IsCovered(clock))
            || suffixes.Select(suffix => Places(suffix, warnings)).FirstOrDefault(found => found is not null) is not { } stored
            ? null
            : WithAngles(stored, "", "_direct");
    }

    /// <summary>With the file's solar and sensor angles, where it has all four under one of the suffixes.</summary>
    public Geolocation WithAngles(Geolocation places, params string[] suffixes)
    {
        foreach (string suffix in suffixes)
        {
            NetCdfVariable[] angles = [..
                from layer in ProductLayout.AllLayers[NavigationLine.PlaceLayers..]
                let ofTanager = layer.Name.Replace("solar", "sun", StringComparison.Ordinal)
                let variable = Find(layer.Name + suffix, layer.StandardName, ofTanager)
                where variable is not null
                select variable];
            if (angles.Length == ProductLayout.AllLayers.Length - NavigationLine.PlaceLayers)
            {
                // Some missions' azimuths run from -180.
                double[] Angle(NetCdfVariable variable) => Array.ConvertAll(Read(variable), deg => deg < 0 ? deg + 360 : deg);
                return new AngledGeolocation(places, new Lazy<double[][]>(() => Array.ConvertAll(angles, Angle)));
            }
        }

        return places;
    }

    /// <summary>With a product's height layer, if it has one. A sensor model's rays end at those heights again.</summary>
    public Geolocation WithHeights(Geolocation places)
    {
        if (Read(ProductLayout.Height.Name) is not { } aboveSeaM
            || (Read("latitude"), Read("longitude")) is not ({ } latitudesDeg, { } longitudesDeg))
        {
            return places;
        }

        if (places is not SensorModel model)
        {
            return new HeightedGeolocation(places, (pixel, _) => aboveSeaM[(int)pixel.Line * samples.Length + (int)pixel.Sample]);
        }

        float[] heightsM = new float[aboveSeaM.Length];
        for (int pixel = 0; pixel < heightsM.Length; pixel++)
        {
            heightsM[pixel] = (float)(aboveSeaM[pixel] + Geoid.HeightM(latitudesDeg[pixel], longitudesDeg[pixel]));
        }

        return model.With(model.Corrections with { Terrain = new RecordedTerrain(model, heightsM) });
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

    private Geolocation? Places(string suffix, List<Warning> warnings)
    {
        NetCdfVariable? Coordinate(string[] names) => Find(Array.ConvertAll(names, name => name + suffix))
            ?? (suffix.Length == 0 ? Find(variable => variable.Content.Attributes.Text("standard_name") == names[0]) : null);

        if ((Coordinate(LatitudeNames), Coordinate(LongitudeNames)) is not ({ } north, { } east))
        {
            bool hasOthers =
                tree.Variables.Exists(variable => variable.Dimensions.Count == 2 && IsNamed(variable, LatitudeNames));
            Fault ??= hasOthers && Find(LatitudeNames) is null ? "its latitudes and longitudes are not one for each pixel" : null;
            return null;
        }

        (double[] latitudes, double[] longitudes) = (Read(north), Read(east));
        var grid = new GridGeolocation(lines.Length, samples.Length, latitudes, longitudes);
        if ((north.UnitM ?? east.UnitM) is not null || !grid.HasPlaces)
        {
            Fault = $"its {north.Name} and {east.Name} hold no degrees";
            return null;
        }

        return north.Type == StoredType.Float32 ? RoundedPlaces.Mend(grid, warnings) : grid;
    }

    private static bool IsNamed(NetCdfVariable variable, string[] names) =>
        names.Contains(variable.Name, StringComparer.OrdinalIgnoreCase);

    private NetCdfVariable? Find(params string[] names) => Find(variable => IsNamed(variable, names));

    private NetCdfVariable? Find(Func<NetCdfVariable, bool> isWanted) => tree.Near(cube).FirstOrDefault(variable =>
        variable.Type is not null
        && isWanted(variable)
        && (long)lines.Length * samples.Length * sizeof(double) <= Hdf5Values.MostBytes
        && variable.Dimensions is [var first, var second]
        && (IsTransposed(variable) || (first.Length, second.Length) == (lines.Length, samples.Length)));

    private bool IsTransposed(NetCdfVariable variable) => lines != samples && variable.Dimensions.SequenceEqual([samples, lines]);

    private double[]? Read(string name) => Find(name) is { } variable ? Read(variable) : null;

    private double[] Read(NetCdfVariable variable)
    {
        double[] stored = variable.ReadValues();
        if (!IsTransposed(variable))
        {
            return stored;
        }

        double[] turned = new double[stored.Length];
        Kernels.Transpose.Copy<double>(stored, lines.Length, samples.Length, lines.Length, turned);
        return turned;
    }
}
