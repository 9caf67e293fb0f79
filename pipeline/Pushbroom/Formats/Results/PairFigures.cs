using System.Text.Json.Nodes;
using Pushbroom.Analysis;

namespace Pushbroom.Formats;

/// <summary>What the summary of a pair keeps of its gain. NaN was not measured.</summary>
/// <param name="Partner">For a slew, which of its baselines it was measured against.</param>
/// <param name="BinLines">The slew's lines that were averaged.</param>
/// <param name="Expected">From the readings that went into a pixel.</param>
/// <param name="Spectral">The gain in mean over random noise.</param>
/// <param name="Spatial">The gain in mean over standard deviation.</param>
internal sealed record PairFigures(int Partner, int BinLines, double Expected, GainFigure Spectral, GainFigure Spatial)
{
    private static readonly GainFigure Unknown = new(double.NaN, double.NaN, double.NaN);

    public PairFigures(int partner, GainResult? gain)
        : this(partner, gain?.BinLines ?? 1, gain?.Expected ?? double.NaN, gain?.Spectral ?? Unknown, gain?.Spatial ?? Unknown)
    {
    }

    public static PairFigures Read(JsonSource json)
    {
        double Number(string key) => json.Find(key)?.Number() ?? double.NaN;
        GainFigure Figure(string key) => new(Number(key), Number($"{key}_low"), Number($"{key}_high"));
        return new PairFigures(
            json["partner"].Integer(), json["bin_lines"].Integer(), Number("expected"), Figure("spectral"), Figure("spatial"));
    }

    public JsonObject ToJson() => new()
    {
        ["partner"] = Partner,
        ["bin_lines"] = BinLines,
        ["expected"] = Json.Number(Expected),
        ["spectral"] = Json.Number(Spectral.Value),
        ["spectral_low"] = Json.Number(Spectral.Low),
        ["spectral_high"] = Json.Number(Spectral.High),
        ["spatial"] = Json.Number(Spatial.Value),
        ["spatial_low"] = Json.Number(Spatial.Low),
        ["spatial_high"] = Json.Number(Spatial.High),
    };
}
