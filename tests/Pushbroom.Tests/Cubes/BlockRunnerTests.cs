using Pushbroom.Cubes;

namespace Pushbroom.Tests.Cubes;

public class BlockRunnerTests
{
    [Fact]
    public void A_stage_of_the_users_own_sees_every_value_once_and_is_recorded()
    {
        using Cube cube = TestCubes.From(TestCubes.Info(1000, 3, 2), (line, _, _) => line).Then(new Increment(failsAt: -1));
        Assert.Equal(TestCubes.From(cube.Info, (line, _, _) => line + 1).ToArray(), cube.ToArray());
        Assert.Equal(["increment"], cube.Info.History);
    }

    [Fact]
    public void An_error_on_any_thread_ends_the_run_as_itself()
    {
        using Cube cube = TestCubes.From(TestCubes.Info(1000, 3, 2), (_, _, _) => 0).Then(new Increment(failsAt: 128));
        Assert.Equal("line 128", Assert.Throws<PushbroomException>(() => cube.Run()).Message);
    }

    [Theory]
    [InlineData(64, "4", 4)]
    [InlineData(2, "16", 2)]
    [InlineData(8, null, 8)]
    [InlineData(8, "0", 8)]
    public void The_default_threads_respect_Slurm(int processors, string? granted, int expected) =>
        Assert.Equal(expected, Parallelism.DefaultThreads(processors, granted));

    private sealed class Increment(int failsAt) : IStage
    {
        public string Description => "increment";

        public Cube Apply(Cube input) => DerivedCube.InPlace(this, input, input.Info, block =>
        {
            foreach (ref float value in block.Values)
            {
                value += block.FirstLine == failsAt ? throw new PushbroomException($"line {failsAt}") : 1;
            }
        });
    }
}
