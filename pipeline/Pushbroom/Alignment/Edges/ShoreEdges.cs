using System.Runtime.CompilerServices;
using Pushbroom.Geometry;
using Pushbroom.Kernels;

namespace Pushbroom.Alignment;

/// <summary>Lines on the ground, as a source of edges.</summary>
internal sealed class ShoreEdges : IEdgeReference
{
    // A straight line on the ground bends in the picture of a wobbling camera.
    private const double LongestStepM = 1500;
    private const double StepCells = 0.5;
    private const double MarginM = 5000;

    private readonly List<Vector3D[]> linesEarthM = [];

    private ShoreEdges(IEnumerable<GeodeticPoint[]> lines, GeoBox box, Geolocation geolocation)
    {
        var run = new List<Vector3D>();
        void EndRun()
        {
            linesEarthM.AddRange(run.Count > 1 ? [[.. run]] : []);
            run.Clear();
        }

        foreach (GeodeticPoint[] line in lines)
        {
            foreach (GeodeticPoint? place in InShortSteps(line, box))
            {
                if (place is { } inside)
                {
                    run.Add(geolocation.OnGround(inside));
                }
                else
                {
                    EndRun();
                }
            }

            EndRun();
        }
    }

    public bool IsEmpty => linesEarthM.Count == 0;

    public double DetailM => 0;

    /// <summary>What a turn could bring into view of some lines, or else of the built-in shore.</summary>
    public static ShoreEdges InReach(Steering capture, double reachDeg, IEnumerable<GeodeticPoint[]>? lines = null)
    {
        if (capture.Outlines(reachDeg) is not [_, ..] outlines)
        {
            return new ShoreEdges([], default, capture.Telemetry);
        }

        var box = GeoBox.Around(outlines, MarginM);
        return new ShoreEdges(lines ?? Shoreline.Within(box).Lines, box, capture.Telemetry);
    }

    /// <summary>The lines on a capture's pixels, and beyond them; NaN where a point is not seen.</summary>
    public PixelPosition[][] InPixels(Geolocation geolocation)
    {
        var lines = new PixelPosition[linesEarthM.Count][];
        Parallelism.For(lines.Length, index =>
        {
            lines[index] = new PixelPosition[linesEarthM[index].Length];
            PixelPosition? near = null;
            for (int point = 0; point < lines[index].Length; point++)
            {
                near = geolocation.EarthToPixel(linesEarthM[index][point], near);
                lines[index][point] = near ?? new PixelPosition(double.NaN, double.NaN);
            }
        });
        return lines;
    }

    /// <summary>
    /// Adds up the lines' normals, which gives the slopes of a picture with land 1 and water 0. So what is too narrow for a
    /// cell to show, such as a canal or a border that two polygons share, cancels out.
    /// </summary>
    public EdgeField Draw(Geolocation geolocation, PixelGrid cells, EdgeScale scale)
    {
        (GreyImage perLine, GreyImage perSample) = (new(cells.Lines, cells.Samples), new(cells.Lines, cells.Samples));
        foreach (PixelPosition[] line in InPixels(geolocation))
        {
            for (int point = 1; point < line.Length; point++)
            {
                AddSegment(perLine, perSample, cells.FromParent(line[point - 1]), cells.FromParent(line[point]));
            }
        }

        // A map's shore is a chain of straight sides, which point less truly than their mean does.
        return EdgeField.OfSlopes(perLine.BoxMean(reach: 1), perSample.BoxMean(reach: 1));
    }

    /// <summary>Null stands for a part outside the box.</summary>
    private static IEnumerable<GeodeticPoint?> InShortSteps(GeodeticPoint[] line, GeoBox box)
    {
        for (int point = 0; point < line.Length; point++)
        {
            (GeodeticPoint from, GeodeticPoint to) = (line[Math.Max(0, point - 1)], line[point]);
            double northDeg = to.LatitudeDeg - from.LatitudeDeg;
            double eastDeg = Math.IEEERemainder(to.LongitudeDeg - from.LongitudeDeg, 360);
            double lengthM = GeoBox.DegreeM * double.Hypot(northDeg, eastDeg * Math.Cos(double.DegreesToRadians(to.LatitudeDeg)));
            int steps = 1 + (int)(lengthM / LongestStepM);
            for (int left = steps - 1; left >= 0; left--)
            {
                var place = new GeodeticPoint(to.LatitudeDeg - northDeg * left / steps, to.LongitudeDeg - eastDeg * left / steps);
                yield return box.Contains(place) ? place : null;
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void AddSegment(GreyImage perLine, GreyImage perSample, PixelPosition from, PixelPosition to)
    {
        // The quadratic B-spline, so that a line draws alike wherever it crosses a cell.
        static double Share(double cells) => cells < 0.5 ? 0.75 - cells * cells : 0.5 * (1.5 - cells) * (1.5 - cells);

        Offset whole = Offset.Between(from, to);
        if (!(whole.Length < perLine.Lines + perLine.Samples))
        {
            return;
        }

        int steps = 1 + (int)(whole.Length / StepCells);
        Offset step = whole * (1.0 / steps);
        for (int i = 0; i < steps; i++)
        {
            PixelPosition at = from + step * (i + 0.5);
            if (at.Line < 1 || at.Line > perLine.Lines - 2 || at.Sample < 1 || at.Sample > perLine.Samples - 2)
            {
                continue;
            }

            (int nearLine, int nearSample) = ((int)Math.Round(at.Line), (int)Math.Round(at.Sample));
            for (int line = nearLine - 1; line <= nearLine + 1; line++)
            {
                for (int sample = nearSample - 1; sample <= nearSample + 1; sample++)
                {
                    double share = Share(Math.Abs(line - at.Line)) * Share(Math.Abs(sample - at.Sample));
                    perLine[line, sample] += (float)(share * step.Samples);
                    perSample[line, sample] -= (float)(share * step.Lines);
                }
            }
        }
    }
}
