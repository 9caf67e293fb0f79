using Pushbroom.Planning;
using Pushbroom.Reports;
using Pushbroom.Simulation;

namespace Pushbroom.Demo;

/// <summary>The whole loop on simulated captures.</summary>
internal sealed class DemoRun(string folder, int seed, Action<string> announce)
{
    public const int DefaultSeed = 1;

    public void Run()
    {
        announce("Planning a baseline, a slew, a multi-angle pair and a wide swath");
        Plan[] plans = [DemoPlans.Baseline(), DemoPlans.Slew(), DemoPlans.MultiAngle(), DemoPlans.WideSwath()];
        Parallelism.For(plans.Length, i => PlanFolder.Write(plans[i], Path.Combine(folder, "plans", plans[i].Mode.Name())));

        announce("Simulating six captures");
        Simulator.WriteCalibration(Path.Combine(folder, "calibration"));
        foreach (SimulatedCapture capture in plans.SelectMany(plan => Simulator.Fly(plan, new SimulationOptions { Seed = seed })))
        {
            Simulator.WriteCapture(capture, Path.Combine(folder, "captures", $"{capture.Info.Source}-l1a.nc"));
        }
    }
}
