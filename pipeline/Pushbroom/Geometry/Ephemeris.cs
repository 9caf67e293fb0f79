namespace Pushbroom.Geometry;

/// <summary>
/// Fills in a smooth ephemeris whose rows are minutes apart, which cubic interpolation would miss by up to 200 m.
/// </summary>
internal static class Ephemeris
{
    private const double LongestKeptStepS = 60;
    private const double LongestFilledStepS = 300;
    private const int Points = 8;

    /// <summary>More rows for each step of one to five minutes, from the Lagrange polynomial through the nearest eight.</summary>
    public static List<PositionSample> RowsBetween(IReadOnlyList<PositionSample> rows)
    {
        double StepS(int row) => rows[row + 1].Time - rows[row].Time;

        var added = new List<PositionSample>();
        for (int row = 0; rows.Count >= Points && row + 1 < rows.Count; row++)
        {
            int first = Math.Clamp(row + 1 - Points / 2, 0, rows.Count - Points);
            double stepS = StepS(row);
            bool isSparse = stepS is > LongestKeptStepS and <= LongestFilledStepS;
            if (isSparse && Enumerable.Range(first, Points - 1).All(other => StepS(other) / stepS is > 0.5 and < 2))
            {
                int parts = (int)Math.Ceiling(stepS / LongestKeptStepS);
                for (int part = 1; part < parts; part++)
                {
                    added.Add(Interpolate(rows, first, rows[row].Time + stepS * part / parts));
                }
            }
        }

        return added;
    }

    private static PositionSample Interpolate(IReadOnlyList<PositionSample> rows, int first, Instant time)
    {
        Vector3D positionM = default;
        Vector3D? velocityMPerS = default(Vector3D);
        for (int i = first; i < first + Points; i++)
        {
            double weight = 1;
            for (int j = first; j < first + Points; j++)
            {
                weight *= i == j ? 1 : (time - rows[j].Time) / (rows[i].Time - rows[j].Time);
            }

            positionM += rows[i].PositionTemeM * weight;
            velocityMPerS += rows[i].VelocityTemeMPerS * weight;
        }

        return new PositionSample(time, positionM, velocityMPerS);
    }
}
