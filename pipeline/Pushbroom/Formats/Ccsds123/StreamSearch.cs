using Pushbroom.Cubes;

namespace Pushbroom.Formats.Ccsds123;

/// <summary>What the files beside a stream say of its cube.</summary>
/// <param name="Source">The file that says so.</param>
/// <param name="Shapes">The sizes that it may have.</param>
/// <param name="MostCounts">The level at which the sensor saturates.</param>
internal sealed record ExpectedCube(string Source, IReadOnlyList<CubeShape> Shapes, double MostCounts);

/// <summary>A way to read a stream, and how far that gets.</summary>
internal sealed record StreamReading(StreamScan Scan, bool HasHeader)
{
    /// <summary>What the values say of a predictor that no header states.</summary>
    public PredictorVerdict Predictor { get; init; }
}

/// <summary>Finds out how a stream was written: with a header or without, and in which order of bytes.</summary>
internal sealed class StreamSearch(string path, FileStream file, GivenParameters? given, ExpectedCube? expected)
{
    private readonly GivenParameters assumed = given ?? GivenParameters.Parse(GivenParameters.Defaults);

    private static string GiveSize =>
        $"put it in its capture's folder, or give 'lines=N,samples=N,bands=N' with {InputKeys.Ccsds}.";

    private IReadOnlyList<CubeShape> Shapes => expected?.Shapes ?? (given?.Shape(path) is { } shape ? [shape] : []);

    private IEnumerable<StreamFile> Files => assumed.SwappedBytes.Select(bytes => new StreamFile(path, file, bytes));

    /// <summary>A reading that is whole, or else the one that best tells what is wrong.</summary>
    /// <exception cref="BadFileException">No reading makes sense of the stream.</exception>
    public StreamReading Find() => file.Length == 0
        ? throw new BadFileException(path, "it is empty", "Copy or download it again.")
        : ByHeader() ?? WithoutHeader() ?? throw NothingFits();

    private StreamReading? ByHeader()
    {
        (StreamReading? Reading, BadFileException? Refusal) first = default;
        foreach (StreamFile ordered in Files)
        {
            var header = new StreamHeader(ordered);
            if (!header.IsPresent || (Shapes.Count > 0 && !Shapes.Contains(header.Shape)))
            {
                continue;
            }

            try
            {
                (StreamParameters parameters, long bodyBit) = header.Read();
                var reading = new StreamReading(new StreamScan(ordered, parameters, bodyBit), HasHeader: true);
                if (reading.Scan.End == StreamEnd.Whole)
                {
                    return reading;
                }

                first = first == default ? (reading, null) : first;
            }
            catch (BadFileException refusal)
            {
                // Without a size to hold it against, the start of a body can pass for a header.
                string remedy = Shapes.Count > 0 ? refusal.Remedy : $"{refusal.Remedy} If it has no header, {GiveSize}";
                first = first == default ? (null, new BadFileException(path, refusal.Cause, remedy)) : first;
            }
        }

        return first.Refusal is null ? first.Reading : throw first.Refusal;
    }

    private StreamReading? WithoutHeader()
    {
        var cut = new List<StreamReading>();
        foreach (StreamParameters parameters in Shapes.Select(assumed.For).Where(parameters => parameters.Fault() is null))
        {
            foreach (StreamScan scan in Files.Select(ordered => new StreamScan(ordered, parameters, bodyBit: 0)))
            {
                if (scan is { End: StreamEnd.Whole or StreamEnd.Cut, WholeLines: > 0 })
                {
                    var reading = new StreamReading(scan, HasHeader: false)
                    {
                        Predictor = PredictorTrial.Judge(scan, expected?.MostCounts),
                    };
                    if (scan.End == StreamEnd.Whole)
                    {
                        return reading;
                    }

                    cut.Add(reading);
                }
            }
        }

        // Bytes in the wrong order can pass for a stream that is cut, so only a reading without rivals is believed.
        return cut.FindAll(reading => reading.Predictor != PredictorVerdict.Wrong) is [var only] ? only : null;
    }

    private BadFileException NothingFits()
    {
        if (Shapes.Count == 0)
        {
            return new BadFileException(
                path, "it has no CCSDS-123 header, or a damaged one, and no capture_config.ini gives its size",
                $"If it is whole, {GiveSize}");
        }

        string source = Path.GetFileName(expected?.Source) ?? InputKeys.Ccsds.ToString();
        if (new StreamHeader(new StreamFile(path, file, swappedBytes: 1)) is { IsPresent: true } header)
        {
            return new BadFileException(
                path, $"its CCSDS-123 header gives {header.Shape} values, where {source} gives {Shapes[0]}",
                "Copy or download it again, and check that the sidecars are its own.");
        }

        string tried = given is null ? "the parameters of NTNU's core" : "the parameters given";
        return new BadFileException(
            path, $"it has no CCSDS-123 header, and with {tried} it does not end where the {Shapes[0]} values of {source} do",
            $"If it is whole, give its own parameters with {InputKeys.Ccsds}.");
    }
}
