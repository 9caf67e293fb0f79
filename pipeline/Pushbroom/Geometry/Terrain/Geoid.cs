using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Pushbroom.Kernels;

namespace Pushbroom.Geometry;

/// <summary>Sea level: the EGM96 geoid, to 0.2 m RMS. <c>make_geoid.py</c> makes its grid.</summary>
internal static class Geoid
{
    private const int NodesPerDeg = 2;
    private const int Rows = 180 * NodesPerDeg + 1;
    private const int Columns = 360 * NodesPerDeg + 1;

    private static readonly short[] HeightsCm = Read();

    /// <summary>Its height above the ellipsoid, from -107 to 86 m. NaN for NaN.</summary>
    [MethodImpl(Lanes.Inline)]
    public static double HeightM(double latitudeDeg, double longitudeDeg)
    {
        double row = (latitudeDeg + 90) * NodesPerDeg;
        double column = (longitudeDeg + 180 - 360 * Math.Floor((longitudeDeg + 180) / 360)) * NodesPerDeg;
        (int south, int west) = (Math.Clamp((int)row, 0, Rows - 2), Math.Clamp((int)column, 0, Columns - 2));
        int node = south * Columns + west;
        return 0.01 * double.Lerp(
            double.Lerp(HeightsCm[node], HeightsCm[node + 1], column - west),
            double.Lerp(HeightsCm[node + Columns], HeightsCm[node + Columns + 1], column - west),
            row - south);
    }

    /// <summary>Level ground's height above the ellipsoid, as one above sea level. The default, 0, is the sea.</summary>
    public static double LevelAboveSeaM(double levelM, double latitudeDeg, double longitudeDeg) =>
        levelM == 0 ? 0 : levelM - HeightM(latitudeDeg, longitudeDeg);

    /// <summary>Turns heights above the ellipsoid into heights above sea level.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Subtract(ReadOnlySpan<double> latitudesDeg, ReadOnlySpan<double> longitudesDeg, Span<double> heightsM)
    {
        for (int i = 0; i < heightsM.Length; i++)
        {
            heightsM[i] -= HeightM(latitudesDeg[i], longitudesDeg[i]);
        }
    }

    private static short[] Read()
    {
        using Stream stream = typeof(Geoid).Assembly.GetManifestResourceStream("geoid.bin")!;
        short[] heightsCm = new short[Rows * Columns];
        stream.ReadExactly(MemoryMarshal.AsBytes(heightsCm.AsSpan()));
        return heightsCm;
    }
}
