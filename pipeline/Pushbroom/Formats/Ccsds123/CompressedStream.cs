using Pushbroom.Cubes;

namespace Pushbroom.Formats.Ccsds123;

/// <summary>A CCSDS-123 stream that has been checked from end to end, and what its user should know of it.</summary>
internal sealed class CompressedStream
{
    private const string FetchAgain = "Copy or download it again.";

    private readonly string path;
    private readonly FileStream file;
    private readonly StreamScan scan;
    private readonly Md5Sidecar? md5;
    private readonly List<Warning> warnings = [];

    private CompressedStream(string path, FileStream file, InputOptions options, ExpectedCube? expected)
    {
        (this.path, this.file) = (path, file);
        md5 = Md5Sidecar.Find(path, Path.GetDirectoryName(expected?.Source), warnings);
        GivenParameters? given = options.CcsdsParameters is { } text ? GivenParameters.Parse(text) : null;
        (StreamReading reading, bool differsFromMd5) = Examine(new StreamSearch(path, file, given, expected));
        scan = reading.Scan;
        if (scan.End == StreamEnd.Cut)
        {
            AcceptCut(options.KeepsWholeLines, isGuess: !reading.HasHeader && given is null);
        }
        else if (differsFromMd5 || scan.End != StreamEnd.Whole)
        {
            throw differsFromMd5 ? WrongMd5() : Damaged();
        }

        TellAssumptions(reading, isGuess: given is null);
    }

    public StreamParameters Parameters => scan.Parameters;

    /// <summary>Of the whole lines.</summary>
    public CubeShape Shape => Parameters.Shape with { Lines = scan.WholeLines };

    /// <summary>Checks a stream, and gives its cube the description that <paramref name="describe"/> makes.</summary>
    /// <param name="path">The stream.</param>
    /// <param name="options">The user's parameters, and what to do if it is cut.</param>
    /// <param name="expected">For a HYPSO capture, whose bands are then turned to rising wavelength.</param>
    /// <param name="describe">Need not tell of the compression.</param>
    public static StoredCube Open(
        string path, InputOptions options, ExpectedCube? expected, Func<CompressedStream, CubeInfo> describe)
    {
        FileStream file = InputFile.Open(path);
        try
        {
            var stream = new CompressedStream(path, file, options, expected);
            return new StoredCube(
                stream.AddTo(describe(stream)), new DecodedStore(stream.scan, file, reversesBands: expected is not null));
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private (StreamReading Reading, bool DiffersFromMd5) Examine(StreamSearch search)
    {
        StreamReading? reading = null;
        BadFileException? refusal = null;
        bool differs = false;
        void Search()
        {
            try
            {
                reading = search.Find();
            }
            catch (BadFileException error)
            {
                refusal = error;
            }
        }

        Parallelism.Invoke(Search, () => differs = md5?.Matches(path) == false);
        return reading is not null ? (reading, differs) : throw (differs ? WrongMd5() : refusal!);
    }

    private void AcceptCut(bool keepsWholeLines, bool isGuess)
    {
        string whole = Invariant($"{scan.WholeLines} of its {Parameters.Shape.Lines} lines are whole");
        if (scan.WholeLines == 0)
        {
            string why = Parameters.IsBandSequential ? ", since it is stored band by band" : "";
            throw new BadFileException(path, $"it is cut short or damaged: {whole}{why}", FetchAgain);
        }

        if (isGuess)
        {
            throw new BadFileException(
                path, $"it has no CCSDS-123 header, and with the parameters of NTNU's core it is cut short: {whole}",
                $"{FetchAgain} Or vouch for those with {InputKeys.Ccsds} '{GivenParameters.Defaults}', "
                    + $"and keep the lines with {InputKeys.KeepWholeLines}.");
        }

        if (!keepsWholeLines)
        {
            throw new BadFileException(
                path, $"it is cut short or damaged: {whole}", $"{FetchAgain} Or keep those with {InputKeys.KeepWholeLines}.");
        }

        warnings.Add(
            "stream-cut",
            $"{Path.GetFileName(path)} is cut short: {whole}, and only those are kept. No checksum can vouch for them.");
    }

    private BadFileException WrongMd5() =>
        new(path, $"it is damaged: its MD5 is not the one in {Path.GetFileName(md5!.Path)}", FetchAgain);

    private BadFileException Damaged() => new(
        path,
        scan.End == StreamEnd.BadCode
            ? Invariant($"it is damaged: before byte {scan.EndByte} it holds a code that no CCSDS-123 encoder writes")
            : Invariant($"it is damaged: its cube ends at byte {scan.EndByte} of {file.Length}"),
        FetchAgain);

    private void TellAssumptions(StreamReading reading, bool isGuess)
    {
        string name = Path.GetFileName(path), used = GivenParameters.Describe(Parameters);
        if (scan.File.SwappedBytes > 1)
        {
            warnings.Add(
                "stream-byte-order",
                Invariant($"{name} is taken to be in little-endian words of {scan.File.SwappedBytes} bytes."));
        }

        if (reading.HasHeader)
        {
            if (!isGuess)
            {
                warnings.Add("stream-parameters-unused", $"{name} has a header, which is used in place of the parameters given.");
            }

            return;
        }

        if (reading.Predictor == PredictorVerdict.Wrong && isGuess)
        {
            throw new BadFileException(
                path, $"it has no CCSDS-123 header, and the predictor of NTNU's core ({used}) gives counts that no sensor would",
                $"Give its own parameters with {InputKeys.Ccsds}, or '{GivenParameters.Defaults}' to use these anyway.");
        }

        string doubt = reading.Predictor == PredictorVerdict.Unknown
            ? " It is too small or too even to confirm the predictor's, so look at the quicklook."
            : "";
        warnings.Add(
            "stream-parameters-assumed",
            $"{name} has no header, and is assumed to have {(isGuess ? "the parameters of NTNU's core" : "these parameters")}: "
                + $"{used}.{doubt}");
        if (reading.Predictor == PredictorVerdict.Wrong)
        {
            warnings.Add(
                "stream-implausible",
                "Those parameters give values that no sensor would. The predictor's are likely wrong, and the cube with them.");
        }
    }

    private CubeInfo AddTo(CubeInfo info)
    {
        info = info with
        {
            TypedWarnings = [.. warnings, .. info.TypedWarnings],
            InputFiles = md5 is null ? [path, .. info.InputFiles] : [path, md5.Path, .. info.InputFiles],
        };
        return scan.AbsoluteLimit == 0 || scan.RelativeLimit == 0 || Parameters.IsLossless ? info : WithErrorLimit(info);
    }

    /// <summary>The history reaches every format; the attributes are for programs that read the NetCDF product.</summary>
    private CubeInfo WithErrorLimit(CubeInfo info)
    {
        MetadataGroup metadata = info.Metadata ?? new MetadataGroup();
        var limits = new List<string>();
        if (scan.AbsoluteLimit is { } counts)
        {
            metadata.Attributes["compression_absolute_error_limit"] = new[] { counts };
            limits.Add(Invariant($"{counts} counts"));
        }

        if (scan.RelativeLimit is { } share)
        {
            metadata.Attributes["compression_relative_error_limit"] = new[] { share };
            limits.Add(Invariant($"{100 * share:0.####}% of the predicted value"));
        }

        string limit = $"an error of at most {string.Join(" and ", limits)}";
        return (info with { Metadata = metadata, History = [.. info.History, $"near-lossless CCSDS-123 with {limit}"] })
            .WithWarning("near-lossless", $"The cube was compressed near-losslessly, with {limit}.");
    }
}
