using System.Text.RegularExpressions;
using Pushbroom.Geometry;
using Pushbroom.Planning;
using static Pushbroom.Tests.Support.ExamplePass;

namespace Pushbroom.Tests.Planning;

/// <summary>What the planner says when a request is awkward, and whether its advice works.</summary>
public class PlanAdviceTests
{
    private static readonly GeodeticPoint[] Hairpin =
        [Under(Near - 15, 30), Under(Near + 15, 30), Under(Near + 14.5, -10), Under(Near - 12, -40)];

    [Fact]
    public void A_grazing_pass_names_one_that_works()
    {
        var santiago = new GeodeticPoint(-33, -70);
        string message = Assert.Throws<PushbroomException>(() => Planner.Baseline(Options, santiago)).Message;
        Assert.Contains("out of reach", message);
        Assert.Empty(Planner.Baseline(Options with { Near = Advised(message) }, santiago).Check.Violations);
    }

    [Fact]
    public void A_pass_by_night_names_one_by_day()
    {
        GeodeticPoint dark = Under(Near + 3850);
        string night = Assert.Single(Planner.Baseline(Options with { Near = Near + 3850 }, dark).Warnings);
        Assert.True(Planner.Baseline(Options with { Near = Advised(night) }, dark).ScanFigures[0].SunElevationDeg > 0);
    }

    [Fact]
    public void A_coast_that_doubles_back_is_named_and_still_gets_a_calm_roll()
    {
        Plan plan = Planner.Whiskbroom(Options, Hairpin).Plan;
        Assert.Contains("doubles back by 19", Assert.Single(plan.Warnings));
        Assert.Equal(Hairpin.Length, plan.Covered.Count);
        Assert.InRange(plan.Check.MaxOffNadirDeg, 0, 10);
    }

    [Fact]
    public void A_path_round_the_globe_is_out_of_reach()
    {
        GeodeticPoint[] path = [new(10, 10), new(-40, 100), new(60, -100)];
        Assert.Contains("out of reach", Assert.Throws<PushbroomException>(() => Planner.Dynamic(Options, path)).Message);
    }

    [Fact]
    public void A_path_too_long_for_its_lines_names_enough_of_them()
    {
        GeodeticPoint[] path = [Under(Near - 70), Under(Near + 70)];
        string advice = Planner.Dynamic(Options, path).Warnings[^1];
        int lines = int.Parse(Regex.Match(advice, @"takes (\d+)").Groups[1].Value, provider: null);
        Assert.Equal(140 * 22, lines, tolerance: 40.0);
        Assert.Empty(Planner.Dynamic(Scanning(lines, 22), path).Warnings);
    }

    [Fact]
    public void A_slew_whose_ends_outrun_the_satellite_is_said_to_fold()
    {
        // At nadir the boresight stands still at 7.1 km/s over 510 km, or 17.3° in half a scan; off nadir it does so sooner.
        Assert.Contains("folds", Assert.Single(Planner.Slew(Options, Under(Near), SlewGoal.Pitch(16.5, -16.5)).Warnings));
        Assert.Empty(Planner.Slew(Options, Under(Near), SlewGoal.Pitch(14, -14)).Warnings);
    }

    [Theory]
    [InlineData(1.5, 2)]
    [InlineData(1.65, 3)]
    public void A_slew_says_what_binning_whole_lines_will_gain(double gain, int lines)
    {
        Plan plan = Planner.Slew(Options, Under(Near), SlewGoal.SnrGain(gain));
        Assert.Equal(lines, plan.Figures["lines_to_bin"]);
        Assert.Equal(Math.Sqrt(lines), plan.Figures["gain_after_binning"]);
    }

    private static Instant Advised(string message) =>
        Instant.Parse(Regex.Match(message, @"Try PlanOptions.Near (\S+Z)").Groups[1].Value);
}
