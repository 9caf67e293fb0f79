using Pushbroom.Analysis;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Reports;

namespace Pushbroom.Cli.Commands;

internal sealed class GainCommand() : CliCommand("gain", "Measure how much SNR a slew gained over a baseline capture.")
{
    private static readonly string[] BandKeys =
        ["wavelengths_nm", "spectral", "spectral_low", "spectral_high", "spatial", "spatial_low", "spatial_high"];

    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        Func<string> baselinePath = syntax.Argument("BASELINE", $"The plain capture. {InputFlags.InputHelp}");
        Func<string> candidatePath = syntax.Argument("CANDIDATE", "The slew, or any other capture of the same ground.");
        Func<string?> output = syntax.Text("--output", "DIR", "The folder for a report with plots. Default: no report.");
        Func<int?> binLines = syntax.Declare(GainOptions.BinLinesKey, syntax.Values.Integer);
        Func<string?> region = syntax.Declare(GainOptions.BaselineRegionKey, syntax.Values.Text);
        Func<string?> candidateRegion = syntax.Declare(GainOptions.CandidateRegionKey, syntax.Values.Text);
        var reading = new InputFlags(syntax);
        return terminal =>
        {
            var warnings = new List<Warning>();
            var options = new GainOptions
            {
                Calibration = info => reading.Calibration?.IfApplicable(info, warnings),
                BinLines = binLines(),
            };
            options.Validate();
            RegionOrArea? inBaseline = region() is { } first ? AreaFile.Parse(first) : null;
            RegionOrArea? inCandidate = candidateRegion() is { } second ? AreaFile.Parse(second) : null;
            using Cube baseline = reading.Open(baselinePath());
            using Cube candidate = reading.Open(candidatePath());
            options = options with
            {
                BaselineRegion = inBaseline?.Inside(baseline.Info),
                CandidateRegion = inCandidate?.Inside(candidate.Info),
            };
            GainResult gain = Gain.Measure(baseline, candidate, options);
            IReadOnlyList<string> files = output() is { } folder ? GainReport.Write(gain, folder) : [];
            terminal.Warn([.. warnings.Distinct(), .. gain.TypedWarnings]);
            var json = gain.ToJson();
            json["outputs"] = Json.Strings(files);
            return terminal.WithRows(json["bands"], BandKeys).Result(
                json,
                GainTables.Headline(gain).Select(fact => (string[])[fact.Label, fact.Value]),
                GainTables.Scenes(gain),
                GainTables.Bands(gain),
                files.Select(file => (string[])["Wrote", file]));
        };
    }
}
