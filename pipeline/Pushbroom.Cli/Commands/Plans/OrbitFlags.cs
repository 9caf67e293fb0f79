using Pushbroom.Formats;
using Pushbroom.Geometry;

namespace Pushbroom.Cli.Commands;

/// <summary>The options that give an orbit: a TLE, or Keplerian elements.</summary>
internal sealed class OrbitFlags(Syntax syntax)
{
    private readonly Func<string?> tle = syntax.Text("--tle", "FILE", "The orbit: a TLE, a catalogue of them, or OMM JSON.");
    private readonly Func<string?> satellite =
        syntax.Text("--satellite", "NAME", "The name or number of a satellite in a catalogue.");
    private readonly Func<double[]?> kepler = syntax.Numbers(
        "--kepler",
        "A,E,I,NODE,PERIGEE,ANOMALY",
        "In place of --tle: semi-major axis in km, eccentricity, and inclination, node, perigee and mean anomaly in degrees.",
        count: 6);

    private readonly Func<string?> epoch = syntax.Text("--epoch", "TIME", "The time at which the --kepler elements hold.");

    /// <summary>The files read, which no output may replace.</summary>
    public string[] Inputs => tle() is { } path ? [path] : [];

    public static GeodeticPoint ParsePlace(string name, string text)
    {
        double[] degrees = Syntax.ParseNumbers(name, text, count: 2);
        var place = new GeodeticPoint(degrees[0], degrees[1]);
        Planning.Passes.Validate(place);
        return place;
    }

    public Orbit Read(Instant near) => (tle(), kepler(), epoch()) switch
    {
        ({ } path, null, null) => ReadTle(path, near),
        (null, [var a, var e, var i, var node, var perigee, var anomaly], { } time) when satellite() is null =>
            new KeplerOrbit(new KeplerElements(Instant.Parse(time), a, e, i, node, perigee, anomaly)),
        _ => throw new OptionException("Give the orbit either with --tle (and --satellite), or with --kepler and --epoch."),
    };

    /// <summary>Propagates once, so that an orbit that has decayed is blamed on its file.</summary>
    private Sgp4Orbit ReadTle(string path, Instant near)
    {
        Planning.Passes.Validate(near);
        Sgp4Orbit orbit = TleFile.Read(path, satellite(), near);
        PushbroomException.NamingFile(path, () => orbit.StateAt(near));
        return orbit;
    }
}
