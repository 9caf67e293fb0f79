using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>One of NTNU's calibration files.</summary>
/// <param name="Path">The file.</param>
/// <param name="Name">What its name says.</param>
/// <param name="IsHypso2">The satellite.</param>
internal sealed record CalibrationFile(string Path, CalibrationName Name, bool IsHypso2)
{
    public CalibrationKind Kind => Name.Kind;

    public bool IsText => Path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase);

    private bool IsVector => Kind == CalibrationKind.BandCentres;

    private bool HoldsWavelengths => Kind is CalibrationKind.Smile or CalibrationKind.BandCentres;

    public bool Covers(SensorArea area) => IsVector ? area.HasColumnsIn(Name.Part) : area.IsIn(Name.Part);

    /// <summary>Its values for each sample and band of an area that it covers, after checking their shape and range.</summary>
    public double[] Read(SensorArea area)
    {
        NumberMatrix matrix = IsText ? ReadText() : NpzFile.Read(Path);
        matrix = IsVector && matrix.Columns == 1 ? matrix with { Rows = 1, Columns = matrix.Rows } : matrix;

        // A file that is named for a mode may still cover the whole sensor.
        SensorPart part = (matrix.Rows, matrix.Columns) == ShapeOf(SensorPart.Full) ? SensorPart.Full : Name.Part;
        if (ShapeOf(part) is var (rows, columns) && (matrix.Rows, matrix.Columns) != (rows, columns))
        {
            throw new BadFileException(
                Path,
                Invariant($"it holds {matrix.Rows} x {matrix.Columns} values where its name calls for {rows} x {columns}"),
                part == SensorPart.Full
                    ? "Give one value for each row and column of the sensor."
                    : "Give one row for each sample and one column for each band.");
        }

        double[] values = Cut(matrix, part, area);
        if (HoldsWavelengths)
        {
            CheckWavelengths(values, area.Bands);
        }
        else
        {
            CheckFactors(values, area.Bands);
        }

        return values;
    }

    /// <summary>Columns without a factor stay out of a bin's mean, and a bin that is mostly such has none.</summary>
    private static double MeanFactor(ReadOnlySpan<double> columns)
    {
        (double sum, int count) = (0, 0);
        foreach (double factor in columns)
        {
            (sum, count) = factor > 0 ? (sum + factor, count + 1) : (sum, count);
        }

        return 2 * count > columns.Length ? sum / count : 0;
    }

    private static double Mean(ReadOnlySpan<double> columns)
    {
        double sum = 0;
        foreach (double value in columns)
        {
            sum += value;
        }

        return sum / columns.Length;
    }

    private (int Rows, int Columns) ShapeOf(SensorPart part) =>
        (IsVector ? 1 : SensorArea.RowsOf(part).Count, part == SensorPart.Full ? SensorArea.SensorColumns : Hypso.Bands);

    private double[] Cut(NumberMatrix matrix, SensorPart part, SensorArea area)
    {
        int samples = IsVector ? 1 : area.Samples, firstRow = IsVector ? 0 : area.FirstRow - SensorArea.RowsOf(part).First;
        if (part != SensorPart.Full && (samples, area.Bands) == (matrix.Rows, matrix.Columns))
        {
            return matrix.Values;
        }

        double[] values = new double[samples * area.Bands];
        for (int sample = 0; sample < samples; sample++)
        {
            ReadOnlySpan<double> row =
                matrix.Values.AsSpan((firstRow + sample * area.RowsPerSample) * matrix.Columns, matrix.Columns);
            Span<double> bands = values.AsSpan(sample * area.Bands, area.Bands);
            if (part != SensorPart.Full)
            {
                row.Slice(area.FirstNominalBand!.Value, area.Bands).CopyTo(bands);
                continue;
            }

            for (int band = 0; band < area.Bands; band++)
            {
                ReadOnlySpan<double> bin = row.Slice(area.FirstColumn + band * area.BinFactor, area.BinFactor);
                bands[band] = HoldsWavelengths ? Mean(bin) : MeanFactor(bin);
            }
        }

        return values;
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

    private void CheckWavelengths(double[] valuesNm, int bands)
    {
        for (int i = 0; i < valuesNm.Length; i++)
        {
            if (valuesNm[i] is not (> 100 and < 3000) || (i % bands > 0 && valuesNm[i] <= valuesNm[i - 1]))
            {
                throw BadValue(valuesNm, i, bands, "Wavelengths must be in nanometres, and rise from band to band.");
            }
        }
    }

    private void CheckFactors(double[] factors, int bands)
    {
        bool anyPositive = false;
        for (int i = 0; i < factors.Length; i++)
        {
            // Both 0 and NaN say that a band has no calibration.
            factors[i] = Kind == CalibrationKind.Radiometric && double.IsNaN(factors[i]) ? 0 : factors[i];
            anyPositive |= factors[i] > 0;
            if (factors[i] is not (>= 0 and < 1e6))
            {
                throw BadValue(factors, i, bands, "Factors must be from 0 to a million.");
            }
        }

        if (!anyPositive)
        {
            throw new BadFileException(Path, "all its values for the capture's window are 0", "Fetch the file again.");
        }
    }

    private BadFileException BadValue(double[] values, int index, int bands, string rule) =>
        new(Path, Invariant($"the value for sample {index / bands}, band {index % bands} is {values[index]}"), rule);
}
