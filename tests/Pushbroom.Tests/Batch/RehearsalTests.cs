using Pushbroom.Batch;

namespace Pushbroom.Tests.Batch;

public class RehearsalTests
{
    // In use nothing awaits it, so a failure would show only as a slower start.
    [Fact]
    public void The_rehearsal_runs_to_its_end() => Assert.Null(Record.Exception(Rehearsal.Run));
}
