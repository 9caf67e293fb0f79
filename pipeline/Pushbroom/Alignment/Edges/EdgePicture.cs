using System.Runtime.CompilerServices;
using Pushbroom.Geometry;
using Pushbroom.Kernels;

namespace Pushbroom.Alignment;

/// <summary>
/// A placed picture in a few colours, as a source of edges. They are taken from the values as they are: in logarithms, a
/// blurred shore would lie too far out in the dark water.
/// </summary>
internal sealed class EdgePicture(IImageLines[] colours, Steering steering) : IEdgeReference
{
    // A mix of colours with less than this share of the contrast is mostly noise, and is not raised in full.
    private const double LeastContrastShare = 0.02;
    private const int MostLinesForStripes = 128;
    private const int SlopesForContrast = 4000;

    private readonly Dictionary<EdgeScale, GreyImage[]> prepared = [];

    public Steering Steering => steering;

    public double DetailM => Math.Min(steering.Sampling.AlongM, steering.Sampling.AcrossM);

    public PixelGrid Cells(EdgeScale scale) => steering.Sampling.Cells(steering.Telemetry, scale.CellM, scale.CellM);

    /// <summary>On its own <see cref="Cells"/>.</summary>
    public EdgeField Edges(EdgeScale scale) => EdgeField.Of(Prepared(scale), scale);

    public EdgeField Draw(Geolocation geolocation, PixelGrid cells, EdgeScale scale)
    {
        var map = new PixelMap(geolocation, steering.Telemetry, cells);
        return EdgeField.Of(map.Pull(Prepared(scale), Cells(scale)), scale);
    }

    /// <summary>Takes out the median gain from each sample to the next: two captures' stripes would match each other.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void Destripe(GreyImage image)
    {
        double[] steps = new double[Math.Min(image.Lines, MostLinesForStripes)];
        float[] gains = new float[image.Samples];
        gains[0] = 1;
        for (int sample = 1; sample < image.Samples; sample++)
        {
            for (int i = 0; i < steps.Length; i++)
            {
                int line = (int)((long)i * image.Lines / steps.Length);
                (float left, float right) = (image[line, sample - 1], image[line, sample]);
                steps[i] = left > 0 && right > 0 ? left / right : double.NaN;
            }

            float step = (float)Statistics.Median(steps);
            gains[sample] = gains[sample - 1] * (float.IsFinite(step) ? step : 1);
        }

        for (int line = 0; line < image.Lines; line++)
        {
            Span<float> values = image.Line(line);
            for (int sample = 0; sample < values.Length; sample++)
            {
                values[sample] *= gains[sample];
            }
        }
    }

    /// <summary>
    /// Mixes the colours into ones of equal and unrelated contrast. Cloud, shade and haze change all colours alike, and would
    /// otherwise drown the changes of hue between land and water.
    /// </summary>
    private static void Whiten(GreyImage[] images)
    {
        if (Contrast(images) is not { } contrast)
        {
            return;
        }

        for (int colour = 0; colour < images.Length; colour++)
        {
            double[] weights = [.. contrast.FactorRow(colour)];
            Parallelism.For(images[colour].Lines, line => Unmix(images, colour, weights, line));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void Unmix(GreyImage[] images, int colour, double[] weights, int line)
    {
        Span<float> values = images[colour].Line(line);
        for (int sample = 0; sample < values.Length; sample++)
        {
            double rest = values[sample];
            for (int earlier = 0; earlier < colour; earlier++)
            {
                rest -= weights[earlier] * images[earlier][line, sample];
            }

            values[sample] = (float)(rest / weights[colour]);
        }
    }

    /// <summary>The covariance of the colours' steps between cells, with large steps weighed down; null if all is flat.</summary>
    private static SymmetricSystem? Contrast(GreyImage[] images)
    {
        var steps = new List<double[]>();
        (int samples, int cells) = (images[0].Samples, images[0].Values.Length);
        for (int cell = samples; cell < cells; cell += cells / SlopesForContrast | 1)
        {
            int neighbour = steps.Count % 2 == 0 ? cell - 1 : cell - samples;
            steps.Add(Array.ConvertAll(images, image => (double)(image.Values[cell] - image.Values[neighbour])));
        }

        steps.RemoveAll(step => DotProduct.Of(step, step) is not (> 0 and < double.PositiveInfinity));
        double median = Statistics.Median([.. steps.ConvertAll(step => DotProduct.Of(step, step))]);
        var contrast = new SymmetricSystem(images.Length);
        foreach (double[] step in steps)
        {
            double power = DotProduct.Of(step, step);
            for (int row = 0; row < step.Length; row++)
            {
                contrast.AddToDiagonal(row, LeastContrastShare * power / (power + median));
                for (int column = 0; column <= row; column++)
                {
                    contrast.Row(row)[column] += step[row] * step[column] / (power + median);
                }
            }
        }

        return steps.Count > 0 ? contrast : null;
    }

    private GreyImage[] Prepared(EdgeScale scale)
    {
        if (prepared.TryGetValue(scale, out GreyImage[]? known))
        {
            return known;
        }

        var images = new GreyImage[colours.Length];
        Parallelism.For(images.Length, colour =>
        {
            images[colour] = colours[colour].Binned(Cells(scale));
            if (MapGeolocation.Within(steering.Telemetry) is null)
            {
                Destripe(images[colour]);
            }
        });
        Whiten(images);
        return prepared[scale] = images;
    }
}
