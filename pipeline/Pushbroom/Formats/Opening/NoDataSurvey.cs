using System.Runtime.CompilerServices;
using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Formats;

/// <summary>
/// Looks at some lines of a freshly opened cube for no-data that its file does not declare: whole empty bands, which become bad
/// bands, and likely fill values, which get a warning. It also tests a stated valid range. A small cube is seen whole.
/// </summary>
internal sealed class NoDataSurvey
{
    private const int ValuesToSee = 2_000_000;
    private const int MostValuesToUnpack = 16_000_000;
    private const int MostSamples = 2048;
    private const int SpreadLines = 32;

    // Black is an ordinary colour, but no measured spectrum of this many bands is zero in all of them.
    private const int LeastBandsForZero = 5;

    private readonly StoredCube cube;
    private readonly ValueEncoding unpacked;
    private readonly bool[] hasData;
    private readonly Dictionary<float, int> fills = [];
    private readonly HashSet<int> seenLines = [];
    private bool hasDeepValues;
    private long valuesInRange;
    private long valuesOutOfRange;

    private NoDataSurvey(StoredCube cube)
    {
        this.cube = cube;
        unpacked = cube.Encoding.Packed([1], [0]) with { ValidRange = null };
        hasData = new bool[cube.Info.Shape.Bands];
    }

    private int[] EmptyBands => [.. cube.Info.UsableBands().Where(band => !hasData[band] && !cube.Info.Bands[band].IsBad)];

    /// <summary>The cube's description, with what was found.</summary>
    public static CubeInfo Of(StoredCube cube)
    {
        // HYPSO's counts have no fill, and never fall below their dark level.
        CubeInfo info = cube.Info;
        if (info is { Capture: not null, Quantity: Quantity.Counts })
        {
            return info;
        }

        var survey = new NoDataSurvey(cube);
        try
        {
            survey.Look();
        }
        catch (BadFileException)
        {
            return info; // The damage is reported if those values are ever wanted.
        }

        // Files often state the range of the physical values where that of the stored ones belongs.
        if (survey.valuesOutOfRange > survey.valuesInRange)
        {
            string text = $"Most stored values lie outside the file's valid range, {cube.Encoding.ValidRange}, so it is ignored.";
            info = info with { Encoding = cube.Encoding with { ValidRange = null } };
            return Of(cube.With(info.WithWarning("valid-range-ignored", text)));
        }

        return survey.WithFills(survey.WithEmptyBands(survey.WithRange(info)));
    }

    /// <summary>As <c>3, 7 to 9</c>.</summary>
    private static string Runs(int[] bands) => string.Join(", ", bands.Index()
        .GroupBy(entry => entry.Item - entry.Index, entry => entry.Item)
        .Select(run => run.Count() == 1 ? Invariant($"{run.First()}") : Invariant($"{run.First()} to {run.Last()}")));

    /// <summary>The numbers that producers use, and that a measurement is unlikely to hit.</summary>
    [MethodImpl(Lanes.Inline)]
    private static bool IsUsualFill(float value) =>
        Math.Abs(value) >= 1e19f
        || (value <= -999 && value is -999 or -999.9f or -999.99f or -9999 or -9999.9f or -9999.99f or -99999 or -999999
            or -32767 or -32768 or int.MinValue);

    private void Look()
    {
        // Lines come in three runs, so that few compressed chunks are touched. HYPSO's other levels can only have empty bands.
        (int lines, int samples, int bands) = cube.Info.Shape;
        int run = cube.Info.Capture is null ? Math.Max(1, ValuesToSee / 3 / Math.Min(samples, MostSamples) / bands) : 1;
        int[] starts = cube.Info.Capture is null ? [0, (lines - run) / 2, lines - run] : [0];
        foreach (int line in starts.SelectMany(start => Enumerable.Range(start, run)).Where(line => line >= 0 && line < lines))
        {
            See(line, line * 3 / lines / 2.0);
        }

        // More lines from all over find a gap between the runs, where they are cheap, and confirm that a band is empty.
        bool areCheap =
            cube.Info.Capture is null && (cube.ReadsLinesAlone || (long)lines * samples * bands <= MostValuesToUnpack);
        for (int step = 0; step < SpreadLines && (areCheap || EmptyBands.Length > 0); step++)
        {
            See((int)((step + 0.5) * lines / SpreadLines), step / (SpreadLines - 1.0));
        }
    }

    /// <summary>Of a very wide line only a part is read, which lies <paramref name="across"/> of the way along it.</summary>
    private void See(int line, double across)
    {
        if (!seenLines.Add(line))
        {
            return;
        }

        (_, int samples, int bands) = cube.Info.Shape;
        int width = Math.Min(samples, MostSamples);
        int first = (int)((samples - width) * across);
        using var stored = new Scratch<byte>(width * bands * unpacked.BytesPerValue);
        using var values = new Scratch<float>(width * bands);
        cube.ReadStored(new Region(line, line + 1, first, first + width), stored.Span);
        ValueCodec.Decode(unpacked, stored.Span, values.Span);
        if (cube.Encoding.ValidRange is { } valid)
        {
            valuesOutOfRange += valid.Blank(values.Span);
            valuesInRange += values.Span.Length - values.Span.Count(float.NaN);
        }

        for (int start = 0; start < values.Span.Length; start += bands)
        {
            See(values.Span.Slice(start, bands));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void See(ReadOnlySpan<float> spectrum)
    {
        float? fill = null;
        for (int band = 0; band < spectrum.Length; band++)
        {
            float value = spectrum[band];
            bool isFill = IsUsualFill(value);
            hasData[band] |= !isFill && value != 0 && !float.IsNaN(value);
            hasDeepValues |= !isFill && value < -900;
            fill = isFill ? value : fill;
        }

        // Zero and the largest count are fills only where a whole spectrum has them.
        bool isFlat = spectrum.Length >= LeastBandsForZero && !spectrum.ContainsAnyExcept(spectrum[0]);
        if ((fill ?? (isFlat && spectrum[0] is 0 or ushort.MaxValue or uint.MaxValue ? spectrum[0] : null)) is { } found)
        {
            fills[found] = fills.GetValueOrDefault(found) + 1;
        }
    }

    private CubeInfo WithRange(CubeInfo info) => valuesOutOfRange == 0 ? info : info.WithWarning(
        "outside-valid-range",
        Invariant($"{valuesOutOfRange} of {valuesOutOfRange + valuesInRange} stored values looked at lie outside the file's ")
            + $"valid range, {cube.Encoding.ValidRange}, and count as no-data.");

    private CubeInfo WithEmptyBands(CubeInfo info)
    {
        int[] empty = EmptyBands;
        if (empty.Length == 0 || empty.Length == info.UsableBands().Length)
        {
            return info;
        }

        string where = seenLines.Count == info.Shape.Lines ? "" : Invariant($" in the {seenLines.Count} lines looked at");
        string text = empty.Length == 1
            ? $"Band {Runs(empty)} holds no data{where}, and is taken as a bad band."
            : $"Bands {Runs(empty)} hold no data{where}, and are taken as bad bands.";
        Band[] bands = [.. info.Bands.Select((band, index) => empty.Contains(index) ? band with { IsBad = true } : band)];
        return (info with { Bands = bands }).WithWarning("empty-bands", text);
    }

    private CubeInfo WithFills(CubeInfo info)
    {
        double pixelsSeen = (double)seenLines.Count * Math.Min(info.Shape.Samples, MostSamples);
        bool IsLikely(KeyValuePair<float, int> fill) => fill.Key switch
        {
            0 => fill.Value < pixelsSeen,

            // Signed counts meet these by chance, but then in few pixels.
            -999 or -9999 when unpacked.IsInteger && hasDeepValues => fill.Value > 0.05 * pixelsSeen,
            _ => true,
        };

        (float value, int pixels) = fills.Where(IsLikely).OrderByDescending(fill => fill.Value).FirstOrDefault();
        return pixels == 0 ? info : info.WithWarning(
            "undeclared-fill",
            Invariant($"{pixels} of {pixelsSeen} pixels looked at hold {value:G9}, which is likely a fill value but is not ")
                + Invariant($"declared, and counts as data. If it is one, give it as {InputKeys.NoData}."));
    }
}
