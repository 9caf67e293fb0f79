namespace Pushbroom.Cubes;

/// <summary>Makes results on all cores, and hands them over one at a time and in order, while the next are being made.</summary>
internal sealed class OrderedWork<T>
    where T : class
{
    private readonly Dictionary<int, T> made = [];
    private readonly int longestLead = Parallelism.Threads + 2;
    private readonly Func<int, T> make;
    private readonly Action<T> take;
    private int nextToTake;
    private bool hasFailed;

    private OrderedWork(Func<int, T> make, Action<T> take) => (this.make, this.take) = (make, take);

    public static void Run(int count, Func<int, T> make, Action<T> take) =>
        Parallelism.For(count, new OrderedWork<T>(make, take).Work);

    private void Work(int index)
    {
        try
        {
            if (WaitForRoom(index))
            {
                T result = make(index);
                for (T? due = Offer(index, result); due is not null; due = Advance())
                {
                    take(due);
                }
            }
        }
        catch
        {
            lock (made)
            {
                hasFailed = true;
                Monitor.PulseAll(made);
            }

            throw;
        }
    }

    private bool WaitForRoom(int index)
    {
        lock (made)
        {
            while (!hasFailed && index >= nextToTake + longestLead)
            {
                Monitor.Wait(made);
            }

            return !hasFailed;
        }
    }

    /// <summary>Gives the result back if its turn has come, and else leaves it to the thread that takes the one before.</summary>
    private T? Offer(int index, T result)
    {
        lock (made)
        {
            if (index == nextToTake)
            {
                return result;
            }

            made.Add(index, result);
            return null;
        }
    }

    private T? Advance()
    {
        lock (made)
        {
            made.Remove(++nextToTake, out T? next);
            Monitor.PulseAll(made);
            return next;
        }
    }
}
