using Pushbroom.Analysis;
using Pushbroom.Mapping;
using Pushbroom.Mapping.Stacks;

namespace Pushbroom.Reports;

/// <summary>The page of a stack.</summary>
internal static class StackPage
{
    private const int GainSteps = 5;

    // Gains this near 1 are drawn as none.
    private const float Unchanged = 0.03f;
    private const string Orange = "D55E00";

    /// <summary>The names are those of the files beside the page; the cube's is null if it was not written.</summary>
    public static string Build(
        StackResult stack, QuicklookLayout layout, string pictureName, string? cubeName, string summaryName)
    {
        string[][] others = GainTables.Others(stack);
        string combined = stack.Method == StackMethod.Mean ? "averaged" : "fused";
        string subtitle = Invariant($"{stack.Others.Count + 1} captures {combined} on the pixels of {stack.Cube.Info.Name}");
        ImageFrame? frame = FrameOf(stack, layout);
        PixelLayers layers = stack.IsRegridded ? stack.Layers : stack.OnReference;
        int captures = stack.Others.Count + 1;
        HtmlPage page = new HtmlPage("Stack", subtitle)
            .MarkSimulated(stack.Cube.Info.IsSimulated)
            .Facts(GainTables.Headline(stack))
            .Warnings(stack.Warnings)
            .Image(pictureName, frame is null ? "The stack." : "The stack. The gain was measured in the frame.", frame);
        if (layers.HasGains)
        {
            page.Markup(GainMap(layers.Gains, captures, layout))
                .Paragraph("Fringes in this map follow where the other captures' pixels fell between the reference's, which sets "
                    + "how many of them are averaged. Where the captures differ, as at clouds, the reference is left alone.");
        }

        page.Markup(CountMap(layers.Counts, captures, layout));
        if (stack.Refinement is { } refinement)
        {
            page.Heading(Invariant($"{refinement.Factor} times the lines"))
                .Facts(GainTables.Refined(stack))
                .Paragraph(Invariant($"The new lines keep the camera's blur of {refinement.BlurM:G3} m. Where the looks fell on ")
                    + "the same lines, or there was no other, they are only interpolated.");
        }

        page.Heading("Registration and weights").Table(others[0], others[1..]);
        if (stack.Gain is { } gain)
        {
            AddGain(page, gain, stack.ApparentSpectralGain);
        }

        (string, string)[] cube = cubeName is null ? [] : [("The cube", cubeName)];
        return page.Links([.. cube, ("All figures as JSON", summaryName)]).ToString();
    }

    private static ImageFrame? FrameOf(StackResult stack, QuicklookLayout layout)
    {
        int factor = stack.Refinement?.Factor ?? 1;
        return stack is { IsRegridded: false, Gain.Baseline.Region: var (top, bottom, left, right) }
            ? layout.Frame(top * factor, bottom * factor, left, right)
            : null;
    }

    private static void AddGain(HtmlPage page, GainResult gain, double? apparent) => page.Heading("Gain")
        .Paragraph("Interpolation smooths noise, so SNR is measured on a mean of the nearest pixels. "
            + Invariant($"With the smoothing, the spectral gain would read {apparent:F2}. ")
            + "The gain is lowered where the stack's own pixels gained less.")
        .Plots(new GainPlots(gain, "Reference", "Stack").All());

    /// <summary>From pale at 0 to dark blue at 1.</summary>
    private static string Shade(double share)
    {
        byte Between(byte pale, byte dark) => (byte)(pale + (dark - pale) * share);
        return Convert.ToHexString([Between(0xF0, 0x00), Between(0xD8, 0x52), Between(0x90, 0x9A)]);
    }

    private static string CountMap(byte[] counts, int captures, QuicklookLayout layout)
    {
        LayerKey Key(int count) => new(Invariant($"{count}"), count == 0 ? Orange : Shade((count - 1.0) / (captures - 1)));
        return LayerPicture.Figure("Captures in each pixel", counts, [.. Enumerable.Range(0, captures + 1).Select(Key)], layout);
    }

    /// <summary>In round steps, of which the last begins a little above the root of the number of captures.</summary>
    private static string GainMap(float[] gains, int captures, QuicklookLayout layout)
    {
        float step = MathF.Ceiling(20 * (MathF.Sqrt(captures) - 1) / (GainSteps - 1)) / 20;
        var keys = new List<LayerKey> { new("not known", "BBBBBB"), new("worse", Orange), new("none", Shade(0)) };
        int firstStep = keys.Count;
        for (int index = 0; index < GainSteps; index++)
        {
            string label = index + 1 < GainSteps ? Invariant($"to {1 + (index + 1) * step:0.##}") : "more";
            keys.Add(new LayerKey(label, Shade((index + 1.0) / GainSteps)));
        }

        byte[] classes = new byte[gains.Length];
        for (int pixel = 0; pixel < classes.Length; pixel++)
        {
            classes[pixel] = gains[pixel] switch
            {
                float.NaN => 0,
                < 1 - Unchanged => 1,
                < 1 + Unchanged => 2,
                var gain => (byte)(firstStep + Math.Min(GainSteps - 1, (gain - 1) / step)),
            };
        }

        return LayerPicture.Figure(
            "What each pixel gained, as the reference's error over the stack's", classes, [.. keys], layout);
    }
}
