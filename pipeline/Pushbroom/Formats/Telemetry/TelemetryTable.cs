using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>
/// Telemetry as a delimited table. Frame, unit and order come from the columns' names, then from a note above the table such as
/// <c># frame: J2000</c>, then from the options, and then from HYPSO's conventions if the columns are HYPSO's.
/// </summary>
internal sealed class TelemetryTable
{
    private const string ColumnsRemedy =
        "Name them as in 'timestamp, eci x [m], eci y [m], eci z [m]' and 'timestamp, quat_0, quat_1, quat_2, quat_3'.";

    private readonly TextTable table;
    private readonly TelemetryFormat format;
    private readonly TelemetryRows result;

    public TelemetryTable(string path, string[] lines, TelemetryFormat format, TelemetryRows result)
    {
        table = TextTable.TryParse(path, lines, TelemetryColumns.IsKnown)
            ?? throw new BadFileException(
                path, "it is no CCSDS message, and no header row names telemetry columns", ColumnsRemedy);
        (this.format, this.result) = (format, result);
    }

    private string FileName => Path.GetFileName(table.Path);

    public void Read()
    {
        result.Warnings.AddRange(table.Warnings);
        var columns = new TelemetryColumns(table);
        (ColumnGroup? position, ColumnGroup? named) = (columns.Position, columns.NamedQuaternion);
        ColumnGroup? quaternion = named ?? columns.NumberedQuaternion;
        if (position is null && quaternion is null)
        {
            throw new BadFileException(table.Path, "it has no position or quaternion columns", ColumnsRemedy);
        }

        if (!table.Rows.Any(row => row[(position ?? quaternion)!.Columns[0]].Length > 0))
        {
            throw new BadFileException(
                table.Path, "it has a header but no values", "Export it again, over the time of the capture.");
        }

        Instant[] times = Times();
        if (position is not null)
        {
            ReadPositions(times, position, columns.Velocity);
        }

        if (quaternion is not null)
        {
            ReadAttitudes(times, quaternion, named is null ? OrderOf(quaternion) : QuaternionOrder.Wxyz, position, columns.Rate);
        }
    }

    private static bool IsHypso(ColumnGroup group) => group.Columns[0] is { Key: "ecix", Unit: "m" } or { Key: "quat0" };

    private static LengthUnit? LengthNamed(string unit) => TextColumn.KeyOf(unit) switch
    {
        "m" or "meter" or "meters" or "metre" or "metres" or "ms" or "ms1" or "msec" or "mps" => LengthUnit.M,
        "km" or "kilometers" or "kilometres" or "kms" or "kms1" or "kmsec" => LengthUnit.Km,
        _ => null,
    };

    private static double MetresIn(LengthUnit unit) => unit == LengthUnit.Km ? 1000 : 1;

    private Instant[] Times()
    {
        TextColumn column = table.Require(TelemetryColumns.TimeNames);
        string? name = TimeScale.Named(column.Unit) is not null ? column.Unit : Note("timesystem", "timescale");
        TimeScale scale = TimeScale.Named(name ?? "UTC") ?? throw Unknown("time system", name!, TimeScale.Names);
        if (scale != TimeScale.Utc && NumberText.TryParse(table.Rows[^1][column], out _))
        {
            throw new BadFileException(
                table.Path, $"its times are counts on the {name} scale, from an unknown start", "Give dates, or Unix times.");
        }

        return Array.ConvertAll(table.Times(column), scale.ToUtc);
    }

    private void ReadPositions(Instant[] times, ColumnGroup position, ColumnGroup? velocity)
    {
        double[]?[] places = Values(position);
        double[]?[]? speeds = velocity is not null && (velocity.Frame ?? position.Frame) == position.Frame
            ? Values(velocity)
            : null;
        LengthUnit unit = UnitOf(
            position, Statistics.Median([.. places.Select(place => Vector(place, 1)?.Length ?? double.NaN)]));
        LengthUnit speedUnit = speeds is null ? unit : StatedUnit(velocity!) ?? unit;
        TelemetryFrame frame = FrameOf(position, IsHypso(position) ? TelemetryFrame.Teme : null);
        for (int row = 0; row < times.Length; row++)
        {
            if (Vector(places[row], MetresIn(unit)) is { } positionM)
            {
                result.AddPosition(times[row], frame, positionM, Vector(speeds?[row], MetresIn(speedUnit)));
            }
        }
    }

    private void ReadAttitudes(
        Instant[] times, ColumnGroup quaternion, QuaternionOrder order, ColumnGroup? position, ColumnGroup? rate)
    {
        // Earth-fixed positions, as from a GNSS receiver, often stand beside inertial attitudes, so they settle nothing.
        TelemetryFrame? beside = position?.Frame ?? (IsHypso(position ?? quaternion) ? TelemetryFrame.Teme : null);
        TelemetryFrame? frame = IsRelativeToLvlh() ? null : FrameOf(quaternion, beside == TelemetryFrame.Earth ? null : beside);
        double? radPerUnit = rate is null || frame is null ? null : RadiansPerUnit(rate);
        double[]?[]? rates = radPerUnit is null ? null : Values(rate!);
        foreach ((int row, double[]? q) in Values(quaternion).Index())
        {
            if (q is not null)
            {
                Rotation attitude = order == QuaternionOrder.Wxyz ? new(q[0], q[1], q[2], q[3]) : new(q[3], q[0], q[1], q[2]);
                result.AddAttitude(times[row], frame, attitude, Vector(rates?[row], radPerUnit ?? 1));
            }
        }
    }

    /// <summary>As the tables of <c>plan</c> and <c>attitude</c> are.</summary>
    private bool IsRelativeToLvlh()
    {
        string? name = table.Find("reference_frame") is { } column ? table.Rows[0][column] : Note("frame", "referenceframe");
        bool isLvlh = "LVLH".Equals(name, StringComparison.OrdinalIgnoreCase);
        return isLvlh && result.LvlhAttitudes is null ? throw Unknown("frame", name!, "TEME, J2000 or ITRF") : isLvlh;
    }

    private static Vector3D? Vector(double[]? values, double scale) =>
        values is [var x, var y, var z] ? new Vector3D(x, y, z) * scale : null;

    /// <summary>Each row's numbers; null where the cells are all empty, as in a table that merges two rates.</summary>
    private double[]?[] Values(ColumnGroup group) =>
    [
        .. table.Rows.Select(row => group.Columns.All(column => row[column].Length == 0)
            ? null
            : Array.ConvertAll(group.Columns, column => table.NumberOrNaN(row, column))),
    ];

    private TelemetryFrame FrameOf(ColumnGroup group, TelemetryFrame? usual)
    {
        TelemetryFrame? stated = group.Frame;
        if (stated is null && Note("frame", "refframe", "referenceframe") is { } name && TextColumn.KeyOf(name) != "eci")
        {
            stated = TelemetryRows.FrameNamed(name) ?? throw Unknown("frame", name, "TEME, J2000 or ITRF");
        }

        return Settle(stated, format.Frame, InputKeys.TelemetryFrame) ?? usual ?? throw new BadFileException(
            table.Path,
            $"it does not say which frame {group.Titles} are in",
            $"Give {InputKeys.TelemetryFrame} teme, j2000 or earth.");
    }

    private QuaternionOrder OrderOf(ColumnGroup quaternion)
    {
        QuaternionOrder? stated = Note("quaternionorder", "quaterniontype") is not { } name ? null : TextColumn.KeyOf(name) switch
        {
            "wxyz" or "first" or "scalarfirst" => QuaternionOrder.Wxyz,
            "xyzw" or "last" or "scalarlast" => QuaternionOrder.Xyzw,
            _ => throw Unknown("quaternion order", name, "wxyz or xyzw"),
        };
        QuaternionOrder? usual = IsHypso(quaternion) ? QuaternionOrder.Wxyz : null;
        return Settle(stated, format.QuaternionOrder, InputKeys.QuaternionOrder) ?? usual ?? throw new BadFileException(
            table.Path,
            $"it does not say which of {quaternion.Titles} is the scalar",
            $"Give {InputKeys.QuaternionOrder} wxyz or xyzw.");
    }

    private LengthUnit UnitOf(ColumnGroup position, double typicalRadius)
    {
        // No orbit has a radius that is plausible in both units.
        bool Fits(LengthUnit unit) => typicalRadius * MetresIn(unit) is > 6.3e6 and < 5e8;
        LengthUnit? stated = StatedUnit(position)
            ?? (Note("units", "unit") is { } note ? LengthNamed(note.Split(',', ' ')[0]) : null);
        LengthUnit? given = Settle(stated, format.Units, InputKeys.TelemetryUnits);
        LengthUnit unit = given ?? (Fits(LengthUnit.Km) ? LengthUnit.Km : LengthUnit.M);
        double radiusKm = typicalRadius * MetresIn(unit) / 1000;
        if (!Fits(unit) && !double.IsNaN(typicalRadius))
        {
            throw new BadFileException(
                table.Path,
                Invariant($"its positions lie {radiusKm:G6} km from the Earth's centre, where nothing orbits"),
                $"Correct the unit in its header, or give {InputKeys.TelemetryUnits} m or km.");
        }

        if (given is null)
        {
            result.Warnings.Add(
                "position-unit-assumed", $"{FileName} gives no unit for its positions; by their size they are in {Lower(unit)}.");
        }

        return unit;
    }

    private LengthUnit? StatedUnit(ColumnGroup group)
    {
        string[] units = [.. group.Columns.Select(column => column.Unit).OfType<string>().Distinct()];
        return units switch
        {
            [] => null,
            [var only] => LengthNamed(only) ?? throw Unknown("unit", only, "m or km"),
            _ => throw new BadFileException(table.Path, $"the units of {group.Titles} differ", "Give all three in one unit."),
        };
    }

    private double? RadiansPerUnit(ColumnGroup rate)
    {
        string unit = rate.Columns[0].Unit ?? (rate.Columns[0].Key == "angularvelocityx" ? "rad/s" : "");
        double? scale = unit switch
        {
            ['r', 'a', 'd', ..] => 1,
            ['d', 'e', 'g', ..] or ['°', ..] => Math.PI / 180,
            _ => null,
        };
        if (scale is null)
        {
            result.Warnings.Add(
                "rates-unused",
                $"The rates {rate.Titles} in {FileName} are not used, since their unit is not given as [rad/s] or [deg/s].");
        }

        return scale;
    }

    private T? Settle<T>(T? inFile, T? inOption, OptionKey option)
        where T : struct, Enum
    {
        var warning = new Warning(
            "option-overruled", $"{FileName} itself says {Lower(inFile)}, so {option} {Lower(inOption)} is not applied there.");
        if (inFile is not null && inOption is not null && !inFile.Equals(inOption) && !result.Warnings.Contains(warning))
        {
            result.Warnings.Add(warning);
        }

        return inFile ?? inOption;
    }

    private static string? Lower(object? value) => value?.ToString()?.ToLowerInvariant();

    /// <summary>The value of a line above the table such as <c># frame: J2000</c>.</summary>
    private string? Note(params string[] keys) => table.Preamble
        .Select(line => line.Split([':', '='], 2))
        .FirstOrDefault(pair => pair.Length == 2 && keys.Contains(TextColumn.KeyOf(pair[0])))?[1].Trim(' ', '\t', ',', ';', '"');

    private BadFileException Unknown(string what, string name, string known) =>
        new(table.Path, $"its {what} {TextFile.Quote(name)} is not known", $"Export it in {known}.");
}
