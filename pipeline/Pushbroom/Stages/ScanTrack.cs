using Pushbroom.Geometry;

namespace Pushbroom.Stages;

/// <summary>How far along the track each line lies, and which neighbouring lines belong to one steady sweep.</summary>
internal sealed class ScanTrack
{
    private const double UnevenSlitShare = 0.1;

    // The step from each line to the next, square to the slit; NaN where a sweep ends.
    private readonly double[] stepsM;

    private ScanTrack(double[] stepsM)
    {
        this.stepsM = stepsM;
    }

    public int Lines => stepsM.Length;

    /// <summary>Lines in a telemetry gap, or past the horizon.</summary>
    public int UnlocatedLines { get; private init; }

    /// <summary>Lines whose spacing differs much along the slit, because the scan turns.</summary>
    public int TurningLines { get; private init; }

    /// <summary>From the distance between each line and the next; NaN parts two sweeps.</summary>
    public static ScanTrack FromSteps(IEnumerable<double> stepsM) => new([.. stepsM, double.NaN]);

    /// <summary>A sweep ends at a gap, and where the scan reverses, moves less than a least step or slides sideways.</summary>
    public static ScanTrack Of(Geolocation geolocation, double leastStepM)
    {
        double[] stepsM = new double[geolocation.Lines];
        Array.Fill(stepsM, double.NaN);
        int unlocated = 0, turning = 0, direction = 0;
        Slit? previous = null;
        for (int line = 0; line < stepsM.Length; line++)
        {
            Slit? slit = Slit.At(geolocation, line);
            unlocated += slit is null ? 1 : 0;
            (double aheadM, double asideM, double turnM) = slit is null || previous is null ? default : previous.MoveTo(slit);
            bool isSteady = Math.Abs(aheadM) > Math.Max(leastStepM, Math.Abs(asideM)) && aheadM * direction >= 0;
            direction = isSteady ? Math.Sign(aheadM) : 0;
            if (isSteady)
            {
                stepsM[line - 1] = Math.Abs(aheadM);
                turning += Math.Abs(turnM / aheadM) > UnevenSlitShare ? 1 : 0;
            }

            previous = slit;
        }

        return new ScanTrack(stepsM) { UnlocatedLines = unlocated, TurningLines = turning };
    }

    /// <summary>The median distance between the lines of sweeps; NaN if there is no sweep.</summary>
    public double MedianStepM() => Statistics.Median(stepsM);

    /// <summary>The lines of the same sweep within a distance of a line, itself included, and at most some lines away.</summary>
    public (int First, int End) Neighbours(int line, double reachM, int mostLines)
    {
        int first = line, last = line;
        for (double awayM = 0; first > Math.Max(0, line - mostLines) && (awayM += stepsM[first - 1]) <= reachM;)
        {
            first--;
        }

        for (double awayM = 0; last < line + mostLines && (awayM += stepsM[last]) <= reachM;)
        {
            last++;
        }

        return (first, last + 1);
    }

    /// <summary>The places of some lines of one sweep, measured from one of them.</summary>
    public double[] OffsetsM(int line, int first, int end)
    {
        double[] offsetsM = new double[end - first];
        for (int i = 1; i < offsetsM.Length; i++)
        {
            offsetsM[i] = offsetsM[i - 1] + stepsM[first + i - 1];
        }

        double originM = offsetsM[line - first];
        return Array.ConvertAll(offsetsM, offsetM => offsetM - originM);
    }

    /// <summary>The ground points a quarter and three quarters of the way along a line.</summary>
    private sealed record Slit(Vector3D LeftM, Vector3D RightM)
    {
        public static Slit? At(Geolocation geolocation, int line)
        {
            double middle = (geolocation.Samples - 1) / 2.0, quarter = geolocation.Samples / 4.0;
            return geolocation.Level.PixelToEarth(line, middle - quarter) is { } left
                && geolocation.Level.PixelToEarth(line, middle + quarter) is { } right ? new Slit(left, right) : null;
        }

        /// <summary>The move of the middle, and how much further ahead one end of the line moves than the middle.</summary>
        public (double AheadM, double AsideM, double TurnM) MoveTo(Slit next)
        {
            Vector3D across = RightM - LeftM;
            Vector3D ahead = across.Cross(LeftM + RightM);
            Vector3D leftMoveM = next.LeftM - LeftM, rightMoveM = next.RightM - RightM;
            Vector3D moveM = (leftMoveM + rightMoveM) / 2;
            double turnM = (rightMoveM - leftMoveM).Dot(ahead) / ahead.Length;
            return (moveM.Dot(ahead) / ahead.Length, moveM.Dot(across) / across.Length, turnM);
        }
    }
}
