using PureHDF.VOL.Native;
using Pushbroom.Formats.Hdf5;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>The HDF5 attitude files of ECOSTRESS, with the groups Ephemeris and Attitude.</summary>
internal static class EcostressTelemetry
{
    // Times count from noon TT on 1 January 2000, leap seconds included.
    private static readonly Instant EpochTt = new(946_728_000);

    /// <summary>Whether a file is such telemetry, and so no cube.</summary>
    public static bool IsOne(string path)
    {
        if (!InputName.HasHdf5Ending(path) || !File.Exists(path))
        {
            return false;
        }

        try
        {
            using var file = new Hdf5File(path);
            return file.Guard(() => file.Root.LinkExists("Attitude/time_j2000"));
        }
        catch (Exception error) when (error is BadFileException or IOException or UnauthorizedAccessException)
        {
            return false; // Opening it as a cube names the fault.
        }
    }

    public static void Read(string path, TelemetryFormat format, TelemetryRows rows)
    {
        InputFile.Open(path).Dispose(); // For its messages about a missing file.
        using var file = new Hdf5File(path);
        Instant[] times = Times(file, "Ephemeris");
        double[] positionsM = Numbers(file, "Ephemeris/eci_position", 3 * times.Length);
        double[] velocitiesMPerS = Numbers(file, "Ephemeris/eci_velocity", 3 * times.Length);
        TelemetryFrame frame = format.Frame ?? TelemetryFrame.J2000;
        for (int row = 0; row < times.Length; row++)
        {
            rows.AddPosition(times[row], frame, Vector(positionsM, row), Vector(velocitiesMPerS, row));
        }

        times = Times(file, "Attitude");
        double[] quaternions = Numbers(file, "Attitude/quaternion", 4 * times.Length);
        foreach ((Instant time, double[] q) in times.Zip(quaternions.Chunk(4)))
        {
            rows.AddAttitude(time, frame, new Rotation(q[0], q[1], q[2], q[3]), null);
        }

        if (format.Frame is null)
        {
            rows.Warnings.Add("frame-assumed", $"{Path.GetFileName(path)} calls its frame ECI, which is taken as J2000.");
        }
    }

    private static Vector3D Vector(double[] values, int row) => new(values[3 * row], values[3 * row + 1], values[3 * row + 2]);

    private static Instant[] Times(Hdf5File file, string group)
    {
        TimeScale terrestrial = TimeScale.Named("TT")!;
        return Array.ConvertAll(Numbers(file, $"{group}/time_j2000"), seconds => terrestrial.ToUtc(EpochTt + seconds));
    }

    private static double[] Numbers(Hdf5File file, string name, int? count = null)
    {
        NativeDataset? dataset = file.Guard(() => file.Root.LinkExists(name) ? file.Root.Get(name) as NativeDataset : null);
        if (dataset is null || file.Guard(() => Hdf5Values.NumericType(dataset.Type)) is null)
        {
            throw new BadFileException(
                file.Path, $"it is HDF5, but has no {name} as ECOSTRESS's attitude files do", "Export its telemetry as CSV.");
        }

        double[] values = NumericArrays.ToDoubles(file.Guard(() => Hdf5Values.Read(file, dataset)));
        return count is null || values.Length == count ? values : throw file.Damaged($"its {name} does not match its times");
    }
}
