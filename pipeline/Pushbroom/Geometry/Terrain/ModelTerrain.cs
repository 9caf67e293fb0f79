using System.Runtime.CompilerServices;
using Pushbroom.Kernels;

namespace Pushbroom.Geometry;

/// <summary>The ground of a height model, whose heights are above the geoid or above the ellipsoid.</summary>
internal sealed class ModelTerrain(HeightGrid grid, bool isAboveGeoid) : Terrain
{
    private const double GeoidReachM = 110;
    private const double BottomM = HeightBlock.LowestM - GeoidReachM;
    private const double TopM = HeightBlock.HighestM + GeoidReachM;
    private const double ToleranceM = 0.02;

    // 63°. A ray may pass unseen through the tip of a ridge that is steeper on both sides.
    private const double SteepestSlope = 2;

    // Over so many samples, the tracks of a line's rays are linear to a few centimetres.
    private const int RaysPerTrack = 8;

    public HeightGrid Grid => grid;

    public override double HeightAtM(GeodeticPoint place) =>
        grid.HeightAtM(grid.Lattice.RowOf(place.LatitudeDeg), grid.Lattice.ColumnOf(place.LongitudeDeg))
        + DatumM(place.LatitudeDeg, place.LongitudeDeg);

    public override double MeetM(Vector3D originEarthM, Vector3D rayEarth) => FirstMeetingM(TrackOf(originEarthM, rayEarth), 0);

    [MethodImpl(Lanes.Hot)]
    public override void MeetM(Vector3D originEarthM, Vector3D first, Vector3D step, Span<double> heightsM)
    {
        Track next = TrackOf(originEarthM, first);
        double guessM = 0;
        for (int start = 0; start < heightsM.Length; start += RaysPerTrack)
        {
            (Track last, next) = (next, TrackOf(originEarthM, first + step * (start + RaysPerTrack)));

            // Not so at the horizon, or close to a pole.
            bool isLinear = Math.Abs(next.Column.Start - last.Column.Start) < grid.Lattice.ColumnsPerDeg;
            for (int ray = start; ray < Math.Min(heightsM.Length, start + RaysPerTrack); ray++)
            {
                double part = (double)(ray - start) / RaysPerTrack;
                Track track = isLinear ? last.Towards(next, part) : TrackOf(originEarthM, first + step * ray);
                heightsM[ray] = FirstMeetingM(track, guessM);
                guessM = double.IsNaN(heightsM[ray]) ? 0 : heightsM[ray];
            }
        }
    }

    private double DatumM(double latitudeDeg, double longitudeDeg) => isAboveGeoid ? Geoid.HeightM(latitudeDeg, longitudeDeg) : 0;

    [MethodImpl(Lanes.Hot)]
    private Track TrackOf(Vector3D originEarthM, Vector3D rayEarth)
    {
        const int Rays = Lanes.Doubles;
        Span<double> layers = stackalloc double[RayToGround.Layers * Rays];
        var fan = new RayFan(originEarthM.ToTriple(), rayEarth.ToTriple(), default);
        RayToGround.Locate(fan, default, Wgs84.EquatorialRadiusM, Wgs84.PolarRadiusM, layers, [0, TopM / 2, TopM, 0, 0, 0, 0, 0]);
        ReadOnlySpan<double> latitudesDeg = layers[..Rays], longitudesDeg = layers[Rays..];
        HeightLattice lattice = grid.Lattice;
        var row = Parabola.Through(
            lattice.RowOf(latitudesDeg[0]), lattice.RowOf(latitudesDeg[1]), lattice.RowOf(latitudesDeg[2]));
        var column = Parabola.Through(
            lattice.ColumnOf(longitudesDeg[0]), lattice.ColumnOf(longitudesDeg[1]), lattice.ColumnOf(longitudesDeg[2]));
        double zenithDeg = layers[4 * Rays];
        return new Track(row, column, DatumM(latitudesDeg[0], longitudesDeg[0]), double.TanPi(zenithDeg / 180));
    }

    /// <summary>Finds any meeting, then climbs back along the ray in case higher ground stands in front of it.</summary>
    [MethodImpl(Lanes.Hot)]
    private double FirstMeetingM(in Track track, double guessM)
    {
        if (double.IsNaN(track.Lean))
        {
            return double.NaN;
        }

        double meetingM = MeetingM(track, BottomM, guessM);
        double mostLossPerM = SteepestSlope * track.Lean - 1;
        if (mostLossPerM <= 0)
        {
            return meetingM;
        }

        double halfCellM = 0.5 * TopM / (Math.Abs(track.Row.Slope) + Math.Abs(track.Column.Slope));
        for (double heightM = meetingM + Math.Max(halfCellM, 1); heightM < TopM;)
        {
            double clearanceM = ClearanceM(track, heightM);
            if (clearanceM < 0)
            {
                meetingM = heightM = MeetingM(track, heightM, heightM);
            }

            heightM += Math.Max(Math.Max(halfCellM, 1), clearanceM / mostLossPerM);
        }

        return meetingM;
    }

    /// <summary>The secant method above a height that is under the ground; it bisects where a step leaves the bracket.</summary>
    [MethodImpl(Lanes.Hot)]
    private double MeetingM(in Track track, double underM, double heightM)
    {
        (double overM, double lastM, double lastClearanceM) = (TopM, double.NaN, double.NaN);
        for (int round = 0; round < 60; round++)
        {
            double clearanceM = ClearanceM(track, heightM);
            if (Math.Abs(clearanceM) < ToleranceM || overM - underM < ToleranceM)
            {
                break;
            }

            (underM, overM) = clearanceM < 0 ? (heightM, overM) : (underM, heightM);
            double nextM = heightM - clearanceM * (round == 0 ? 1 : (heightM - lastM) / (clearanceM - lastClearanceM));
            (lastM, lastClearanceM) = (heightM, clearanceM);
            heightM = nextM > underM && nextM < overM ? nextM : (underM + overM) / 2;
        }

        return heightM;
    }

    [MethodImpl(Lanes.Inline)]
    private double ClearanceM(in Track track, double heightM) =>
        heightM - track.DatumM - grid.HeightAtM(track.Row.At(heightM * (1 / TopM)), track.Column.At(heightM * (1 / TopM)));

    /// <summary>The nodes under a ray as it climbs from the ellipsoid to the top, and how far it moves aside per metre.</summary>
    private readonly record struct Track(Parabola Row, Parabola Column, double DatumM, double Lean)
    {
        [MethodImpl(Lanes.Inline)]
        public Track Towards(in Track other, double part) => new(
            Parabola.Lerp(Row, other.Row, part),
            Parabola.Lerp(Column, other.Column, part),
            double.Lerp(DatumM, other.DatumM, part),
            Lean);
    }
}
