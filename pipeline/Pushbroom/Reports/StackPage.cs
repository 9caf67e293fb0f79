using Pushbroom.Mapping;

namespace Pushbroom.Reports;

/// <summary>The page of a stack.</summary>
internal static class StackPage
{
    private const int LongestMapSide = 1200;

    /// <summary>The names are those of the files beside the page.</summary>
    public static string Build(StackResult stack, QuicklookLayout layout, string pictureName, string cubeName, string summaryName)
    {
        string[][] others = GainTables.Others(stack);
        string subtitle =
            Invariant($"{stack.Others.Count + 1} captures on the pixels of {stack.Cube.Info.Name}");
        ImageFrame? frame = stack.Gain is null || stack.IsRegridded ? null : layout.Frame(stack.Gain.Baseline.Region);
        HtmlPage page = new HtmlPage("Stack", subtitle)
            .MarkSimulated(stack.Cube.Info.IsSimulated)
            .Facts(GainTables.Headline(stack))
            .Warnings(stack.Warnings)
            .Image(pictureName, frame is null ? "The stack." : "The stack. The gain was measured in the frame.", frame)
            .Markup(CountMap(stack, layout))
            .Heading("Registration and weights")
            .Table(others[0], others[1..]);
        if (stack.Gain is { } gain)
        {
            page.Heading("Gain")
                .Paragraph("Interpolation smooths noise, so the gain is measured on a stack of the nearest pixels, which leaves "
                    + "noise as it is. "
                    + Invariant($"With the smoothing, the spectral gain would read {stack.ApparentSpectralGain:F2}."))
                .Plots(new GainPlots(gain, "Reference", "Stack").All());
        }

        return page.Links(("The cube", cubeName), ("All figures as JSON", summaryName)).ToString();
    }

    private static string CountMap(StackResult stack, QuicklookLayout layout)
    {
        int most = stack.Others.Count + 1;
        string Key(int count) =>
            Invariant($"<span style=\"color:#{Convert.ToHexString(Colour(count, most))}\">■</span>&nbsp;{count}");

        string keys =
            string.Join(" ", Enumerable.Range(0, most + 1).Where(count => stack.CountLayer.Contains((byte)count)).Select(Key));
        string source = $"data:image/png;base64,{Convert.ToBase64String(DrawCounts(stack.CountLayer, most, layout))}";
        return Invariant($"<figure><span class=\"picture\"><img src=\"{source}\" alt=\"Captures in each pixel\"></span>")
            + $"<figcaption>Captures in each pixel: {keys}</figcaption></figure>";
    }

    /// <summary>Red for none, and from pale for one to dark blue for all.</summary>
    private static byte[] Colour(int count, int most)
    {
        byte Between(byte one, byte all) => (byte)(one + (all - one) * (count - 1) / (most - 1));
        return count == 0 ? [0xD5, 0x5E, 0x00, 0xFF] : [Between(0xF0, 0x00), Between(0xD8, 0x72), Between(0x90, 0xB2), 0xFF];
    }

    /// <summary>In the quicklook's layout, by the nearest pixel.</summary>
    private static byte[] DrawCounts(byte[] counts, int most, QuicklookLayout layout)
    {
        double scale = Math.Min(1, (double)LongestMapSide / Math.Max(layout.Width, layout.Height));
        (int width, int height) = (Math.Max(1, (int)(layout.Width * scale)), Math.Max(1, (int)(layout.Height * scale)));
        (int lines, int samples, _) = layout.Shape;
        uint[] palette = [.. Enumerable.Range(0, most + 1).Select(count => BitConverter.ToUInt32(Colour(count, most)))];
        uint[] rgba = new uint[width * height];
        for (int y = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++)
            {
                (double right, double down) = ((x + 0.5) / width, (y + 0.5) / height);
                (double along, double across) = layout.LinesRunRight ? (right, down) : (down, right);
                int sample = (int)((layout.SamplesAreReversed ? 1 - across : across) * samples);
                rgba[y * width + x] = palette[counts[(int)(along * lines) * samples + sample]];
            }
        }

        return Png.Encode(width, height, System.Runtime.InteropServices.MemoryMarshal.AsBytes(rgba.AsSpan()));
    }
}
