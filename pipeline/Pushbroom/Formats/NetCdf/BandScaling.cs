using Pushbroom.Cubes;

namespace Pushbroom.Formats.NetCdf;

/// <summary>Gathers a cube's scales and offsets, which may be lists, or lie on a variable for each band.</summary>
internal static class BandScaling
{
    private const string Remedy = "Correct the attributes, or apply them and store the cube as floats.";

    public static ValueEncoding EncodingOf(string path, CubeVariables cube, int bands)
    {
        ValueEncoding unscaled = cube.First.ReadEncoding() with { Scale = 1, Offset = 0 };
        if (cube.Parts.Any(part => part.ReadEncoding() with { Scale = 1, Offset = 0 } != unscaled))
        {
            throw new BadFileException(path, "its bands differ in fill value or sign", Remedy);
        }

        int bandsInPart = bands / cube.Parts.Count;
        IEnumerable<double> ForBands(NetCdfVariable part, double[] numbers) => numbers switch
        {
            [var only] => Enumerable.Repeat(only, bandsInPart),
            _ when numbers.Length == bandsInPart && Array.TrueForAll(numbers, double.IsFinite) => numbers,
            _ => throw new BadFileException(
                path, $"the scale or offset of '{part.Path}' is neither one number nor one for each band", Remedy),
        };

        ValidRange? valid = ValidRange.Spanning([.. cube.Parts.Select(part => part.ReadValidRange())]);
        return (unscaled with { ValidRange = valid }).Packed(
            [.. cube.Parts.SelectMany(part => ForBands(part, part.Scales()))],
            [.. cube.Parts.SelectMany(part => ForBands(part, part.Offsets()))]);
    }
}
