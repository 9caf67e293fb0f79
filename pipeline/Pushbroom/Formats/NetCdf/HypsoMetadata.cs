using Pushbroom.Cubes;
using Pushbroom.Formats.Hdf5;
using Pushbroom.Geometry;

namespace Pushbroom.Formats.NetCdf;

/// <summary>Reads the <c>metadata/</c> tree of a HYPSO file: line stamps and telemetry.</summary>
internal static class HypsoMetadata
{
    public static LineClock? Clock(MetadataGroup root, CaptureSettings? settings, int lines, List<Warning> warnings)
    {
        MetadataGroup? timing = root.Find("metadata/timing");
        foreach (string name in (string[])["timestamps_srv", "timestamps"])
        {
            if (Column(timing, name) is not { } stamps)
            {
                continue;
            }

            double? frames = root.Find(HypsoSettings.GroupPath)?.Attributes.Number("frame_count");
            if (stamps.Length > lines && frames > lines)
            {
                warnings.Add(
                    HypsoSettings.ContradictedKind,
                    Invariant($"The lines have no times: its setting frame_count = {frames} and its {stamps.Length} stamps ")
                        + Invariant($"do not fit its {lines} lines. If another program cut the cube, cut the stamps alike."));
                return null;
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
