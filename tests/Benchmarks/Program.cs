using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using Pushbroom;
using Pushbroom.Benchmarks;

// Times each kernel on one thread, as numpy_kernels.py times its rival, and prints the seconds as JSON.
// Arguments: the number of runs; then a capture, its calibration folder and a height model, or a CCSDS-123 stream alone.
int runs = int.Parse(args[0], CultureInfo.InvariantCulture);
Parallelism.Threads = 1;
using KernelRuns? kernels = args.Length > 2 ? new KernelRuns(args[1], args[2], args[3]) : null;
IEnumerable<(string Name, Action Run, Action? Copy)> all = kernels?.All() ?? new DecoderRuns(args[1]).All();
var results = new JsonObject();
foreach ((string name, Action run, Action? copy) in all)
{
    results[name] = new JsonObject { ["seconds"] = BestSeconds(run), ["copy_seconds"] = copy is null ? null : BestSeconds(copy) };
}

Console.WriteLine(results);

double BestSeconds(Action run) => Enumerable.Range(0, runs).Min(_ =>
{
    long start = Stopwatch.GetTimestamp();
    run();
    return Stopwatch.GetElapsedTime(start).TotalSeconds;
});
