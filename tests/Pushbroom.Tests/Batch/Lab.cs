using System.Text.Json.Nodes;
using Pushbroom.Batch;
using Pushbroom.Cubes;
using Pushbroom.Formats;

namespace Pushbroom.Tests.Batch;

/// <summary>A scratch folder with small captures in in/, and their products in out/.</summary>
internal sealed class Lab : IDisposable
{
    public TemporaryFolder Folder { get; } = new();

    public string Output => Folder["out"];

    public string this[string name] => Folder[name];

    /// <summary>Radiance with telemetry, which is 10 × line + sample + band + <paramref name="offset"/>.</summary>
    public string Capture(string name, double offset = 0, bool isLocated = true)
    {
        CubeInfo info = TestCubes.Info(24, 30, 28) with
        {
            Quantity = Quantity.Radiance,
            Units = CubeInfo.RadianceUnits,
            Geolocation = isLocated ? new TestPass().Model(24, 30) : null,
        };
        CubeFile.Write(TestCubes.From(info, (line, sample, band) => 10 * line + sample + band + offset), Folder[name]);
        return Folder[name];
    }

    /// <summary>Processes in/ into out/.</summary>
    public BatchResult Process(ProcessOptions options = null, BatchOptions batch = null) =>
        BatchProcessor.Process([Folder["in"]], Output, options, batch);

    public string[] Outputs(string pattern = "*") =>
        [.. Directory.GetFiles(Output, pattern).Select(Path.GetFileName).Order(StringComparer.Ordinal)];

    public JsonNode Summary(string name) => JsonNode.Parse(File.ReadAllText(Folder[$"out/{name}-summary.json"]));

    public static float FirstValue(string path)
    {
        using Cube cube = CubeFile.Open(path);
        return cube.ToArray()[0, 0, 0];
    }

    public void Dispose() => Folder.Dispose();
}
