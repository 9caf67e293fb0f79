using Pushbroom.Geometry;

namespace Pushbroom.Alignment;

/// <summary>An image that is read a line at a time, so that it need not exist as a whole. NaN is unknown.</summary>
internal interface IImageLines
{
    int Samples { get; }

    void CopyLine(int line, Span<float> values);
}

/// <summary>Values that were taken out of an image. The pixels are in rising order.</summary>
internal sealed record TakenValues(int[] Pixels, float[] Values);

/// <summary>An image with the values that were taken out of it put back, and then with some pixels hidden.</summary>
internal sealed class VeiledImage(GreyImage image, TakenValues? putBack, bool[]? isHidden) : IImageLines
{
    public int Samples => image.Samples;

    public void CopyLine(int line, Span<float> values)
    {
        image.CopyLine(line, values);
        (int start, int end) = (line * values.Length, (line + 1) * values.Length);
        if (putBack is var (pixels, taken))
        {
            int found = Array.BinarySearch(pixels, start);
            for (int index = found < 0 ? ~found : found; index < pixels.Length && pixels[index] < end; index++)
            {
                values[pixels[index] - start] = taken[index];
            }
        }

        ReadOnlySpan<bool> hidden = isHidden is null ? [] : isHidden.AsSpan(start..end);
        for (int sample = 0; sample < hidden.Length; sample++)
        {
            if (hidden[sample])
            {
                values[sample] = float.NaN;
            }
        }
    }
}

/// <summary>What can be made of an image in one pass over its lines.</summary>
internal static class ImageLines
{
    private const int RowsPerJob = 32;

    /// <summary>The mean of each cell of a grid that lies inside the image; unknown where over a quarter of it is.</summary>
    public static GreyImage Binned(this IImageLines image, PixelGrid grid)
    {
        GreyImage binned = GreyImage.Several(1, grid.Lines, grid.Samples)[0];
        Parallelism.For((grid.Lines + RowsPerJob - 1) / RowsPerJob, job => BinRows(image, grid, job * RowsPerJob, binned));
        return binned;
    }

    private static void BinRows(IImageLines image, PixelGrid grid, int firstRow, GreyImage binned)
    {
        (int height, int width) = (grid.LinesPerPixel, grid.SamplesPerPixel);
        float[] values = new float[image.Samples];
        var cells = new (float Sum, int Known)[grid.Samples];
        for (int row = firstRow; row < Math.Min(grid.Lines, firstRow + RowsPerJob); row++)
        {
            Array.Clear(cells);
            for (int line = row * height; line < (row + 1) * height; line++)
            {
                image.CopyLine(line, values);
                for (int column = 0; column < cells.Length; column++)
                {
                    (float sum, int known) = cells[column];
                    foreach (float value in values.AsSpan(column * width, width))
                    {
                        (sum, known) = float.IsNaN(value) ? (sum, known) : (sum + value, known + 1);
                    }

                    cells[column] = (sum, known);
                }
            }

            Span<float> means = binned.Line(row);
            for (int column = 0; column < means.Length; column++)
            {
                (float sum, int known) = cells[column];
                means[column] = 4 * known >= 3 * height * width ? sum / known : float.NaN;
            }
        }
    }
}
