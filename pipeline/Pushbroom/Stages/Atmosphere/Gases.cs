using System.Globalization;
using Pushbroom.Cubes;

namespace Pushbroom.Stages;

/// <summary>The gases that darken a band, and that no stage removes.</summary>
[Flags]
internal enum Absorbers : byte
{
    None = 0,
    Oxygen = 1,
    WaterVapour = 2,
}

/// <summary>Absorption by ozone, oxygen and water vapour, from the built-in table <c>gases.txt</c>.</summary>
internal static class Gases
{
    /// <summary>A band is flagged when a gas takes more than this of its light, with the Sun and the sensor overhead.</summary>
    public const double FlaggedLoss = 0.01;

    private const int OzoneColumn = 1, OxygenColumn = 2, WaterColumn = 3;

    private static readonly Lazy<double[][]> Rows = new(Load);

    // Past the table's end only the rough limits of the absorption bands are known.
    private static readonly (double FromNm, double ToNm, Absorbers Gas)[] Infrared =
    [
        (833, 845, Absorbers.WaterVapour),
        (890, 1000, Absorbers.WaterVapour),
        (1070, 1230, Absorbers.WaterVapour),
        (1250, 1285, Absorbers.Oxygen),
        (1285, 1540, Absorbers.WaterVapour),
        (1700, double.PositiveInfinity, Absorbers.WaterVapour),
    ];

    public static double OzoneDepthPerDu(double wavelengthNm) => At(wavelengthNm, OzoneColumn) / 1000;

    public static Absorbers In(Band band)
    {
        bool Darkens(Absorbers gas, int column) => AirBands.Mean(band, nm => Loss(nm, gas, column)) > FlaggedLoss;
        return band.WavelengthNm is null
            ? Absorbers.None
            : (Darkens(Absorbers.Oxygen, OxygenColumn) ? Absorbers.Oxygen : Absorbers.None)
                | (Darkens(Absorbers.WaterVapour, WaterColumn) ? Absorbers.WaterVapour : Absorbers.None);
    }

    /// <summary>The runs of bands that a gas darkens, as "686-693, 757-771 nm"; null if there are none.</summary>
    public static string? Ranges(IReadOnlyList<Band> bands, Absorbers gas)
    {
        var runs = new List<string>();
        for (int first = 0; first < bands.Count; first++)
        {
            int end = first;
            while (end < bands.Count && In(bands[end]).HasFlag(gas))
            {
                end++;
            }

            if (end > first)
            {
                string to = end - first > 1 ? Invariant($"-{bands[end - 1].WavelengthNm:F0}") : "";
                runs.Add(Invariant($"{bands[first].WavelengthNm:F0}{to}"));
                first = end;
            }
        }

        return runs.Count > 0 ? $"{string.Join(", ", runs)} nm" : null;
    }

    private static double Loss(double wavelengthNm, Absorbers gas, int column)
    {
        const double TypicalLoss = 0.1;
        foreach ((double fromNm, double toNm, Absorbers absorber) in Infrared)
        {
            if (absorber == gas && wavelengthNm >= fromNm && wavelengthNm < toNm)
            {
                return TypicalLoss;
            }
        }

        return At(wavelengthNm, column);
    }

    /// <summary>Linear between the rows, which are 1 nm apart, and 0 outside them.</summary>
    private static double At(double wavelengthNm, int column)
    {
        double[][] rows = Rows.Value;
        double place = wavelengthNm - rows[0][0];
        int below = (int)Math.Floor(place);
        return below >= 0 && below < rows.Length - 1
            ? double.Lerp(rows[below][column], rows[below + 1][column], place - below)
            : 0;
    }

    private static double[][] Load()
    {
        using var reader = new StreamReader(typeof(Gases).Assembly.GetManifestResourceStream("gases.txt")!);
        var rows = new List<double[]>();
        while (reader.ReadLine() is { } line)
        {
            if (!line.StartsWith('#'))
            {
                rows.Add(Array.ConvertAll(line.Split(' '), cell => double.Parse(cell, CultureInfo.InvariantCulture)));
            }
        }

        return [.. rows];
    }
}
