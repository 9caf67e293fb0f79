using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Pushbroom.Kernels;

namespace Pushbroom.Geometry;

/// <summary>The ground of a height model, whose heights are above the geoid or above the ellipsoid.</summary>
internal sealed class ModelTerrain(HeightGrid grid, bool isAboveGeoid) : Terrain
{
    // Over such an angle, the tracks of a line's rays are linear to 0.3 m.
    private const double TrackRad = 1.3e-3;
    private const int MostBundlesPerTrack = 8;

    public HeightGrid Grid => grid;

    [MethodImpl(Lanes.Hot)]
    public override double HeightAtM(GeodeticPoint place)
    {
        (double row, double column) = (grid.Lattice.RowOf(place.LatitudeDeg), grid.Lattice.ColumnOf(place.LongitudeDeg));
        return grid.HeightsAtM(Vector512.Create(row), Vector512.Create(column)).ToScalar()
            + DatumM(place.LatitudeDeg, place.LongitudeDeg);
    }

    [MethodImpl(Lanes.Hot)]
    public override double MeetM(Vector3D originEarthM, Vector3D rayEarth)
    {
        RayTrack track = TrackOf(originEarthM, rayEarth);
        return new RayBundle(grid, track, track, parts: default).FirstMeetingM(guessM: 0).ToScalar();
    }

    public override void MeetM(Vector3D originEarthM, Vector3D first, Vector3D step, Span<double> heightsM)
    {
        int raysPerTrack = Lanes.Doubles * Math.Clamp((int)(TrackRad / (Lanes.Doubles * step.Length)), 1, MostBundlesPerTrack);
        RayTrack next = TrackOf(originEarthM, first);
        for (int start = 0; start < heightsM.Length; start += raysPerTrack)
        {
            Span<double> run = heightsM[start..Math.Min(heightsM.Length, start + raysPerTrack)];
            RayTrack last = next;
            next = TrackOf(originEarthM, first + step * (start + run.Length));

            // Not so at the horizon, or close to a pole.
            if (Math.Abs(next.Column.Start - last.Column.Start) < grid.Lattice.ColumnsPerDeg)
            {
                MeetBetween(last, next, start > 0 && double.IsFinite(heightsM[start - 1]) ? heightsM[start - 1] : 0, run);
                continue;
            }

            for (int ray = 0; ray < run.Length; ray++)
            {
                run[ray] = MeetM(originEarthM, first + step * (start + ray));
            }
        }
    }

    /// <summary>For evenly spaced rays from one track up to, but without, another.</summary>
    [MethodImpl(Lanes.Hot)]
    private void MeetBetween(in RayTrack first, in RayTrack end, double guessM, Span<double> heightsM)
    {
        for (int start = 0; start < heightsM.Length; start += Lanes.Doubles)
        {
            // Lanes past the end repeat the last ray, so that no ground beyond it is read.
            Vector512<double> rays = Vector512.MinNative(
                Vector512.CreateSequence<double>(start, 1), Vector512.Create(heightsM.Length - 1.0));
            Vector512<double> metM = new RayBundle(grid, first, end, rays * (1.0 / heightsM.Length)).FirstMeetingM(guessM);
            for (int lane = 0; lane < Math.Min(Lanes.Doubles, heightsM.Length - start); lane++)
            {
                guessM = heightsM[start + lane] = metM[lane];
            }
        }
    }

    private double DatumM(double latitudeDeg, double longitudeDeg) => isAboveGeoid ? Geoid.HeightM(latitudeDeg, longitudeDeg) : 0;

    [MethodImpl(Lanes.Hot)]
    private RayTrack TrackOf(Vector3D originEarthM, Vector3D rayEarth)
    {
        const int Rays = Lanes.Doubles;
        const double TopM = RayBundle.TopM;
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
        return new RayTrack(row, column, DatumM(latitudesDeg[0], longitudesDeg[0]), double.TanPi(zenithDeg / 180));
    }
}
