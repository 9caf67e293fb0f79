using System.Globalization;

namespace Pushbroom.Tests.Support;

/// <summary>The results of the radiative transfer code 6SV1, without aerosol, that lie beside the checkout.</summary>
internal static class SixS
{
    /// <summary>One row for each wavelength of each case, by the names of the columns.</summary>
    public static List<Dictionary<string, double>> Rows()
    {
        string[] lines = File.ReadAllLines(Repository.SharedData("atmosphere/6sv-rayleigh.tsv"));
        string[] names = lines[0].Split('\t');
        return [.. lines.Skip(1).Select(line => names.Zip(line.Split('\t'))
            .ToDictionary(cell => cell.First, cell => double.Parse(cell.Second, CultureInfo.InvariantCulture)))];
    }
}
