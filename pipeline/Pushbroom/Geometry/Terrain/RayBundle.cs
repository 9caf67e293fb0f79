using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Pushbroom.Kernels;
using Doubles = System.Runtime.Intrinsics.Vector512<double>;

namespace Pushbroom.Geometry;

/// <summary>The nodes under a ray as it climbs from the ellipsoid to <see cref="RayBundle.TopM"/>.</summary>
/// <param name="Row">From 0 at the ellipsoid to 1 at the top.</param>
/// <param name="Column">Likewise.</param>
/// <param name="DatumM">The height above the ellipsoid of the model's zero.</param>
/// <param name="Lean">How far the ray moves aside per metre; NaN if it passes the horizon.</param>
internal readonly record struct RayTrack(Parabola Row, Parabola Column, double DatumM, double Lean);

/// <summary>Neighbouring rays, one in each lane of a vector, and where they meet the ground of a height model.</summary>
internal readonly struct RayBundle
{
    public const double TopM = HeightBlock.HighestM + GeoidReachM;

    private const double GeoidReachM = 110;
    private const double BottomM = HeightBlock.LowestM - GeoidReachM;
    private const double ToleranceM = 0.02;

    // 63°. A ray may pass unseen through the tip of a ridge that is steeper on both sides.
    private const double SteepestSlope = 2;

    private readonly HeightGrid grid;
    private readonly Parabolas rows;
    private readonly Parabolas columns;
    private readonly Doubles datumM;
    private readonly double mostLossPerM;
    private readonly double halfCellM;

    /// <summary>The rays that lie so many <paramref name="parts"/> of the way from one track to another.</summary>
    [MethodImpl(Lanes.Hot)]
    public RayBundle(HeightGrid grid, in RayTrack first, in RayTrack last, Doubles parts)
    {
        this.grid = grid;
        rows = new Parabolas(first.Row, last.Row, parts);
        columns = new Parabolas(first.Column, last.Column, parts);
        datumM = Between(first.DatumM, last.DatumM, parts);
        mostLossPerM = SteepestSlope * Math.Max(first.Lean, last.Lean) - 1;
        halfCellM = Math.Max(1, 0.5 * TopM / (Math.Abs(first.Row.Slope) + Math.Abs(first.Column.Slope)));
    }

    /// <summary>Finds any meeting, then climbs back along the rays in case higher ground stands in front of it.</summary>
    [MethodImpl(Lanes.Hot)]
    public Doubles FirstMeetingM(double guessM)
    {
        if (double.IsNaN(mostLossPerM))
        {
            return Vector512.Create(double.NaN);
        }

        Doubles topM = Vector512.Create(TopM), leastStepM = Vector512.Create(halfCellM);
        Doubles meetingM = MeetingM(Vector512.Create(BottomM), Vector512.Create(guessM), isOpen: Doubles.AllBitsSet);
        for (Doubles heightM = meetingM + leastStepM; mostLossPerM > 0 && Vector512.LessThanAny(heightM, topM);)
        {
            heightM = Vector512.MinNative(heightM, topM);
            Doubles clearanceM = ClearanceM(heightM);
            Doubles isUnder = Vector512.LessThan(clearanceM, Doubles.Zero);
            if (IsAny(isUnder))
            {
                heightM = MeetingM(heightM, heightM, isUnder);
                meetingM = Vector512.ConditionalSelect(isUnder, heightM, meetingM);
            }

            heightM += Vector512.MaxNative(leastStepM, clearanceM / mostLossPerM);
        }

        return meetingM;
    }

    [MethodImpl(Lanes.Inline)]
    private static Doubles Between(double first, double last, Doubles parts) => Vector512.Create(first) + parts * (last - first);

    [MethodImpl(Lanes.Inline)]
    private static bool IsAny(Doubles mask) => mask.AsUInt64() != Vector512<ulong>.Zero;

    /// <summary>
    /// The secant method above a height that is under the ground; it bisects where a step leaves the bracket. Rays that are not
    /// open keep their height.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private Doubles MeetingM(Doubles underM, Doubles heightM, Doubles isOpen)
    {
        Doubles overM = Vector512.Create(TopM), toleranceM = Vector512.Create(ToleranceM);
        Doubles lastM = default, lastClearanceM = default;
        for (int round = 0; round < 60; round++)
        {
            Doubles clearanceM = ClearanceM(heightM);
            isOpen &= Vector512.GreaterThan(Vector512.MinNative(Vector512.Abs(clearanceM), overM - underM), toleranceM);
            if (!IsAny(isOpen))
            {
                break;
            }

            Doubles isUnder = Vector512.LessThan(clearanceM, Doubles.Zero);
            underM = Vector512.ConditionalSelect(isUnder, heightM, underM);
            overM = Vector512.ConditionalSelect(isUnder, overM, heightM);
            Doubles nextM = heightM - (round == 0 ? clearanceM : clearanceM * (heightM - lastM) / (clearanceM - lastClearanceM));
            Doubles isInBracket = Vector512.GreaterThan(nextM, underM) & Vector512.LessThan(nextM, overM);
            nextM = Vector512.ConditionalSelect(isInBracket, nextM, (underM + overM) * 0.5);
            lastM = heightM;
            lastClearanceM = clearanceM;
            heightM = Vector512.ConditionalSelect(isOpen, nextM, heightM);
        }

        return heightM;
    }

    [MethodImpl(Lanes.Inline)]
    private Doubles ClearanceM(Doubles heightM) =>
        heightM - datumM - grid.HeightsAtM(rows.At(heightM * (1 / TopM)), columns.At(heightM * (1 / TopM)));

    [method: MethodImpl(Lanes.Inline)]
    private readonly struct Parabolas(in Parabola first, in Parabola last, Doubles parts)
    {
        private readonly Doubles start = Between(first.Start, last.Start, parts);
        private readonly Doubles slope = Between(first.Slope, last.Slope, parts);
        private readonly Doubles bend = Between(first.Bend, last.Bend, parts);

        [MethodImpl(Lanes.Inline)]
        public Doubles At(Doubles x) => start + (slope + bend * x) * x;
    }
}
