using System.Globalization;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

internal enum CalibrationKind
{
    Radiometric,
    Smile,
    Destriping,
    BandCentres,
}

/// <summary>One of NTNU's calibration files, as its name describes it.</summary>
/// <param name="Path">The file.</param>
/// <param name="Kind">What it holds.</param>
/// <param name="IsHypso2">The satellite.</param>
/// <param name="IsWide">Whether its rows are those of the wide mode, not the nominal one.</param>
/// <param name="Version">The number after <c>_v</c>, or 0.</param>
internal sealed record CalibrationFile(string Path, CalibrationKind Kind, bool IsHypso2, bool IsWide, int Version)
{
    public int FirstRow => IsWide ? Hypso.WideFirstRow : Hypso.NominalFirstRow;

    public int Rows => Kind == CalibrationKind.BandCentres ? 1 : IsWide ? Hypso.WideSamples : Hypso.NominalSamples;

    public bool IsText => Path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase);

    /// <summary>Null unless the name gives the kind, the satellite and, for a matrix, the mode.</summary>
    public static CalibrationFile? FromName(string path)
    {
        string name = System.IO.Path.GetFileName(path).ToLowerInvariant();
        string[] words = name.Replace("hypso-", "hypso", StringComparison.Ordinal)
            .Replace("hypso_", "hypso", StringComparison.Ordinal).Split('_', '-', ' ', '.');
        bool Has(string word) => Array.IndexOf(words, word) >= 0;

        CalibrationKind? kind = Has("radiometric") ? CalibrationKind.Radiometric
            : Has("smile") ? CalibrationKind.Smile
            : Has("destriping") ? CalibrationKind.Destriping
            : Has("spectral") && Has("bands") ? CalibrationKind.BandCentres
            : null;
        bool isHypso2 = Has("hypso2") || Has("h2");
        bool namesSatellite = isHypso2 != (Has("hypso1") || Has("h1"));
        bool namesMode = kind == CalibrationKind.BandCentres || Has("wide") != Has("nominal");
        return kind is { } known && namesSatellite && namesMode && name[0] != '.' && words[^1] is "npz" or "csv"
            ? new CalibrationFile(path, known, isHypso2, Has("wide"), VersionIn(words))
            : null;
    }

    /// <summary>Its values, after checking their shape and range.</summary>
    public double[] Read()
    {
        NumberMatrix matrix = IsText ? ReadText() : NpzFile.Read(Path);
        bool isColumnVector = Rows == 1 && matrix is { Rows: Hypso.Bands, Columns: 1 };
        if (!isColumnVector && (matrix.Rows != Rows || matrix.Columns != Hypso.Bands))
        {
            throw new BadFileException(
                Path,
                Invariant($"it holds {matrix.Rows} x {matrix.Columns} values where its name calls for {Rows} x {Hypso.Bands}"),
                "Give one row for each sample and one column for each band.");
        }

        if (Kind is CalibrationKind.Smile or CalibrationKind.BandCentres)
        {
            CheckWavelengths(matrix.Values);
        }
        else
        {
            CheckFactors(matrix.Values);
        }

        return matrix.Values;
    }

    private static int VersionIn(string[] words)
    {
        foreach (string word in words)
        {
            if (word.StartsWith('v')
                && int.TryParse(word.AsSpan(1), NumberStyles.None, CultureInfo.InvariantCulture, out int version))
            {
                return version;
            }
        }

        return 0;
    }

    private NumberMatrix ReadText()
    {
        var table = TextTable.ReadHeaderless(Path);
        double Cell(TextRow row, TextColumn column) =>
            row[column].Length == 0 ? table.Number(row, column) : table.NumberOrNaN(row, column);

        return new NumberMatrix(
            table.Rows.Count, table.Columns.Count,
            [.. table.Rows.SelectMany(row => table.Columns.Select(column => Cell(row, column)))]);
    }

    private void CheckWavelengths(double[] valuesNm)
    {
        for (int i = 0; i < valuesNm.Length; i++)
        {
            if (valuesNm[i] is not (> 100 and < 3000) || (i % Hypso.Bands > 0 && valuesNm[i] <= valuesNm[i - 1]))
            {
                throw BadValue(valuesNm, i, "Wavelengths must be in nanometres, and rise from band to band.");
            }
        }
    }

    private void CheckFactors(double[] factors)
    {
        bool anyPositive = false;
        for (int i = 0; i < factors.Length; i++)
        {
            // Both 0 and NaN say that a band has no calibration.
            factors[i] = Kind == CalibrationKind.Radiometric && double.IsNaN(factors[i]) ? 0 : factors[i];
            anyPositive |= factors[i] > 0;
            if (factors[i] is not (>= 0 and < 1e6))
            {
                throw BadValue(factors, i, "Factors must be from 0 to a million.");
            }
        }

        if (!anyPositive)
        {
            throw new BadFileException(Path, "all its values are 0", "Fetch the file again.");
        }
    }

    private BadFileException BadValue(double[] values, int index, string rule) =>
        new(Path, Invariant($"the value for sample {index / Hypso.Bands}, band {index % Hypso.Bands} is {values[index]}"), rule);
}
