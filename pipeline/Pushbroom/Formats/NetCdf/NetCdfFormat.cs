using Pushbroom.Cubes;
using Pushbroom.Formats.Hdf5;

namespace Pushbroom.Formats.NetCdf;

/// <summary>NetCDF-4, and any other HDF5 file that holds a cube.</summary>
internal sealed class NetCdfFormat : CubeFormat
{
    public static NetCdfFormat Instance { get; } = new();

    public override string Name => "NetCDF-4";

    public override string Input => "a NetCDF-4 or HDF5 file";

    public override IReadOnlyList<string> Endings => [".nc", ".nc4", ".h5", ".hdf5", ".he5"];

    public override IReadOnlyList<string> OutputEndings => [".nc", ".nc4"];

    public override bool Recognises(InputProbe input) => input.Handle is { } file && Hdf5File.FindSuperblock(file) is not null;

    public override StoredCube Open(string path, InputOptions options) =>
        NetCdfReader.Open(path, options.Variable, options.Axes is null ? null : AxisOrder.Parse(options.Axes));

    public override void Write(Cube cube, string path) => NetCdfWriter.Write(cube, path, new NetCdfOptions());
}
