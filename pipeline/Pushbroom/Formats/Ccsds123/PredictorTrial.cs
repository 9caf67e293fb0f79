using Pushbroom.Cubes;

namespace Pushbroom.Formats.Ccsds123;

internal enum PredictorVerdict
{
    Unknown,
    Right,
    Wrong,
}

/// <summary>
/// Tries the predictor that is assumed for a stream without a header, since the stream's end vouches only for the coder.
/// A residual's sign is coded relative to the lowest bit of its prediction, so any wrong predictor turns the signs into coin
/// tosses. True signs go with their neighbours', by 0.2 or more in real and simulated cubes, and in pure noise too.
/// </summary>
internal sealed class PredictorTrial
{
    private const int TrialValues = 1_000_000, FewestLines = 8, MostEarlierBands = 15;
    private const int FewestPairs = 4000;
    private const double LeastCorrelation = 0.03, LeastSigmas = 4.5;

    // Counts that run wild leave few signs to judge by. The dark level keeps true ones above 0, but a frame may be lost.
    private const double MostOversaturatedShare = 1e-4, MostZeroShare = 0.05;

    private static readonly (int Lines, int Samples, int Bands)[] Neighbours =
        [(0, 0, -1), (0, -1, 0), (-1, -1, 0), (-1, 0, 0), (-1, 1, 0)];

    private readonly CubeShape shape;
    private readonly int most;
    private readonly int[] agreements = new int[Neighbours.Length], pairs = new int[Neighbours.Length];
    private sbyte[] above, current;

    private PredictorTrial(StreamParameters parameters)
    {
        (shape, most) = (parameters.Shape, (1 << parameters.Depth) - 1);
        (above, current) = (new sbyte[shape.ValuesPerLine], new sbyte[shape.ValuesPerLine]);
    }

    /// <param name="scan">A stream with at least one whole line.</param>
    /// <param name="mostCounts">The level at which its sensor saturates, if that is known.</param>
    public static PredictorVerdict Judge(StreamScan scan, double? mostCounts)
    {
        int valuesPerLine = scan.Parameters.Shape.ValuesPerLine, zeros = 0, oversaturated = 0;
        int lines = Math.Min(Math.Max(TrialValues / valuesPerLine, FewestLines), scan.WholeLines);
        var trial = new PredictorTrial(scan.Parameters);
        var decoder = new LineDecoder(scan);
        var predictor = new ScalarPredictor(scan.Parameters) { Predictions = new int[valuesPerLine] };
        using var indices = new Scratch<int>(decoder.LineLength);
        using var values = new Scratch<ushort>(valuesPerLine);
        for (int line = 0; line < lines; line++)
        {
            ErrorLimits limits = decoder.Unpack(line, indices.Span);
            predictor.Reconstruct(line, indices.Span, limits, values.Span);
            foreach (ushort value in values.Span)
            {
                zeros += value == 0 ? 1 : 0;
                oversaturated += value > mostCounts && value != ushort.MaxValue ? 1 : 0; // The highest is no-data.
            }

            // Predictors that differ only in how their weights settle agree on the first lines.
            if (line >= lines / 2)
            {
                trial.Add(predictor.LastLine, predictor.Predictions);
            }
        }

        double tried = (double)lines * valuesPerLine;
        bool runsWild = mostCounts is not null
            && (zeros > MostZeroShare * tried || oversaturated > MostOversaturatedShare * tried);
        return runsWild ? PredictorVerdict.Wrong : trial.Verdict();
    }

    private void Add(ReadOnlySpan<int> values, ReadOnlySpan<int> predictions)
    {
        (above, current) = (current, above);
        for (int at = 0; at < current.Length; at++)
        {
            // A residual with room on one side only has its sign whatever the predictor.
            int residual = values[at] - predictions[at], room = Math.Min(predictions[at], most - predictions[at]);
            current[at] = (sbyte)(Math.Abs(residual) <= room ? Math.Sign(residual) : 0);
        }

        for (int neighbour = 0; neighbour < Neighbours.Length; neighbour++)
        {
            CompareWith(neighbour);
        }
    }

    private void CompareWith(int neighbour)
    {
        (int lines, int samples, int bands) = Neighbours[neighbour];
        sbyte[] others = lines == 0 ? current : above;

        // Predictors that differ only in how many earlier bands they use agree on the first bands.
        int firstBand = Math.Max(-bands, Math.Min(shape.Bands / 2, MostEarlierBands + 1));
        for (int sample = 1; sample < shape.Samples - 1; sample++)
        {
            for (int at = sample * shape.Bands + firstBand; at < (sample + 1) * shape.Bands; at++)
            {
                int product = current[at] * others[at + samples * shape.Bands + bands];
                agreements[neighbour] += product;
                pairs[neighbour] += product * product;
            }
        }
    }

    private PredictorVerdict Verdict()
    {
        bool IsBeyondChance(int agreement, int count) =>
            Math.Abs(agreement) > Math.Max(LeastCorrelation * count, LeastSigmas * Math.Sqrt(count));

        return agreements.Zip(pairs, IsBeyondChance).Contains(true) ? PredictorVerdict.Right
            : pairs.Max() >= FewestPairs ? PredictorVerdict.Wrong
            : PredictorVerdict.Unknown;
    }
}
