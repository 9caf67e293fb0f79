using Pushbroom.Cubes;
using Pushbroom.Formats.Hdf5;
using Pushbroom.Geometry;

namespace Pushbroom.Formats.NetCdf;

/// <summary>Reads the <c>metadata/</c> tree of a HYPSO file: capture settings, line stamps and telemetry.</summary>
internal static class HypsoMetadata
{
    /// <summary>Null unless the file has HYPSO's capture settings.</summary>
    public static CaptureSettings? Settings(string path, MetadataGroup root, int sensorSamples, List<Warning> warnings)
    {
        if (root.Find("metadata/capture_config")?.Attributes is not { } config || config.Value("exposure") is null)
        {
            return null;
        }

        int Whole(string name, double? value, int fallback, int least) =>
            (value ?? fallback) is var number && number >= least && number <= 4096
                ? (int)number
                : throw new BadFileException(
                    path, Invariant($"its capture setting {name} is {number}"), "Correct metadata/capture_config.");

        string? satellite = Satellite(root);
        if (satellite is null)
        {
            warnings.Add("satellite-assumed", "The file does not name its satellite; HYPSO-1 is assumed.");
        }

        double exposureMs = config.Number("exposure") is > 0 and < 1e5 and var exposure
            ? exposure
            : throw new BadFileException(
                path, "its exposure is not a positive number of milliseconds", "Correct metadata/capture_config.");
        int usualFirstRow = sensorSamples == Hypso.WideSamples ? Hypso.WideFirstRow : Hypso.NominalFirstRow;
        return new CaptureSettings(exposureMs, config.Number("fps", "framerate") is > 0 and var rate ? rate : null)
        {
            IsHypso2 = satellite == "hypso2",
            BinFactor = Whole("bin_factor", config.Number("bin_factor"), Hypso.NominalBinFactor, 1),
            FirstColumn = Whole("aoi_x", config.Number("aoi_x"), Hypso.NominalFirstColumn, 0),
            FirstRow = Whole("aoi_y", config.Number("aoi_y"), usualFirstRow, 0),
            RowsPerSample = Whole("sample_div", config.Number("sample_div", "sample_divisor"), 1, 1),
        };
    }

    public static LineClock? Clock(MetadataGroup root, CaptureSettings? settings, int lines, List<Warning> warnings)
    {
        MetadataGroup? timing = root.Find("metadata/timing");
        foreach (string name in (string[])["timestamps_srv", "timestamps"])
        {
            if (Column(timing, name) is not { } stamps)
            {
                continue;
            }

            // Stamps that stop early leave the rest to the fitted clock.
            int stamped = stamps.Length;
            Array.Resize(ref stamps, lines);
            if (ClockFit.Fit(stamps, settings?.LinesPerSecond, (settings?.ExposureMs ?? 0) / 1000, warnings) is { } clock)
            {
                if (stamped > lines)
                {
                    warnings.Add(
                        "extra-line-stamps",
                        Invariant($"There are {stamped} line stamps for {lines} lines; the first {lines} are used."));
                }

                return clock;
            }
        }

        return null;
    }

    /// <summary>The rows of <c>metadata/adcs</c>, as they are. Either list is empty if its columns are missing.</summary>
    public static (PositionSample[] Positions, AttitudeSample[] Attitudes) TelemetryRows(MetadataGroup? root) =>
        (PositionRows(root?.Find("metadata/adcs")), AttitudeRows(root?.Find("metadata/adcs")));

    public static PositionSample[] PositionRows(MetadataGroup? table)
    {
        if (Column(table, "timestamps") is not { } times || Columns(table, "position", "xyz", times.Length) is not { } position)
        {
            return [];
        }

        double[][]? velocity = Columns(table, "velocity", "xyz", times.Length);
        var rows = new PositionSample[times.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = new PositionSample(
                new Instant(times[i]), Vector(position, i), velocity is null ? null : Vector(velocity, i));
        }

        return rows;
    }

    public static AttitudeSample[] AttitudeRows(MetadataGroup? table)
    {
        if (Column(table, "timestamps") is not { } times || Columns(table, "quaternion", "sxyz", times.Length) is not { } q)
        {
            return [];
        }

        double[][]? rate = Columns(table, "angular_velocity", "xyz", times.Length);
        var rows = new AttitudeSample[times.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = new AttitudeSample(
                new Instant(times[i]), new Rotation(q[0][i], q[1][i], q[2][i], q[3][i]), rate is null ? null : Vector(rate, i));
        }

        return rows;
    }

    /// <summary>The inverse of <see cref="PositionRows"/>.</summary>
    public static void WriteRows(MetadataGroup table, string dimension, IReadOnlyList<PositionSample> rows)
    {
        WriteColumns(table, dimension, rows.Count, ["timestamps"], i => [rows[i].Time.UnixSeconds]);
        WriteColumns(table, dimension, rows.Count, Names("position", "xyz"), i => Components(rows[i].PositionTemeM));
        WriteColumns(table, dimension, rows.Count, Names("velocity", "xyz"), i => Components(rows[i].VelocityTemeMPerS));
    }

    /// <summary>The inverse of <see cref="AttitudeRows"/>.</summary>
    public static void WriteRows(MetadataGroup table, string dimension, IReadOnlyList<AttitudeSample> rows)
    {
        static double[] Parts(Rotation rotation) => [rotation.W, rotation.X, rotation.Y, rotation.Z];
        WriteColumns(table, dimension, rows.Count, ["timestamps"], i => [rows[i].Time.UnixSeconds]);
        WriteColumns(table, dimension, rows.Count, Names("quaternion", "sxyz"), i => Parts(rows[i].BodyToTeme));
        WriteColumns(table, dimension, rows.Count, Names("angular_velocity", "xyz"), i => Components(rows[i].RateBodyRadPerS));
    }

    public static double[]? Column(MetadataGroup? group, string name) =>
        group?.Variables.GetValueOrDefault(name) is { Dimensions.Count: 1 } variable
            ? NumericArrays.ToDoubles(variable.Read())
            : null;

    private static string? Satellite(MetadataGroup root)
    {
        foreach (string attribute in (string[])["sat_id", "satellite", "platform", "instrument"])
        {
            string text = TextColumn.KeyOf(root.Attributes.Text(attribute) ?? "");
            if (Array.Find(["hypso1", "hypso2"], name => text.Contains(name, StringComparison.Ordinal)) is { } satellite)
            {
                return satellite;
            }
        }

        return null;
    }

    private static string[] Names(string prefix, string axes) => Array.ConvertAll(axes.ToCharArray(), axis => $"{prefix}_{axis}");

    private static double[] Components(Vector3D? vector) =>
        vector is { } v ? [v.X, v.Y, v.Z] : [double.NaN, double.NaN, double.NaN];

    private static Vector3D Vector(double[][] columns, int row) => new(columns[0][row], columns[1][row], columns[2][row]);

    private static double[][]? Columns(MetadataGroup? table, string prefix, string axes, int rows)
    {
        double[][] columns = Array.ConvertAll(Names(prefix, axes), name => Column(table, name) ?? []);
        return Array.TrueForAll(columns, column => column.Length == rows) ? columns : null;
    }

    private static void WriteColumns(MetadataGroup table, string dimension, int rows, string[] names, Func<int, double[]> rowAt)
    {
        double[][] columns = Array.ConvertAll(names, _ => new double[rows]);
        for (int row = 0; row < rows; row++)
        {
            double[] values = rowAt(row);
            for (int column = 0; column < names.Length; column++)
            {
                columns[column][row] = values[column];
            }
        }

        for (int column = 0; column < names.Length; column++)
        {
            table.Variables[names[column]] = MetadataVariable.Vector(dimension, columns[column]);
        }
    }
}
