using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Pushbroom.Reports;

/// <summary>How a curve is drawn.</summary>
internal enum Stroke
{
    Solid,
    Dashed,
    Dots,
}

/// <summary>The values at the edges of a chart's area, and its size in the units of the SVG.</summary>
internal readonly record struct PlotFrame(double Left, double Right, double Bottom, double Top, double Width, double Height);

/// <summary>A chart as SVG, under its legend. NaN breaks a curve; a null label keeps it out of the legend.</summary>
internal sealed class Plot(string title, string xLabel, string yLabel)
{
    /// <summary>Letters get the room that they need on a phone. On wider screens <c>page.css</c> makes them smaller.</summary>
    public const int FontSize = 18;

    private const int Width = 580;

    // Okabe and Ito's colours, which stay apart for colour-blind readers.
    private static readonly string[] Colours = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#555555"];

    private readonly PlotModel model = new()
    {
        DefaultFont = "sans-serif",
        DefaultFontSize = FontSize,
        Culture = System.Globalization.CultureInfo.InvariantCulture,
    };

    private readonly PlotLegend legend = new();
    private readonly List<(DataPoint At, string Text)> labels = [];

    public string Title => title;

    public int Height { get; init; } = 330;

    public bool StartsAtZero { get; init; }

    /// <summary>Whether a unit is as long on both axes, as on a map.</summary>
    public bool HasEqualScales { get; init; }

    /// <summary>Draws SVG to lie under the chart, once its axes are known.</summary>
    public Func<PlotFrame, string>? Backdrop { get; init; }

    /// <summary>Names a point. Where there is not room for all, those that come first are shown.</summary>
    public Plot Label(string text, double x, double y)
    {
        labels.Add((new DataPoint(x, y), text));
        return this;
    }

    public Plot Curve(
        string? label, IReadOnlyList<double> x, IReadOnlyList<double> y, Stroke stroke = Stroke.Solid, int? colour = null)
    {
        var series = new LineSeries { Color = Colour(colour), StrokeThickness = 1.6, MinimumSegmentLength = 1 };
        series.LineStyle = stroke switch { Stroke.Dashed => LineStyle.Dash, Stroke.Dots => LineStyle.None, _ => LineStyle.Solid };
        series.MarkerType = stroke == Stroke.Dots ? MarkerType.Circle : MarkerType.None;
        series.MarkerFill = series.Color;
        series.Dashes = stroke == Stroke.Dashed ? [4, 3] : null;
        legend.Add(label, Hex(colour), stroke);
        for (int i = 0; i < x.Count; i++)
        {
            series.Points.Add(new DataPoint(x[i], double.IsFinite(y[i]) ? y[i] : double.NaN));
        }

        model.Series.Add(series);
        return this;
    }

    /// <summary>A translucent polygon: a footprint, or the band around a curve.</summary>
    public Plot Area(string? label, IReadOnlyList<double> x, IReadOnlyList<double> y, int? colour = null)
    {
        OxyColor edge = Colour(colour);
        var series = new AreaSeries { Color = edge, Color2 = edge, StrokeThickness = 0.6 };
        series.Fill = OxyColor.FromAColor(45, edge);
        for (int i = 0; i < x.Count; i++)
        {
            if (double.IsFinite(x[i] + y[i]))
            {
                series.Points.Add(new DataPoint(x[i], y[i]));
            }
        }

        if (series.Points.Count > 2)
        {
            series.Points.Add(series.Points[0]);
            series.Points2.Add(series.Points[0]);
            legend.Add(label, Hex(colour), stroke: null);
            model.Series.Add(series);
        }

        return this;
    }

    /// <summary>Greys a stretch of the x axis, such as the time of a scan.</summary>
    public Plot Shade(double fromX, double toX)
    {
        OxyColor grey = OxyColor.FromArgb(30, 60, 70, 80);
        model.Annotations.Add(
            new RectangleAnnotation { MinimumX = fromX, MaximumX = toX, Fill = grey, Layer = AnnotationLayer.BelowSeries });
        return this;
    }

    public string ToHtml()
    {
        model.PlotType = HasEqualScales ? PlotType.Cartesian : PlotType.XY;
        model.PlotAreaBorderColor = OxyColor.Parse("#9aa7b3");
        model.PlotMargins = new OxyThickness(double.NaN, 4, 14, 50);
        model.Axes.Clear();
        model.Axes.Add(NewAxis(AxisPosition.Bottom, xLabel, double.NaN));
        model.Axes.Add(NewAxis(AxisPosition.Left, yLabel, StartsAtZero ? 0 : double.NaN));
        string svg = SvgExporter.ExportToString(model, Width, Height, isDocument: false, new TextWidths());
        svg = svg[svg.IndexOf("<svg", StringComparison.Ordinal)..];
        (Axis across, Axis up, OxyRect area) = (model.Axes[0], model.Axes[1], model.PlotArea);
        var frame = new PlotFrame(
            across.InverseTransform(area.Left), across.InverseTransform(area.Right),
            up.InverseTransform(area.Bottom), up.InverseTransform(area.Top), area.Width, area.Height);
        string under = Backdrop is null ? "" : Invariant(
            $"<svg x=\"{area.Left:F1}\" y=\"{area.Top:F1}\" width=\"{area.Width:F1}\" height=\"{area.Height:F1}\">")
            + $"{Backdrop(frame)}</svg>";
        string over = PlotLabels.ToSvg(
            labels.ConvertAll(label => (across.Transform(label.At.X, label.At.Y, up), label.Text)), area);
        return Invariant($"{legend}<svg viewBox=\"0 0 {Width} {Height}\" role=\"img\">{under}{svg}{over}</svg>");
    }

    private static LinearAxis NewAxis(AxisPosition position, string label, double minimum) => new()
    {
        Position = position,
        Title = label,
        Minimum = minimum,
        MinimumPadding = 0.02,
        MaximumPadding = 0.04,
        AxisTitleDistance = 6,
        IntervalLength = position == AxisPosition.Left ? 40 : 75,
        MajorGridlineStyle = LineStyle.Solid,
        MajorGridlineColor = OxyColor.FromArgb(28, 30, 75, 120),
        TickStyle = TickStyle.None,
    };

    private OxyColor Colour(int? index) => OxyColor.Parse(Hex(index));

    private string Hex(int? index) => Colours[(index ?? model.Series.Count) % Colours.Length];
}
