using Pushbroom.Cubes;

namespace Pushbroom.Formats;

/// <summary>No-data values that a file does not state exactly: the user's, and those that a header has rounded.</summary>
internal static class FillValues
{
    /// <summary>With a stored value that the user calls no-data, beside the one that the file declares.</summary>
    public static StoredCube WithNoData(this StoredCube cube, double? given) => given is null || given == cube.Encoding.NoData
        ? cube
        : cube.With(cube.Info with
        {
            Encoding = cube.Encoding.NoData is null or double.NaN
                ? cube.Encoding with { NoData = given }
                : cube.Encoding with { OtherNoData = given },
        });

    /// <summary>
    /// The cube as a copy must state it. Other programs know one no-data value and compare exactly, so a rounded one is
    /// replaced by the value that it stands for, and a cube with two, or with values outside its valid range, is given as floats.
    /// </summary>
    public static Cube ForCopy(Cube cube) => cube switch
    {
        StoredCube stored when stored.Encoding.OtherNoData is not null || LeavesItsRange(stored) =>
            new DerivedCube(cube, cube.Info with { Encoding = null }, cube.Read),
        StoredCube { Encoding.NoDataTolerance: > 0 } stored when FirstFill(stored) is { } exact =>
            stored.With(stored.Info with { Encoding = stored.Encoding with { NoData = exact } }),
        _ => cube,
    };

    private static bool LeavesItsRange(StoredCube cube) => cube.Encoding is { ValidRange: var (least, most), NoData: var noData }
        && FirstStored(cube, value => (value < least || value > most) && value != noData) is not null;

    private static double? FirstFill(StoredCube cube)
    {
        (double noData, double tolerance) = (cube.Encoding.NoData!.Value, cube.Encoding.NoDataTolerance);
        return FirstStored(cube, value => Math.Abs(value - noData) <= tolerance);
    }

    private static double? FirstStored(StoredCube cube, Predicate<double> isSought)
    {
        (CubeShape shape, ValueEncoding encoding) = (cube.Info.Shape, cube.Encoding);
        using var stored = new Scratch<byte>(shape.ValuesPerLine * encoding.BytesPerValue);
        using var values = new Scratch<double>(shape.ValuesPerLine);
        for (int line = 0; line < shape.Lines; line++)
        {
            cube.ReadStored(line, 1, stored.Span);
            StoredBytes.ToDoubles(encoding.Type, stored.Span, values.Span);
            foreach (double value in values.Span)
            {
                if (isSought(value))
                {
                    return value;
                }
            }
        }

        return null;
    }
}
