using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Geometry.Control;

namespace Pushbroom.Formats;

/// <summary>Places a freshly opened cube by a file of control points.</summary>
internal static class GroundControl
{
    // A picture's edge can be picked a little outside it.
    private const double MarginShare = 0.02;

    public static CubeInfo Apply(CubeInfo info, string path, SlitDirection? direction)
    {
        List<Warning> warnings = [.. info.TypedWarnings];
        PickedPoint[] picked = ControlPointFile.Read(path, warnings);
        PickedPoint[] inside = Inside(info, path, picked);
        var model = info.Geolocation as SensorModel;

        // Points are picked on the capture as it was taken, so they also serve a product that was cropped or binned since.
        ControlPoint Locate(PickedPoint point, SlitDirection way)
        {
            double acrossPx = way == SlitDirection.Forward ? point.AcrossPx : info.SensorShape.Samples - point.AcrossPx;
            PixelPosition pixel = info.SensorGrid.FromParent(new PixelPosition(point.AlongPx - 0.5, acrossPx - 0.5));
            return new ControlPoint(pixel, model?.OnGround(point.Place) ?? Wgs84.ToEarth(point.Place), point.FileLine);
        }

        var fitter = new ControlFitter(path, way => Array.ConvertAll(inside, point => Locate(point, way)));
        ControlSolution solution = model is null
            ? fitter.FitPolynomial(info.Shape.Lines, info.Shape.Samples, direction, info.Geolocation)
            : fitter.CorrectAttitude(model, direction);
        int[] outside = [.. picked.Except(inside).Select(point => point.FileLine)];
        ControlPointResult result =
            solution.Result with { RejectedLines = [.. solution.Result.RejectedLines.Concat(outside).Order()] };
        if (outside.Length > 0)
        {
            warnings.Add(
                "control-points-outside",
                Invariant($"{outside.Length} control points outside the capture are not used; see line {outside[0]}."));
        }

        return info with
        {
            Geolocation = solution.Geolocation,
            ControlPoints = result,
            History = [.. info.History, result.Summary],
            TypedWarnings = [.. warnings, .. solution.Warnings],
            HeaderFields = info.HeaderFields.Where(field => !CarriedFields.AboutMap.Contains(field.Key)).ToDictionary(),
        };
    }

    private static PickedPoint[] Inside(CubeInfo info, string path, PickedPoint[] picked)
    {
        static bool IsWithin(double position, int count) => Math.Abs(position - count / 2.0) <= count * (0.5 + MarginShare);

        (int lines, int samples, _) = info.SensorShape;
        PickedPoint[] inside = Array.FindAll(
            picked, point => IsWithin(point.AlongPx, lines) && IsWithin(point.AcrossPx, samples));
        return 4 * inside.Length >= 3 * picked.Length ? inside : throw new BadFileException(
            path,
            Invariant($"{picked.Length - inside.Length} of {picked.Length} points lie outside {lines} lines x {samples} samples"),
            "Check that they belong to this capture, and that the name has -bin3 or -scale3 if their picture did.");
    }
}
