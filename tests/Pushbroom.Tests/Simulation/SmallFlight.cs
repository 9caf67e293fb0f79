using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Tests.Simulation;

internal static class SmallFlight
{
    /// <summary>The example pass, with the middle samples of HYPSO's sensor.</summary>
    public static PlanOptions Of(int lines, int samples, double fps = 22) =>
        ExamplePass.Scanning(lines, fps, Hypso.Camera((Hypso.SensorRows - samples) / 2, 1, samples));

    public static float[] Values(this Cube cube)
    {
        using LineBlock block = cube.ReadLines(0, cube.Info.Shape.Lines);
        return block.Values.ToArray();
    }

    /// <summary>One band, line by line.</summary>
    public static double[] Plane(this Cube cube, int band) =>
        [.. cube.Values().Where((_, index) => index % cube.Info.Shape.Bands == band).Select(value => (double)value)];
}
