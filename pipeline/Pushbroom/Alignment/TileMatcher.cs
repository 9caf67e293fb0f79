using System.Runtime.CompilerServices;
using Pushbroom.Geometry;
using Pushbroom.Kernels;

namespace Pushbroom.Alignment;

/// <summary>Measures shifts of up to a cell or two in half-overlapping tiles, by one step of Lucas and Kanade's method.</summary>
internal sealed class TileMatcher
{
    private const int TileLines = 10;
    private const double LeastContrast = 0.015;
    private const double LeastCorrelation = 0.8;
    private const double MostShiftCells = 2.5;

    // Line spacings wider than the point spread alias; blurring takes out the frequencies that would bias a match.
    private const double BlurCells = 1;
    private const double CellsPerIndependentValue = 8;
    private const double FinestShiftCells = 0.01;

    private readonly GreyImage seen;
    private readonly GreyImage predicted;
    private readonly int tileSamples;

    private TileMatcher(MatchScale scale, Geolocation geolocation)
    {
        (seen, predicted) = (scale.Image.Copy(), scale.Predict(geolocation));
        ShareHoles(seen.Values, predicted.Values);
        Parallelism.Invoke(() => seen.Blur(BlurCells), () => predicted.Blur(BlurCells));
        tileSamples = 2 * (int)Math.Clamp(TileLines / 2 * scale.CellM.Lines / scale.CellM.Samples, TileLines / 2, 14);
    }

    public static TieGrid Match(MatchScale scale, Geolocation geolocation)
    {
        var matcher = new TileMatcher(scale, geolocation);
        (int lineStep, int sampleStep) = (TileLines / 2, matcher.tileSamples / 2);
        var lattice =
            new PixelGrid(scale.Grid.Lines / lineStep + 1, scale.Grid.Samples / sampleStep + 1, 0, 0, lineStep, sampleStep);
        var ties = new TiePoint?[lattice.Lines * lattice.Samples];
        int textured = 0;
        Parallelism.For(lattice.Lines, row =>
        {
            for (int column = 0; column < lattice.Samples; column++)
            {
                var middle = new PixelPosition(lattice.ParentLine(row), lattice.ParentSample(column));
                if (matcher.Gather(middle) is { } tile)
                {
                    Interlocked.Increment(ref textured);
                    ties[row * lattice.Samples + column] = tile.Solve() is var (shift, covariance)
                        ? TiePoint.OfCell(geolocation, scale.Grid, middle, shift, covariance)
                        : null;
                }
            }
        });
        return new TieGrid(scale.Grid.Then(lattice), ties, textured);
    }

    /// <summary>With the same holes in both, the blur treats both alike.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void ShareHoles(Span<float> first, Span<float> second)
    {
        for (int cell = 0; cell < first.Length; cell++)
        {
            if (float.IsNaN(first[cell] + second[cell]))
            {
                first[cell] = second[cell] = float.NaN;
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static Offset Slope(GreyImage image, int line, int sample) =>
        new Offset(image[line + 1, sample] - image[line - 1, sample], image[line, sample + 1] - image[line, sample - 1]) * 0.5;

    /// <summary>Null if too little of the tile is known, or it is featureless.</summary>
    [MethodImpl(Lanes.Hot)]
    private Tile? Gather(PixelPosition middle)
    {
        (int top, int left) =
            ((int)Math.Ceiling(middle.Line - TileLines / 2), (int)Math.Ceiling(middle.Sample - tileSamples / 2));
        var tile = new Tile();
        for (int line = Math.Max(1, top); line <= Math.Min(seen.Lines - 2, middle.Line + TileLines / 2); line++)
        {
            for (int sample = Math.Max(1, left); sample <= Math.Min(seen.Samples - 2, middle.Sample + tileSamples / 2); sample++)
            {
                Offset slope = Slope(seen, line, sample);
                if (!double.IsNaN(slope.Lines + slope.Samples + seen[line, sample]))
                {
                    tile.Add(seen[line, sample], predicted[line, sample], slope);
                }
            }
        }

        return 3 * tile.Count >= TileLines * tileSamples && tile.HasContrast ? tile : null;
    }

    /// <summary>The sums for the least-squares fit of: seen = gain x predicted + level + slope . shift.</summary>
    private sealed class Tile
    {
        private double seen, predicted, seenSquared, predictedSquared, product;
        private Offset slope, slopeBySeen, slopeByPredicted;
        private Symmetric slopeSquared;

        public int Count { get; private set; }

        public bool HasContrast =>
            SeenPower > Math.Pow(LeastContrast * seen, 2) / Count
            && PredictedPower > Math.Pow(LeastContrast * predicted, 2) / Count;

        private double SeenPower => seenSquared - seen * seen / Count;

        private double PredictedPower => predictedSquared - predicted * predicted / Count;

        [MethodImpl(Lanes.Inline)]
        public void Add(double seenValue, double predictedValue, Offset slopeHere)
        {
            Count++;
            seen += seenValue;
            predicted += predictedValue;
            seenSquared += seenValue * seenValue;
            predictedSquared += predictedValue * predictedValue;
            product += seenValue * predictedValue;
            slope += slopeHere;
            slopeBySeen += slopeHere * seenValue;
            slopeByPredicted += slopeHere * predictedValue;
            slopeSquared += Symmetric.Outer(slopeHere);
        }

        public (Offset ShiftCells, Symmetric Covariance)? Solve()
        {
            // Snow and glint can reverse the contrast.
            double crossPower = product - seen * predicted / Count;
            double gain = Math.CopySign(Math.Sqrt(SeenPower / PredictedPower), crossPower);
            Symmetric structure = slopeSquared + Symmetric.Outer(slope) * (-1.0 / Count);
            Offset pull = slopeBySeen - slopeByPredicted * gain - slope * ((seen - gain * predicted) / Count);
            Offset shift = structure.Inverse() * pull;
            double misfit = 2 * (SeenPower - gain * crossPower) - structure.Between(shift, shift);
            bool isMatch = structure.Determinant > 0
                && 1 - misfit / (2 * SeenPower) >= LeastCorrelation
                && shift.LengthSquared <= MostShiftCells * MostShiftCells;
            Symmetric covariance = structure.Inverse() * (Math.Max(0, misfit) / Count * CellsPerIndependentValue);
            return isMatch ? (shift, covariance + Symmetric.Independent(new Offset(FinestShiftCells, FinestShiftCells))) : null;
        }
    }
}
