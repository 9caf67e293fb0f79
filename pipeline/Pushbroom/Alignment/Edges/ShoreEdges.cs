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
    private const int PlacesForHeight = 9;

    private readonly List<GeodeticPoint[]> lines;
    private readonly List<Vector3D[]> linesEarthM;

    private ShoreEdges(List<GeodeticPoint[]> lines, Geolocation geolocation)
    {
        // Reading terrain for all that is in reach takes longer than matching. Shore gets its own height once it is in view.
        double heightM = TypicalHeightM(lines, geolocation);
        this.lines = lines;
        linesEarthM = lines.ConvertAll(line => Array.ConvertAll(line, place => Wgs84.ToEarth(place with { HeightM = heightM })));
    }

    public bool IsEmpty => lines.Count == 0;

    public double DetailM => 0;

    /// <summary>What a turn could bring into view of some lines, or else of the built-in shore.</summary>
    public static ShoreEdges InReach(Steering capture, double reachDeg, IEnumerable<GeodeticPoint[]>? lines = null)
    {
        if (capture.Outlines(reachDeg) is not [_, ..] outlines)
        {
            return new ShoreEdges([], capture.Telemetry);
        }

        var box = GeoBox.Around(outlines, MarginM);
        return new ShoreEdges(PartsInside(lines ?? Shoreline.Within(box).Lines, box), capture.Telemetry);
    }

    /// <summary>The lines on a capture's pixels, and beyond them; NaN where a point is not seen.</summary>
    public PixelPosition[][] InPixels(Geolocation geolocation)
    {
        var pixels = new PixelPosition[lines.Count][];
        Parallelism.For(pixels.Length, index =>
        {
            pixels[index] = new PixelPosition[lines[index].Length];
            PixelPosition? near = null;
            for (int point = 0; point < pixels[index].Length; point++)
            {
                near = geolocation.EarthToPixel(linesEarthM[index][point], near);
                if (geolocation.HasHeights && near is { } pixel && geolocation.Contains(pixel))
                {
                    near = geolocation.EarthToPixel(geolocation.OnGround(lines[index][point]), near);
                }

                pixels[index][point] = near ?? new PixelPosition(double.NaN, double.NaN);
            }
        });
        return pixels;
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

    private static double TypicalHeightM(List<GeodeticPoint[]> lines, Geolocation geolocation)
    {
        var places = new List<GeodeticPoint>();
        lines.ForEach(places.AddRange);
        double[] heightsM = new double[Math.Min(PlacesForHeight, places.Count)];
        for (int i = 0; i < heightsM.Length; i++)
        {
            GeodeticPoint place = places[(int)((i + 0.5) * places.Count / heightsM.Length)];
            heightsM[i] = Wgs84.ToGeodetic(geolocation.OnGround(place)).HeightM;
        }

        return Statistics.Median(heightsM);
    }

    private static List<GeodeticPoint[]> PartsInside(IEnumerable<GeodeticPoint[]> lines, GeoBox box)
    {
        var parts = new List<GeodeticPoint[]>();
        var run = new List<GeodeticPoint>();
        void EndRun()
        {
            parts.AddRange(run.Count > 1 ? [[.. run]] : []);
            run.Clear();
        }

        foreach (GeodeticPoint[] line in lines)
        {
            foreach (GeodeticPoint? place in InShortSteps(line, box))
            {
                if (place is { } inside)
                {
                    run.Add(inside);
                }
                else
                {
                    EndRun();
                }
            }

            EndRun();
        }

        return parts;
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
