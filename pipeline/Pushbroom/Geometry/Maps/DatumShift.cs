namespace Pushbroom.Geometry;

/// <summary>Helmert's transformation from a datum to WGS 84, and the area that it was made for.</summary>
/// <param name="Terms">As WKT's TOWGS84: three moves in metres, three turns in seconds of arc, and a scale in ppm.</param>
internal sealed record DatumShift(double[] Terms)
{
    public (double South, double North) LatitudesDeg { get; init; } = (-90, 90);

    /// <summary>The west may be the greater, across 180°.</summary>
    public (double West, double East) LongitudesDeg { get; init; } = (-180, 180);

    public double AccuracyM { get; init; }

    public bool IsZero { get; } = Array.TrueForAll(Terms, term => term == 0);

    public double SquareDegrees => (LatitudesDeg.North - LatitudesDeg.South) * WidthDeg;

    private double WidthDeg => LongitudesDeg.East - LongitudesDeg.West + (LongitudesDeg.East < LongitudesDeg.West ? 360 : 0);

    /// <summary>Null unless there are three terms or seven.</summary>
    public static DatumShift? Of(double[]? terms) => terms switch
    {
        { Length: 3 } => new DatumShift([.. terms, 0, 0, 0, 0]),
        { Length: 7 } => new DatumShift(terms),
        _ => null,
    };

    /// <summary>How far a place lies outside the area; 0 inside it.</summary>
    public double DegreesFrom(GeodeticPoint place)
    {
        double eastOfMiddleDeg = Math.IEEERemainder(place.LongitudeDeg - LongitudesDeg.West - WidthDeg / 2, 360);
        double pastNorthOrSouthDeg = Math.Max(place.LatitudeDeg - LatitudesDeg.North, LatitudesDeg.South - place.LatitudeDeg);
        return Math.Max(0, Math.Max(Math.Abs(eastOfMiddleDeg) - WidthDeg / 2, pastNorthOrSouthDeg));
    }

    public Vector3D Apply(Vector3D earthM)
    {
        Vector3D turnRad = new Vector3D(Terms[3], Terms[4], Terms[5]) * double.DegreesToRadians(1.0 / 3600);
        return new Vector3D(Terms[0], Terms[1], Terms[2]) + (earthM + turnRad.Cross(earthM)) * (1 + Terms[6] * 1e-6);
    }
}
