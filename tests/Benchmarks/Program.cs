using System.Diagnostics;
using System.Text.Json.Nodes;
using Pushbroom;
using Pushbroom.Benchmarks;

// Times each kernel on one thread, as numpy_kernels.py times its rival, and prints the seconds as JSON.
// Arguments: a capture, its calibration folder, and optionally the kernels to time; or a CCSDS-123 stream alone.
const int Runs = 7;
Parallelism.Threads = 1;
using KernelRuns? kernels = args.Length > 1 ? new KernelRuns(args[0], args[1]) : null;
IEnumerable<(string Name, Action Run, Action? Copy)> all = kernels?.All() ?? new DecoderRuns(args[0]).All();
var results = new JsonObject();
foreach ((string name, Action run, Action? copy) in all.Where(kernel => args.Length <= 2 || args.Contains(kernel.Name)))
{
    results[name] = new JsonObject { ["seconds"] = BestSeconds(run), ["copy_seconds"] = copy is null ? null : BestSeconds(copy) };
}

Console.WriteLine(results);

static double BestSeconds(Action run) => Enumerable.Range(0, Runs).Min(_ =>
{
    long start = Stopwatch.GetTimestamp();
    run();
    return Stopwatch.GetElapsedTime(start).TotalSeconds;
});
