namespace Pushbroom.Tests;

public class ParallelismTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    [Fact]
    public void Chores_run_beside_the_work_and_have_ended_when_it_returns()
    {
        Assert.SkipWhen(Parallelism.Threads == 1, "There is no thread to spare.");
        using var hasBegun = new ManualResetEventSlim();
        using var mayEnd = new ManualResetEventSlim();
        bool hasEnded = false;
        void Chore()
        {
            hasBegun.Set();
            hasEnded = mayEnd.Wait(Patience);
        }

        bool wasBeside = Parallelism.WithChores([Chore], () =>
        {
            bool sawChore = hasBegun.Wait(Patience);
            mayEnd.Set();
            return sawChore;
        });

        Assert.True(wasBeside);
        Assert.True(hasEnded);
    }

    [Fact]
    public void Work_that_is_already_shared_out_gets_no_further_thread_for_chores()
    {
        int choresDone = 0;
        int[] results = new int[4];
        Parallelism.For(results.Length, index =>
            results[index] = Parallelism.WithChores([() => Interlocked.Increment(ref choresDone)], () => index));

        Assert.Equal([0, 1, 2, 3], results);
        Assert.Equal(0, choresDone);
    }
}
