using OxyPlot;

namespace Pushbroom.Reports;

/// <summary>
/// Measures a chart's text for the widest fonts that browsers take for sans-serif. OxyPlot assumes Helvetica, and then clips
/// legends and lets labels collide. Nothing is drawn through it.
/// </summary>
internal sealed class TextWidths : RenderContextBase
{
    public override int ClipCount => 0;

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
    {
        static double Ems(char letter) =>
            " .,:;-/()fijlrt".Contains(letter, StringComparison.Ordinal) ? 0.37 : letter is 'm' or 'w' or '%' ? 0.97 : 0.64;

        return new OxySize(fontSize * (text ?? "").Sum(Ems), fontSize * 1.15);
    }

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin) => throw new NotSupportedException();

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin) => throw new NotSupportedException();

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string fontFamily,
        double fontSize,
        double fontWeight,
        double rotate,
        HorizontalAlignment halign,
        VerticalAlignment valign,
        OxySize? maxSize) => throw new NotSupportedException();

    public override void PushClip(OxyRect clippingRectangle) => throw new NotSupportedException();

    public override void PopClip() => throw new NotSupportedException();
}
