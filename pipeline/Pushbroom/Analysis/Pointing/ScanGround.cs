using Pushbroom.Geometry;

namespace Pushbroom.Analysis;

/// <summary>What a scan covered, from its sensor model. Lines that have no place are left out.</summary>
internal sealed class ScanGround
{
    public ScanGround(SensorModel model, Rotation middleBodyToLvlh, GroundBox? box)
    {
        Model = model;
        double middle = (model.Samples - 1) / 2.0;
        GsdM = Spacings(line => model.PixelToEarth(line, middle));
        Vector3D heldRayLvlh = (middleBodyToLvlh * model.Corrections.CameraToBody).Apply(model.Camera.Ray(middle));
        FixedAttitudeGsdM = Spacings(line => Seen(model.Clock.TimeAt(line), heldRayLvlh));
        AreaKm2 = SweptAreaM2() / 1e6;
        SamplesInBox = box is null ? null : Count(box);
    }

    public SensorModel Model { get; }

    /// <summary>From each line to the next; NaN where either has no place.</summary>
    public double[] GsdM { get; }

    public double[] FixedAttitudeGsdM { get; }

    public double AreaKm2 { get; }

    public long? SamplesInBox { get; }

    private double[] Spacings(Func<int, Vector3D?> groundEarthM)
    {
        double[] spacingsM = new double[Model.Lines - 1];
        Vector3D? previous = groundEarthM(0);
        for (int line = 0; line < spacingsM.Length; line++)
        {
            Vector3D? next = groundEarthM(line + 1);
            spacingsM[line] = (next - previous)?.Length ?? double.NaN;
            previous = next;
        }

        return spacingsM;
    }

    private Vector3D? Seen(Instant time, Vector3D rayLvlh)
    {
        if (Model.Telemetry.StateAt(time) is not { } state)
        {
            return null;
        }

        Rotation temeToEarth = Frames.TemeToEarth(time, Model.Corrections.Ut1MinusUtcS);
        Vector3D rayEarth = (temeToEarth * Frames.LvlhToTeme(state)).Apply(rayLvlh);
        return Wgs84.Intersect(temeToEarth.Apply(state.PositionTemeM), rayEarth, Model.Corrections.GroundHeightM);
    }

    /// <summary>Signed patches between neighbouring lines, so that ground a wobble sweeps over again counts once.</summary>
    private double SweptAreaM2()
    {
        const int Patches = 8;
        var previous = new Vector3D[Patches + 1];
        var current = new Vector3D[Patches + 1];
        double areaM2 = 0;
        for (int line = 0; line < Model.Lines; line++)
        {
            for (int i = 0; i <= Patches; i++)
            {
                current[i] = Model.PixelToEarth(line, (Model.Samples - 1.0) * i / Patches) ?? Vector3D.NaN;
            }

            for (int i = 0; i < Patches && line > 0; i++)
            {
                double patchM2 = (current[i + 1] - previous[i]).Cross(current[i] - previous[i + 1]).Dot(Wgs84.Up(current[i])) / 2;
                areaM2 += double.IsNaN(patchM2) ? 0 : patchM2;
            }

            (previous, current) = (current, previous);
        }

        return Math.Abs(areaM2);
    }

    private long Count(GroundBox box)
    {
        var places = new NavigationLine(Model.Samples);
        long count = 0;
        for (int line = 0; line < Model.Lines; line++)
        {
            Model.Locate(line, places);
            for (int sample = 0; sample < Model.Samples; sample++)
            {
                count += box.Contains(places.LatitudeDeg[sample], places.LongitudeDeg[sample]) ? 1 : 0;
            }
        }

        return count;
    }
}
