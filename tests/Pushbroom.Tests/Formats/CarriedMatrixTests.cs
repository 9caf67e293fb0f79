using Pushbroom.Cubes;
using Pushbroom.Formats;

namespace Pushbroom.Tests.Formats;

/// <summary>A capture's large matrices go into its products, and are copied as they are stored where that can be done.</summary>
public sealed class CarriedMatrixTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(200, true)]
    [InlineData(3000, false)]
    public void A_matrix_keeps_its_values_whether_it_lies_in_one_chunk_or_several(int rows, bool isOneChunk)
    {
        float[] values = [.. Enumerable.Range(0, rows * 100).Select(index => MathF.Sqrt(index))];
        var root = new MetadataGroup();
        root.Groups["metadata"] = new MetadataGroup();
        root.Groups["metadata"].Variables["matrix"] = new MetadataVariable([new("y", rows), new("x", 100)], () => values);
        var info = new CubeInfo("made", new CubeShape(1, 1, 1)) { Encoding = new(StoredType.UInt8), Metadata = root };
        NetCdfWriter.Write(new StoredCube(info, new MemoryStore<byte>(info.Shape, [7])), folder["first.nc"], new());

        using Cube first = CubeFile.Open(folder["first.nc"]);
        NetCdfWriter.Write(first, folder["second.nc"], new());

        using Cube second = CubeFile.Open(folder["second.nc"]);
        Assert.Equal(isOneChunk, MatrixOf(first).ReadDeflated() is not null);
        Assert.Equal(values, (float[])MatrixOf(second).Read());
    }

    private static MetadataVariable MatrixOf(Cube cube) => cube.Info.Metadata.Find("metadata").Variables["matrix"];
}
