using Pushbroom.Geometry;

namespace Pushbroom.Planning;

/// <summary>Which targets a plan's slit passes over while the camera runs.</summary>
internal static class Coverage
{
    public static IReadOnlyList<int> Of(Plan plan)
    {
        bool[] isCovered = new bool[plan.Targets.Count];
        foreach (PlannedScan scan in plan.Scans)
        {
            var poses = new LinePose[(int)Math.Ceiling(scan.DurationS / AttitudeSequence.StepS) + 1];
            for (int step = 0; step < poses.Length; step++)
            {
                poses[step] = plan.PoseAt(scan.Start + Math.Min(scan.DurationS, step * AttitudeSequence.StepS));
            }

            Vector3D[] normals = Array.ConvertAll(poses, pose => pose.Normal);
            for (int target = 0; target < isCovered.Length; target++)
            {
                isCovered[target] =
                    isCovered[target] || IsCrossed(Wgs84.ToEarth(plan.Targets[target]), poses, normals, scan.Camera);
            }
        }

        return [.. Enumerable.Range(0, isCovered.Length).Where(target => isCovered[target])];
    }

    private static bool IsCrossed(Vector3D targetEarthM, LinePose[] poses, Vector3D[] normals, SlitCamera camera)
    {
        double previousAheadM = double.NaN;
        for (int step = 0; step < poses.Length; step++)
        {
            Vector3D sight = targetEarthM - poses[step].OriginM;
            double aheadM = normals[step].Dot(sight);
            if (aheadM * previousAheadM <= 0 && sight.Dot(Wgs84.Up(targetEarthM)) < 0)
            {
                LinePose pose = LinePose.Lerp(poses[step - 1], poses[step], previousAheadM / (previousAheadM - aheadM));
                double sample = camera.SampleAt(pose.TangentOf(targetEarthM));
                if (sample >= 0 && sample <= camera.Samples - 1)
                {
                    return true;
                }
            }

            previousAheadM = aheadM;
        }

        return false;
    }
}
