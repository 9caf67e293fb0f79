using System.Text.RegularExpressions;
using Pushbroom.Demo;

namespace Pushbroom.Tests.Demo;

public sealed class DemoTests(DemoTests.ShortDemo run) : IClassFixture<DemoTests.ShortDemo>
{
    [Theory]
    [InlineData("slew_spectral_gain", 1.732, 0.05)]
    [InlineData("slew_spatial_gain", 1.732, 0.05)]
    [InlineData("stack_spectral_gain", 1.414, 0.05)]
    [InlineData("baseline_gsd_m", 321.6, 0.03)]
    [InlineData("slew_gsd_m", 321.6 / 3, 0.03)]
    [InlineData("swath_km", 1.9 * 70, 0.05)] // Two of the paper's wide swaths, less the overlap.
    public void What_is_planned_and_measured_agrees_with_theory_and_the_papers(string key, double truth, double share)
    {
        DemoFigure figure = run.Result.Figures.Single(figure => figure.Key == key);
        Assert.Equal(truth, figure.Simulated, share * truth);
        Assert.Equal(truth, figure.Expected, share * truth);
    }

    [Fact]
    public void Aligning_on_the_coast_brings_the_captures_within_half_a_wide_swath_line_of_the_truth()
    {
        DemoAlignment[] aligned = Array.FindAll(run.Result.Alignments, capture => capture.Result.IsAligned);
        Assert.InRange(aligned.Length, 4, 6);
        Assert.All(aligned, capture => Assert.InRange(capture.AfterM, 0, Math.Min(300, capture.BeforeM)));
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_every_page_of_results_says_that_it_is_simulated()
    {
        string[] pages = Directory.GetFiles(run.Result.Folder, "*.html", SearchOption.AllDirectories);
        Assert.Equal(16, pages.Length);
        foreach (string page in pages)
        {
            string html = File.ReadAllText(page);
            string folder = Path.GetDirectoryName(page);
            bool isPlan = File.Exists(Path.Combine(folder, "plan.json"));
            Assert.True(isPlan || html.Contains("<b>Simulated</b>", StringComparison.Ordinal), page);
            Assert.All(
                Regex.Matches(html, " (?:href|src)=\"([^\"#:]+)\"").Select(link => Uri.UnescapeDataString(link.Groups[1].Value)),
                link => Assert.True(File.Exists(Path.Combine(folder, link)), $"{page}: {link}"));
        }
    }

    [Fact]
    public void The_close_ups_show_less_noise_in_the_stack_and_truer_detail_in_the_refined_one()
    {
        DemoStack stack = run.Result.Angles;
        Assert.InRange(stack.Noise[1].Error / stack.Noise[0].Error, 0.5, 0.85);
        Assert.InRange(stack.Detail[2].Error / stack.Detail[0].Error, 0, 0.7);
    }

    [Fact]
    public void The_satellite_is_that_of_the_manuals_examples() =>
        Assert.Equal(File.ReadAllLines(ExamplePass.TlePath), File.ReadAllLines(Path.Combine(run.Result.Folder, "example.tle")));

    public sealed class ShortDemo : IDisposable
    {
        private readonly TemporaryFolder folder = new();

        public ShortDemo() => Result = new DemoRun(folder.Root, DemoRun.DefaultSeed, _ => { }) { BaselineLines = 120 }.Run();

        internal DemoResult Result { get; }

        public void Dispose() => folder.Dispose();
    }
}
