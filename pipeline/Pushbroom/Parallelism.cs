using System.Globalization;
using System.Runtime.ExceptionServices;

namespace Pushbroom;

/// <summary>How many threads the library computes on. Results never depend on it.</summary>
public static class Parallelism
{
    internal static readonly OptionKey ThreadsKey = new(
        "threads", "Parallelism.Threads", "N", "Use at most N threads. Default: the cores this job may use.");

    private static int threads = DefaultThreads();

    [ThreadStatic]
    private static bool isSharingWork;

    [ThreadStatic]
    private static Task? choresBeside;

    /// <summary>The limit. By default, the cores that the machine, the container and Slurm allow.</summary>
    public static int Threads
    {
        get => threads;
        set
        {
            OptionException.ThrowIfOutside("The number of threads", value, 1, 1024);
            threads = value;
        }
    }

    /// <summary>
    /// Runs <paramref name="body"/> for 0 to count - 1, started in rising order; the first error is rethrown as is.
    /// A loop inside another stays on its own thread, so the limit holds.
    /// </summary>
    internal static void For(int count, Action<int> body)
    {
        int workers = Math.Min(count, choresBeside is { IsCompleted: false } ? Threads - 1 : Threads);
        if (isSharingWork || workers <= 1)
        {
            for (int index = 0; index < count; index++)
            {
                body(index);
            }

            return;
        }

        int next = -1;
        ExceptionDispatchInfo? failure = null;

        void Work()
        {
            isSharingWork = true;
            try
            {
                for (int index; Volatile.Read(ref failure) is null && (index = Interlocked.Increment(ref next)) < count;)
                {
                    body(index);
                }
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
            }
            finally
            {
                isSharingWork = false;
            }
        }

        var helpers = new Task[workers - 1];
        for (int i = 0; i < helpers.Length; i++)
        {
            helpers[i] = Task.Run(Work);
        }

        Work();
        Task.WaitAll(helpers);
        failure?.Throw();
    }

    /// <summary>Converts many items that take microseconds each, and keeps their order.</summary>
    internal static TResult[] ConvertAll<T, TResult>(T[] items, Func<T, TResult> convert)
    {
        const int ItemsPerJob = 64;
        var results = new TResult[items.Length];
        For((items.Length + ItemsPerJob - 1) / ItemsPerJob, job =>
        {
            for (int index = job * ItemsPerJob; index < Math.Min(items.Length, (job + 1) * ItemsPerJob); index++)
            {
                results[index] = convert(items[index]);
            }
        });
        return results;
    }

    /// <summary>Runs independent jobs side by side, within the limit.</summary>
    internal static void Invoke(params Action[] jobs) => For(jobs.Length, index => jobs[index]());

    /// <summary>
    /// For work that cannot keep all threads busy: meanwhile one of them does chores, in order, that would else be done later.
    /// Those not begun when the work ends are left out, as are all if there is no thread to spare.
    /// </summary>
    internal static T WithChores<T>(Action[] chores, Func<T> work)
    {
        if (isSharingWork || Threads == 1)
        {
            return work();
        }

        bool hasEnded = false;
        Task beside = choresBeside = Task.Run(() =>
        {
            isSharingWork = true;
            try
            {
                for (int index = 0; index < chores.Length && !Volatile.Read(ref hasEnded); index++)
                {
                    chores[index]();
                }
            }
            finally
            {
                isSharingWork = false;
            }
        });

        try
        {
            return work();
        }
        finally
        {
            Volatile.Write(ref hasEnded, true);
            choresBeside = null;
            beside.GetAwaiter().GetResult();
        }
    }

    internal static int DefaultThreads(int processors, string? slurmCpusPerTask)
    {
        bool limited = int.TryParse(slurmCpusPerTask, CultureInfo.InvariantCulture, out int allowed) && allowed > 0;
        return limited ? Math.Min(allowed, processors) : processors;
    }

    // ProcessorCount already honours affinity masks and container quotas; a cluster without cgroups sets only the variable.
    private static int DefaultThreads() =>
        DefaultThreads(Environment.ProcessorCount, Environment.GetEnvironmentVariable("SLURM_CPUS_PER_TASK"));
}
