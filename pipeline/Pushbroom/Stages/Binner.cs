using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Stages;

/// <summary>Does the work of <see cref="Bin"/>: sums and counts along lines, then samples, then bands.</summary>
internal sealed class Binner(Bin bin, Cube input, CubeInfo output)
{
    private readonly CubeShape inputShape = input.Info.Shape;
    private readonly int[] usableBands = output.UsableBands();

    // A bad band must not spoil a bin that has good ones.
    private readonly int[] bandsLeftOut = [.. Enumerable.Range(0, output.Shape.Bands * bin.Bands)
        .Where(band => input.Info.Bands[band].IsBad && !output.Bands[band / bin.Bands].IsBad)];

    public void Fill(LineBlock block)
    {
        block.Quality.Clear();
        bool isAlongLinesOnly = bin is { Samples: 1, Bands: 1 };
        if (isAlongLinesOnly && bin.Lines <= inputShape.LinesPerBlock && inputShape.ValuesPerLine >= Lanes.Floats)
        {
            AverageLines(block);
        }
        else
        {
            SumAndDivide(block);
        }
    }

    /// <summary>The common case needs no running sums, since whole bins fit in a block.</summary>
    private void AverageLines(LineBlock block)
    {
        int binsPerPiece = inputShape.LinesPerBlock / bin.Lines;
        int valuesPerBin = bin.Lines * inputShape.ValuesPerLine;
        for (int first = 0; first < block.Lines; first += binsPerPiece)
        {
            int bins = Math.Min(binsPerPiece, block.Lines - first);
            using LineBlock piece = input.ReadLines((block.FirstLine + first) * bin.Lines, bins * bin.Lines);
            for (int index = 0; index < bins; index++)
            {
                Binning.MeanOfRows(piece.Values.Slice(index * valuesPerBin, valuesPerBin), block.Line(first + index));
                MergeQuality(piece, index * bin.Lines, bin.Lines, block.LineQuality(first + index));
                block.ClearMendedPixels(first + index, usableBands);
            }
        }
    }

    private void SumAndDivide(LineBlock block)
    {
        using var sums = new Scratch<float>(inputShape.ValuesPerLine);
        using var counts = new Scratch<float>(inputShape.ValuesPerLine);
        input.ReadInPieces(block.FirstLine * bin.Lines, block.Lines * bin.Lines, (piece, offset) =>
        {
            for (int line = 0, lines; line < piece.Lines; line += lines)
            {
                (int outputLine, int linesDone) = Math.DivRem(offset + line, bin.Lines);
                lines = Math.Min(bin.Lines - linesDone, piece.Lines - line);
                if (linesDone == 0)
                {
                    sums.Span.Clear();
                    counts.Span.Clear();
                }

                Binning.Accumulate(piece.Values.Slice(line * sums.Span.Length, lines * sums.Span.Length), sums.Span, counts.Span);
                MergeQuality(piece, line, lines, block.LineQuality(outputLine));
                if (linesDone + lines == bin.Lines)
                {
                    Binning.Divide(Reduce(sums.Span), Reduce(counts.Span), block.Line(outputLine));
                    block.ClearMendedPixels(outputLine, usableBands);
                }
            }
        });
    }

    private void MergeQuality(LineBlock piece, int firstLine, int lines, Span<PixelQuality> merged)
    {
        for (int line = firstLine; line < firstLine + lines; line++)
        {
            Span<PixelQuality> quality = piece.LineQuality(line);
            for (int sample = 0; sample < merged.Length * bin.Samples; sample++)
            {
                merged[sample / bin.Samples] |= quality[sample];
            }
        }
    }

    /// <summary>Sums a line along samples and bands, and returns the result, which takes the line's place.</summary>
    private Span<float> Reduce(Span<float> line)
    {
        int bands = inputShape.Bands;
        using var reduced = new Scratch<float>(output.Shape.Samples * bands);
        if (bin.Samples > 1)
        {
            Binning.SumRows(line, bands, bin.Samples, reduced.Span);
            reduced.Span.CopyTo(line);
        }

        if (bin.Bands > 1)
        {
            Span<float> result = reduced.Span[..output.Shape.ValuesPerLine];
            Binning.SumNeighbours(PackWholeBins(line), bin.Bands, result);
            result.CopyTo(line);
        }

        return line[..output.Shape.ValuesPerLine];
    }

    /// <summary>Closes up the bands of the incomplete last bin, so that the whole line is one run of bins.</summary>
    private Span<float> PackWholeBins(Span<float> line)
    {
        int kept = output.Shape.Bands * bin.Bands;
        for (int sample = 0; sample < output.Shape.Samples; sample++)
        {
            Span<float> spectrum = line.Slice(sample * inputShape.Bands, kept);
            foreach (int band in bandsLeftOut)
            {
                spectrum[band] = 0;
            }

            spectrum.CopyTo(line[(sample * kept)..]);
        }

        return line[..(output.Shape.Samples * kept)];
    }
}
