using System.IO.Hashing;
using System.Runtime.InteropServices;
using Pushbroom.Stages;

namespace Pushbroom.Formats;

/// <summary>Reads a solar spectrum from a table of wavelength and irradiance.</summary>
public static class SolarSpectrumFile
{
    private const double MostMicrometres = 100;
    private const double MostUsualDifference = 0.1;

    private static readonly string[] WavelengthWords = ["wave", "wl", "wvl", "lambda"];
    private static readonly string[] IrradianceWords = ["irr", "ssi", "f0", "e0", "flux", "solar"];

    /// <summary>
    /// The Sun is known well enough for the numbers to tell their units: wavelengths are in nm or µm, and irradiances in
    /// W m⁻² µm⁻¹ times any power of ten.
    /// </summary>
    /// <exception cref="BadFileException">The file holds no such table.</exception>
    public static SolarSpectrum Read(string path)
    {
        (double[] wavelengths, double[] values) = ReadColumns(path);
        double toNm = Statistics.Median(wavelengths) < MostMicrometres ? 1000 : 1;
        double[] wavelengthsNm = Array.ConvertAll(wavelengths, wavelength => wavelength * toNm);
        double[] ratios = [.. wavelengthsNm.Zip(values, (wavelengthNm, value) => value / SolarSpectrum.E490.At(wavelengthNm))];
        double ratio = Statistics.Median(ratios);
        if (!(ratio is > 1e-9 and < 1e9) || !double.IsFinite(wavelengthsNm[^1]))
        {
            throw new BadFileException(
                path, "it shows no sunlight between 200 nm and 20 µm", "Give wavelengths in nm or µm, and then irradiances.");
        }

        double scale = Math.Pow(10, -Math.Round(Math.Log10(ratio)));
        double[] irradiances = Array.ConvertAll(values, value => value * scale);
        double difference = Statistics.Median(Array.ConvertAll(ratios, each => Math.Abs(each * scale - 1)));

        // The checksum makes a batch redo its work when the file changes under the same name.
        uint checksum = Crc32.HashToUInt32(MemoryMarshal.AsBytes<double>([.. wavelengthsNm, .. irradiances]));
        string name = Path.GetFileName(path);
        return new SolarSpectrum(Invariant($"{name} (CRC {checksum:x8})"), wavelengthsNm, irradiances)
        {
            Files = [path],
            Warnings = difference > MostUsualDifference
                ? [new(
                    "unusual-solar-spectrum",
                    Invariant($"{name} typically differs from ASTM E490 by {100 * difference:F0}%. ")
                        + "Check its columns and units.")]
                : [],
        };
    }

    private static (double[] Wavelengths, double[] Values) ReadColumns(string path)
    {
        (TextTable table, TextColumn wavelength, TextColumn irradiance) = FindColumns(path, TextFile.ReadLines(path));
        var rows = new SortedDictionary<double, double>();
        foreach (TextRow row in table.Rows)
        {
            (double at, double value) = (table.Number(row, wavelength), table.Number(row, irradiance));
            if (at <= 0 || value < 0)
            {
                throw table.Refusal(
                    row, "a wavelength is not positive or an irradiance is negative", "Correct or remove the row.");
            }

            if (!rows.TryAdd(at, value) && rows[at] != value)
            {
                throw table.Refusal(
                    row, Invariant($"the wavelength {at} comes again with another value"), "Remove one of the rows.");
            }
        }

        return rows.Count > 1
            ? ([.. rows.Keys], [.. rows.Values])
            : throw new BadFileException(
                path, "it holds fewer than two wavelengths", "Check that it is the right file, and whole.");
    }

    /// <summary>By name where a header names both, and else the first two.</summary>
    private static (TextTable, TextColumn Wavelength, TextColumn Irradiance) FindColumns(string path, string[] lines)
    {
        static bool IsWavelength(TextColumn column) =>
            WavelengthWords.Any(word => column.Key.StartsWith(word, StringComparison.Ordinal));
        static bool IsIrradiance(TextColumn column) =>
            !IsWavelength(column) && IrradianceWords.Any(word => column.Key.Contains(word, StringComparison.Ordinal));

        TextTable table = TextTable.ParseHeaderless(path, lines);
        if (table.Columns.Count < 2)
        {
            throw new BadFileException(path, "it has only one column", "Give a wavelength and an irradiance on each row.");
        }

        // Comments above a spectrum are prose, so a header counts only if it has a title for each column of numbers.
        TextColumn[] titles = TableLayout.OfHeader(lines, column => IsWavelength(column) || IsIrradiance(column)) is { } header
            ? [.. TableLayout.Titles(lines[header.Start], header.Separator)
                .Select((title, index) => TextColumn.FromTitle(index, title))]
            : [];
        return titles.Length == table.Columns.Count
            && Array.Find(titles, IsWavelength) is { } wavelength && Array.Find(titles, IsIrradiance) is { } irradiance
            ? (table, wavelength, irradiance)
            : (table, table.Columns[0], table.Columns[1]);
    }
}
