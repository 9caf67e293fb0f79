using System.Text;
using static Pushbroom.Reports.HtmlPage;

namespace Pushbroom.Reports;

/// <summary>
/// Curves over the bands, as SVG written directly. Every run of <c>process</c> draws two, and should not wait for the plotting
/// library behind <see cref="Plot"/> to load.
/// </summary>
internal sealed class BandChart(string title, string xLabel, string yLabel, double[] x)
{
    private const int Width = 580, Height = 330;
    private const int Left = 84, Right = 562, Top = 8, Bottom = 280;
    private const int FewestBandsWithoutDots = 20;

    private static readonly string[] Colours = ["#0072B2", "#D55E00"];

    /// <summary>NaN breaks a curve. The vertical axis takes in zero.</summary>
    public string ToHtml(params Curve[] curves)
    {
        var across = new Axis([x], Left, Right, takesInZero: false);
        var up = new Axis(Array.ConvertAll(curves, curve => curve.Values), Bottom, Top, takesInZero: true);
        var svg = new StringBuilder(Invariant($"<svg class=\"chart\" viewBox=\"0 0 {Width} {Height}\" role=\"img\">"));
        foreach (double tick in across.Ticks())
        {
            svg.Append(Invariant($"<path class=\"grid\" d=\"M{across[tick]:F1} {Top}V{Bottom}\"/>"));
            svg.Append(Invariant($"<text x=\"{across[tick]:F1}\" y=\"{Bottom + 20}\">{tick:G6}</text>"));
        }

        foreach (double tick in up.Ticks())
        {
            svg.Append(Invariant($"<path class=\"grid\" d=\"M{Left} {up[tick]:F1}H{Right}\"/>"));
            svg.Append(Invariant($"<text class=\"end\" x=\"{Left - 6}\" y=\"{up[tick] + 5:F1}\">{tick:G6}</text>"));
        }

        svg.Append(Invariant($"<path class=\"frame\" d=\"M{Left} {Top}H{Right}V{Bottom}H{Left}Z\"/>"));
        svg.Append(Invariant($"<text x=\"{(Left + Right) / 2}\" y=\"{Height - 6}\">{Escape(xLabel)}</text>"));
        svg.Append(Invariant($"<text transform=\"translate(16 {(Top + Bottom) / 2}) rotate(-90)\">{Escape(yLabel)}</text>"));
        var legend = new PlotLegend();
        for (int index = 0; index < curves.Length; index++)
        {
            string colour = Colours[index % Colours.Length];
            svg.Append(Draw(curves[index], colour, across, up));
            legend.Add(curves[index].Label, colour, Stroke.Solid);
        }

        return $"<figure><figcaption>{Escape(title)}</figcaption>{legend}{svg}</svg></figure>";
    }

    private string Draw(Curve curve, string colour, Axis across, Axis up)
    {
        var line = new StringBuilder();
        var dots = new StringBuilder();
        bool isDrawing = false;
        for (int band = 0; band < Math.Min(x.Length, curve.Values.Length); band++)
        {
            bool isKnown = double.IsFinite(x[band] + curve.Values[band]);
            string point = Invariant($"{across[x[band]]:F1} {up[curve.Values[band]]:F1}");
            line.Append(!isKnown ? "" : isDrawing ? $"L{point}" : $"M{point}h0");
            dots.Append(isKnown && x.Length < FewestBandsWithoutDots ? $"M{point}h0" : "");
            isDrawing = isKnown;
        }

        return $"<g class=\"curve\" stroke=\"{colour}\"><path d=\"{line}\"/><path stroke-width=\"6\" d=\"{dots}\"/></g>";
    }

    /// <summary>One value per band. A null label keeps it out of the legend.</summary>
    internal sealed record Curve(string? Label, double[] Values);

    /// <summary>Takes values to positions in the picture.</summary>
    private sealed class Axis
    {
        private const int MostTicks = 8;

        private readonly double least = double.PositiveInfinity;
        private readonly double most = double.NegativeInfinity;
        private readonly double from;
        private readonly double to;

        public Axis(double[][] series, double from, double to, bool takesInZero)
        {
            (this.from, this.to) = (from, to);
            foreach (double[] values in series)
            {
                foreach (double value in values)
                {
                    (least, most) = double.IsFinite(value) ? (Math.Min(least, value), Math.Max(most, value)) : (least, most);
                }
            }

            (least, most) = takesInZero || least > most ? (Math.Min(least, 0), Math.Max(most, 0)) : (least, most);
            double margin = most > least ? 0.03 * (most - least) : 1;
            (least, most) = (takesInZero && least == 0 ? 0 : least - margin, most + margin);
        }

        public double this[double value] => from + (to - from) * (value - least) / (most - least);

        /// <summary>The multiples of 1, 2 or 5 times a power of ten.</summary>
        public List<double> Ticks()
        {
            double rough = (most - least) / MostTicks;
            double decade = Math.Pow(10, Math.Floor(Math.Log10(rough)));
            double step = decade * (rough / decade) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
            var ticks = new List<double>();
            for (double count = Math.Ceiling(least / step) + 0.0; count * step <= most && ticks.Count <= MostTicks; count++)
            {
                ticks.Add(count * step);
            }

            return ticks;
        }
    }
}
