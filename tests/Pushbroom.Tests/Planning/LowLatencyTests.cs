using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Planning;
using static Pushbroom.Tests.Support.ExamplePass;

namespace Pushbroom.Tests.Planning;

public class LowLatencyTests
{
    private static readonly GeodeticPoint Station = new LatencyOptions().Station;

    [Theory]
    [InlineData("Contact starts", "18:55:51")]
    [InlineData("Task is on board", "18:57:47")]
    [InlineData("Pointing", "18:57:57")]
    [InlineData("Scan starts", "18:59:45")]
    [InlineData("Scan ends", "19:00:28")]
    [InlineData("Cube is stored", "19:01:00")]
    [InlineData("Classification ends", "19:01:09")]
    [InlineData("Labels are", "19:01:28")]
    public void The_timeline_is_that_of_Langers_table_V(string name, string time)
    {
        Plan plan = AsInTableV(Options.Orbit, Near);
        double expectedS = Instant.Parse($"2023-07-09T{time}Z") - Instant.Parse("2023-07-09T18:55:51Z");
        Assert.Equal(expectedS, When(plan, name) - plan.Timeline[0].Time, 1.0);
        Assert.Equal(60, plan.Figures["labels_latency_s"], 0.01);
        Assert.Equal(1, plan.Figures["contacts_from_task_to_labels"]);
    }

    [Fact]
    public void On_the_papers_own_pass_the_cube_arrives_late_in_the_third_contact_as_it_did()
    {
        // The TLE is from a month later and puts the pass two minutes early, so only differences of time can be compared.
        Plan plan =
            AsInTableV(TleFile.Read(Repository.SharedData("orbits/hypso1-2023-08-07.tle")), Instant.Parse("2023-07-09T19:00Z"));
        Assert.Equal(3, plan.Figures["contacts_for_the_cube"]);
        Assert.Equal(
            Instant.Parse("2023-07-09T22:13:36Z") - Instant.Parse("2023-07-09T19:00:28Z"), plan.Figures["cube_latency_s"], 60.0);
    }

    [Fact]
    public void A_small_cube_follows_the_labels_at_the_downlink_rate()
    {
        Plan plan = Planner.LowLatency(Options, Target, new LatencyOptions { CubeMegabytes = 10, DownlinkMbitPerS = 2 });
        Assert.Equal(60 + 40, plan.Figures["cube_latency_s"], 0.01);
    }

    [Fact]
    public void Labels_that_miss_the_contact_come_down_in_the_next()
    {
        IReadOnlyList<Pass> contacts = Passes.Find(Options.Orbit, Station, Near - 600, Near + 7200);
        Plan plan = Planner.LowLatency(Options, Under(contacts[0].Set - 60));
        Assert.Equal(0, When(plan, "Contact starts") - contacts[0].Rise, 0.01);
        Assert.Equal(19, When(plan, "Labels are") - contacts[1].Rise, 0.01);
        Assert.Contains("One contact does not suffice", Assert.Single(plan.Warnings));
    }

    [Fact]
    public void A_scan_early_in_a_contact_is_tasked_in_the_one_before()
    {
        IReadOnlyList<Pass> contacts = Passes.Find(Options.Orbit, Station, Near - 7200, Near + 600);
        Plan plan = Planner.LowLatency(Options, Under(contacts[1].Rise + 100));
        Assert.Equal(0, When(plan, "Contact starts") - contacts[0].Rise, 0.01);
        Assert.Equal(60, plan.Figures["labels_latency_s"], 0.01);
    }

    [Fact]
    public void A_station_without_a_long_enough_contact_is_an_error() => Assert.Contains(
        "no contact", Assert.Throws<PushbroomException>(
            () => Planner.LowLatency(Options, Target, new() { UplinkS = 1000 })).Message);

    /// <summary>The paper does not give its target. This one is scanned 234 s into the contact, as that was.</summary>
    private static Plan AsInTableV(Orbit orbit, Instant near)
    {
        Instant middle = Passes.Nearest(orbit, Station, near).Rise + 234 + 956 / 22.0 / 2;
        return Planner.LowLatency(new PlanOptions(orbit, near), Under(middle, 0, orbit));
    }

    private static Instant When(Plan plan, string name) =>
        plan.Timeline.Single(step => step.Name.StartsWith(name, StringComparison.Ordinal)).Time;
}
