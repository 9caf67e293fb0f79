using System.Text.Json.Nodes;
using Pushbroom.Analysis;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Mapping;
using Pushbroom.Planning;
using Pushbroom.Reports;
using Pushbroom.Stages;

namespace Pushbroom.Batch;

/// <summary>Measures one slew or one multi-angle set, and writes its report.</summary>
internal sealed class PairJob : BatchJob
{
    private readonly PlannedPair pair;
    private readonly ProcessOptions options;
    private readonly bool writesStack;
    private readonly List<Cube> partners = [];
    private readonly Cube lead;
    private readonly List<Warning> warnings = [];

    /// <summary>Opens the partners. No values are read yet.</summary>
    public PairJob(Cube lead, CaptureFiles files, PlannedPair pair, ProcessOptions options, bool writesStacks)
        : base(files, OptionsOf(pair, options, writesStacks))
    {
        (this.lead, this.pair, this.options) = (lead, pair, options);
        writesStack = writesStacks && pair.Kind == CaptureMode.MultiAngle;
        try
        {
            partners.AddRange(pair.Partners.Select(partner => CubeFile.Open(partner.Capture.Path, options.Input, aligns: false)));
            IEnumerable<string> calibration = lead.Info.Quantity == Quantity.Counts ? CalibrationOf(lead.Info)?.Files ?? [] : [];
            InputFiles = Stamps([.. lead.Info.InputFiles, .. partners.SelectMany(cube => cube.Info.InputFiles), .. calibration]);
        }
        catch
        {
            Dispose();
            throw;
        }

        Outputs = pair.Kind == CaptureMode.Slew ? files.GainFiles : files.StackFiles(writesStack);
        CubeFileName = writesStack ? Outputs[1] : null;
    }

    /// <summary>A pair is measured again when its partners change, as it is when an option does.</summary>
    public static JsonObject OptionsOf(PlannedPair pair, ProcessOptions options, bool writesStacks)
    {
        JsonObject record = OptionsRecord.Of(options);
        record["partners"] = Json.Strings(pair.Partners.Select(partner => partner.Capture.Identity));
        record["stack"] = writesStacks && pair.Kind == CaptureMode.MultiAngle;
        return record;
    }

    public override IReadOnlyList<Warning> Run(string inputPath, CancellationToken cancellation)
    {
        // From here to the new summary the files are a mixture, which no summary may vouch for.
        File.Delete(Files[Files.Summary]);
        (GainResult? gain, int reference) =
            pair.Kind == CaptureMode.Slew ? MeasureSlew(cancellation) : (MeasureSet(cancellation), 0);
        JsonObject summary = CaptureRecord.NewSummary(Files, inputPath);
        summary["pair"] = new PairFigures(reference, gain).ToJson();
        Warning[] told = [.. warnings.Distinct()];
        WriteSummary(summary.WithWarnings(told));
        return told;
    }

    public override void Dispose()
    {
        partners.ForEach(cube => cube.Dispose());
        base.Dispose();
    }

    private CalibrationSet? CalibrationOf(CubeInfo info) => options.Calibration?.IfApplicable(info, warnings);

    /// <summary>Against the best baseline that shares clear ground with it. If none does, the best one's error stands.</summary>
    private (GainResult Gain, int Baseline) MeasureSlew(CancellationToken cancellation)
    {
        BadFileException? firstError = null;
        foreach ((int index, Cube baseline) in partners.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            GainResult gain;
            try
            {
                gain = Gain.Measure(baseline, lead, new GainOptions { Calibration = CalibrationOf });
            }
            catch (BadFileException error)
            {
                firstError ??= error;
                warnings.Add("baseline-passed-over", $"The baseline {pair.Partners[index].Name} was passed over: {error.Cause}.");
                continue;
            }

            warnings.AddRange(gain.TypedWarnings);
            GainReport.Write(gain, Files);
            return (gain, index);
        }

        throw firstError!;
    }

    private GainResult? MeasureSet(CancellationToken cancellation)
    {
        StackResult stack = Stacking.Combine(lead, partners, new StackOptions { Calibration = CalibrationOf });
        var storage = new NetCdfOptions { Compresses = options.Compresses, OptionsRecord = OptionsText };
        StackedProduct.Write(stack, Files, writesStack ? storage : null, cancellation);
        warnings.AddRange(stack.TypedWarnings);
        return stack.Gain;
    }
}
